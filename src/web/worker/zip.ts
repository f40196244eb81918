/** A zip archive with no compression: HDF5 files of floats would gain little from any. */
import { RunError } from "../../base/errors.js";
import { total } from "../../base/numbers.js";

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** Little-endian integers, each with its size in bytes. */
function record(...fields: (readonly [value: number, bytes: number])[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    fields.flatMap(([value, bytes]) => [0, 8, 16, 24].slice(0, bytes).map((shift) => value >>> shift)),
  );
}

export class Zip {
  /** Blobs, which the browser may keep on disk. */
  private readonly entries = new Map<string, { pieces: Blob[]; crc: number }>();

  append(name: string, data: string | Uint8Array): void {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    const entry = this.entries.get(name) ?? { pieces: [], crc: -1 };
    let { crc } = entry;
    for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
    entry.crc = crc;
    entry.pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    this.entries.set(name, entry);
  }

  finish(): Blob {
    const now = new Date();
    const time = (now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1);
    const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
    const [files, index]: Blob[][] = [[], []];
    const sizeOf = (blobs: readonly Blob[]): number => total(blobs.map((blob) => blob.size));
    for (const [name, { pieces, crc }] of this.entries) {
      const size = sizeOf(pieces);
      // Version needed, flags, method, time, date, checksum, both sizes, and the lengths of the name and the extras.
      const common = record(
        [10, 2],
        [0, 4],
        [time, 2],
        [date, 2],
        [~crc, 4],
        [size, 4],
        [size, 4],
        [name.length, 2],
        [0, 2],
      );
      const place = record([0, 2], [0, 4], [0, 4], [sizeOf(files), 4]);
      index.push(new Blob([record([0x02014b50, 4], [10, 2]), common, place, name]));
      files.push(new Blob([record([0x04034b50, 4]), common, name, ...pieces]));
    }
    if (sizeOf(files) >= 2 ** 32)
      throw new RunError(
        "The results pass the 4 GB that a zip file holds. Leave out the CSV tables, or use the command line.",
      );
    const count = [index.length, 2] as const;
    const end = record([0x06054b50, 4], [0, 4], count, count, [sizeOf(index), 4], [sizeOf(files), 4], [0, 2]);
    return new Blob([...files, ...index, end], { type: "application/zip" });
  }
}
