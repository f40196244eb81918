// Unpacks what the development package @sparticuz/chromium carries, so that a Linux checkout needs no root.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const modules = join(dirname(dirname(fileURLToPath(import.meta.url))), "node_modules");
const archives = join(modules, "@sparticuz", "chromium", "bin");
const cache = join(modules, ".cache", "gyrosav");

const canUnpack = () => process.platform === "linux" && process.arch === "x64" && existsSync(archives);

/** Unpacks the regular files of `name`.tar.br, once, and gives their folder. */
function unpack(name) {
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  const tar = brotliDecompressSync(readFileSync(join(archives, `${name}.tar.br`)));
  const field = (at, length) => tar.toString("latin1", at, at + length).split("\0")[0];
  const partial = `${folder}-${process.pid}`;
  for (let at = 0; at < tar.length && tar[at] !== 0; ) {
    const size = Number.parseInt(field(at + 124, 12), 8);
    if (field(at + 156, 1) === "0") {
      const path = join(partial, field(at, 100));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, tar.subarray(at + 512, at + 512 + size), { mode: 0o755 });
    }
    at += 512 + 512 * Math.ceil(size / 512);
  }
  renameSync(partial, folder);
  return folder;
}

export function unpackSwiftShader() {
  return canUnpack() ? unpack("swiftshader") : undefined;
}
