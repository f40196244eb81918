/** A PNG with a palette. It is not compressed, as no deflate is at hand on every platform without waiting. */

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

const STORED_BLOCK = 0xffff;

const word = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function joined(parts: readonly ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const body = joined([Array.from(type, (letter) => letter.charCodeAt(0)), data]);
  let crc = -1;
  for (let i = 0; i < body.length; i++) crc = CRC_TABLE[(crc ^ body[i]) & 255] ^ (crc >>> 8);
  return joined([word(data.length), body, word(~crc)]);
}

/** A zlib stream of stored blocks. */
function zlib(bytes: Uint8Array): Uint8Array {
  const parts: ArrayLike<number>[] = [[0x78, 1]];
  for (let at = 0; at < bytes.length; at += STORED_BLOCK) {
    const block = bytes.subarray(at, at + STORED_BLOCK);
    const size = [block.length & 255, block.length >> 8];
    parts.push([at + STORED_BLOCK >= bytes.length ? 1 : 0, ...size, ...size.map((byte) => 255 - byte)], block);
  }
  let [sum, sumOfSums] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    sum = (sum + bytes[i]) % 65521;
    sumOfSums = (sumOfSums + sum) % 65521;
  }
  return joined([...parts, word((sumOfSums << 16) | sum)]);
}

/** A data URL. `pixels` runs row by row from the top, and indexes `palette` (r, g, b, r, ...). Index 0 is clear. */
export function pngUrl(pixels: Uint8Array, width: number, palette: readonly number[]): string {
  const height = pixels.length / width;
  const lines = new Uint8Array(pixels.length + height);
  for (let row = 0; row < height; row++)
    lines.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const file = joined([
    [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a],
    chunk("IHDR", [...word(width), ...word(height), 8, 3, 0, 0, 0]),
    chunk("PLTE", palette),
    chunk("tRNS", [0]),
    chunk("IDAT", zlib(lines)),
    chunk("IEND", []),
  ]);
  let binary = "";
  for (let at = 0; at < file.length; at += 8192)
    binary += Reflect.apply(String.fromCharCode, null, file.subarray(at, at + 8192));
  return `data:image/png;base64,${btoa(binary)}`;
}
