/** The members of a zip archive, with the zip64 extension. No size that the archive states is trusted. */
import { InputError } from "../../base/errors.js";
import { type InputFile, viewOf } from "../input.js";
import { quote } from "../text/cells.js";

/** The records of the format: the number that each starts with, and the length of its fixed part. */
const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };
const DIRECTORY_ENTRY = { signature: 0x02014b50, bytes: 46 };
const END = { signature: 0x06054b50, bytes: 22 };
const END_64 = { signature: 0x06064b50, bytes: 56 };
const END_64_LOCATOR = { signature: 0x07064b50, bytes: 20 };
type RecordKind = typeof END;

const LONGEST_COMMENT = 0xffff;
/** A size or an offset with this value is given in the zip64 field. */
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Readonly<Record<number, string>> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard" };
const MOST_MEMBERS = 2000;
/** Deflate shrinks nothing by more than this. */
const BEST_COMPRESSION = 1032;
/** Deflated data is unpacked in pieces of at most this size, which bounds what one piece can swell to. */
const PIECE_BYTES = 1 << 15;
/** No block of deflated data is so long, so a stream that gives nothing for this many bytes has ended. */
const LONGEST_SILENCE = 1 << 18;

export interface ZipMember {
  readonly name: string;
  readonly size: number;
  /** Its first `length` bytes. If those are all, their checksum is tested. */
  read(length: number): Uint8Array;
}

interface Entry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerAt: number;
}

const u16 = (view: DataView, at: number): number => view.getUint16(at, true);
const u32 = (view: DataView, at: number): number => view.getUint32(at, true);
const u64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function damaged(file: InputFile, problem: string): InputError {
  return new InputError(file.name, `The archive is damaged: ${problem}.`, "Copy or save the file again.");
}

function recordAt(file: InputFile, at: number, { signature, bytes }: RecordKind): DataView | undefined {
  if (at < 0 || at + bytes > file.size) return undefined;
  const view = viewOf(file.read(at, bytes));
  return view.byteLength === bytes && u32(view, 0) === signature ? view : undefined;
}

/** The name of the first member, if the file starts as an archive does. */
export function firstMemberName(file: InputFile): string | undefined {
  const header = recordAt(file, 0, LOCAL_HEADER);
  return header && new TextDecoder().decode(file.read(LOCAL_HEADER.bytes, u16(header, 26)));
}

function findDirectory(file: InputFile): { count: number; start: number; bytes: number } {
  const tailAt = Math.max(0, file.size - END.bytes - LONGEST_COMMENT);
  const tail = viewOf(file.read(tailAt, file.size - tailAt));
  let at = tail.byteLength - END.bytes;
  while (at >= 0 && u32(tail, at) !== END.signature) at--;
  if (at < 0) throw damaged(file, "it has no directory at its end, so it may be cut short");
  const locator = recordAt(file, tailAt + at - END_64_LOCATOR.bytes, END_64_LOCATOR);
  if (!locator) return { count: u16(tail, at + 10), bytes: u32(tail, at + 12), start: u32(tail, at + 16) };
  const end = recordAt(file, u64(locator, 8), END_64);
  if (!end) throw damaged(file, "its zip64 directory is missing");
  return { count: u64(end, 32), bytes: u64(end, 40), start: u64(end, 48) };
}

/** The numbers in the zip64 field among an entry's extra fields. */
function zip64Numbers(extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && u16(extra, at) !== 1) at += 4 + u16(extra, at + 2);
  if (at + 4 > extra.byteLength) return [];
  const length = Math.min(u16(extra, at + 2), extra.byteLength - at - 4);
  return Array.from({ length: Math.floor(length / 8) }, (_, k) => u64(extra, at + 4 + 8 * k));
}

function readDirectory(file: InputFile): Entry[] {
  const { count, start, bytes } = findDirectory(file);
  if (count > MOST_MEMBERS) {
    const problem = `The archive claims ${count} members, and the limit is ${MOST_MEMBERS}.`;
    throw new InputError(file.name, problem, "Save the map to a file of its own.");
  }
  const entries: Entry[] = [];
  let at = start;
  while (entries.length < count) {
    const view = recordAt(file, at, DIRECTORY_ENTRY);
    if (!view) throw damaged(file, `entry ${entries.length + 1} of its directory is missing`);
    const nameAt = at + DIRECTORY_ENTRY.bytes;
    const extraAt = nameAt + u16(view, 28);
    at = extraAt + u16(view, 30) + u16(view, 32);
    if (at > file.size) throw damaged(file, "its directory runs past its end");
    const large = zip64Numbers(viewOf(file.read(extraAt, u16(view, 30))));
    // They are in the order of the three calls below.
    const numberAt = (offset: number): number =>
      u32(view, offset) === IN_ZIP64 ? (large.shift() ?? Infinity) : u32(view, offset);
    entries.push({
      name: new TextDecoder().decode(file.read(nameAt, u16(view, 28))),
      encrypted: (u16(view, 8) & 1) === 1,
      method: u16(view, 10),
      checksum: u32(view, 16),
      size: numberAt(24),
      packedSize: numberAt(20),
      headerAt: numberAt(42),
    });
  }
  if (at !== start + bytes) throw damaged(file, `its directory does not end after its ${count} entries`);
  return entries;
}

/** Where a member's data starts. Refuses a member that cannot be read, or that the file is too small to hold. */
function dataStart(file: InputFile, { name, encrypted, method, size, packedSize, headerAt }: Entry): number {
  if (encrypted || (method !== STORED && method !== DEFLATED)) {
    const fault = encrypted ? "encrypted" : `compressed with ${OTHER_METHODS[method] ?? `method ${method}`}`;
    throw new InputError(file.name, `${quote(name)} is ${fault}.`, "Save it with numpy.savez or savez_compressed.");
  }
  const header = recordAt(file, headerAt, LOCAL_HEADER);
  const nameAt = headerAt + LOCAL_HEADER.bytes;
  if (!header || new TextDecoder().decode(file.read(nameAt, u16(header, 26))) !== name) {
    throw damaged(file, `${quote(name)} is not where its directory says`);
  }
  const start = nameAt + u16(header, 26) + u16(header, 28);
  if (start + packedSize > file.size) throw damaged(file, `${quote(name)} runs past its end`);
  if (method === STORED ? size !== packedSize : size > BEST_COMPRESSION * packedSize) {
    throw damaged(file, `${quote(name)} claims ${size} bytes, which its ${packedSize} cannot hold`);
  }
  return start;
}

function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  let sum = -1;
  for (let i = 0; i < bytes.length; i++) sum = (sum >>> 8) ^ table[(sum ^ bytes[i]) & 0xff];
  return ~sum >>> 0;
}

type Library = typeof import("./inflate.js");

/** Stops as soon as it has `length` bytes, whatever more the stream would give. */
function inflated(file: InputFile, entry: Entry, start: number, length: number, { Inflate }: Library): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  let silence = 0;
  const stream = new Inflate((piece) => {
    if (filled < length) bytes.set(piece.subarray(0, length - filled), filled);
    if (piece.length > 0) silence = 0;
    filled += piece.length;
  });
  const pieceBytes = Math.min(PIECE_BYTES, Math.max(length, 256));
  for (let at = 0; at < entry.packedSize && filled < length && silence < LONGEST_SILENCE; at += pieceBytes) {
    const piece = file.read(start + at, Math.min(pieceBytes, entry.packedSize - at));
    silence += piece.length;
    try {
      stream.push(piece, at + pieceBytes >= entry.packedSize);
    } catch {
      throw damaged(file, `${quote(entry.name)} does not unpack`);
    }
  }
  if (filled >= length && filled <= entry.size) return bytes;
  throw damaged(file, `${quote(entry.name)} does not unpack to the ${entry.size} bytes that it claims`);
}

export async function openZip(file: InputFile): Promise<ZipMember[]> {
  const entries = readDirectory(file);
  const library = entries.some(({ method }) => method === DEFLATED) ? await import("./inflate.js") : undefined;
  return entries.map((entry) => {
    const { name, size, method, checksum } = entry;
    const start = dataStart(file, entry);
    const read = (wanted: number): Uint8Array => {
      const length = Math.min(wanted, size);
      const bytes =
        library && method === DEFLATED ? inflated(file, entry, start, length, library) : file.read(start, length);
      if (length === size && crc32(bytes) !== checksum) throw damaged(file, `${quote(name)} fails its checksum`);
      return bytes;
    };
    return { name, size, read };
  });
}
