// Unpacks what the development package @sparticuz/chromium carries, so that a Linux checkout needs no root.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const modules = join(dirname(dirname(fileURLToPath(import.meta.url))), "node_modules");
const archives = join(modules, "@sparticuz", "chromium", "bin");
const cache = join(modules, ".cache", "gyrosav");

const canUnpack = () => process.platform === "linux" && process.arch === "x64" && existsSync(archives);

const inflate = (name) => brotliDecompressSync(readFileSync(join(archives, name)));

/** The cache's folder `name`. If it is not there, `fill` makes it under another name, so that none is ever half made. */
function cached(name, fill) {
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  const partial = `${folder}-${process.pid}`;
  mkdirSync(partial, { recursive: true });
  fill(partial);
  try {
    renameSync(partial, folder);
  } catch (error) {
    // Test files run side by side, and another may have been quicker.
    rmSync(partial, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** Unpacks the regular files of `name`.tar.br, once, and gives their folder. */
function unpack(name) {
  return cached(name, (folder) => {
    const tar = inflate(`${name}.tar.br`);
    const field = (at, length) => tar.toString("latin1", at, at + length).split("\0")[0];
    for (let at = 0; at < tar.length && tar[at] !== 0; ) {
      const size = Number.parseInt(field(at + 124, 12), 8);
      if (field(at + 156, 1) === "0") {
        const path = join(folder, field(at, 100));
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, tar.subarray(at + 512, at + 512 + size), { mode: 0o755 });
      }
      at += 512 + 512 * Math.ceil(size / 512);
    }
  });
}

export function unpackSwiftShader() {
  return canUnpack() ? unpack("swiftshader") : undefined;
}

/** Headless Chromium for the tests, as options of Playwright's `launch`. It takes seconds, so the build leaves it. */
export function unpackChromium() {
  if (!canUnpack()) return undefined;
  const [drivers, libraries, fonts] = ["swiftshader", "al2023", "fonts"].map(unpack);
  const home = cached("chromium", (folder) => {
    writeFileSync(join(folder, "chromium"), inflate("chromium.br"), { mode: 0o755 });
    // Chromium looks for its drivers beside itself.
    for (const name of readdirSync(drivers)) copyFileSync(join(drivers, name), join(folder, name));
    // The archive's own fonts.conf names folders of AWS Lambda. This one adds its fonts to any that the system has.
    const settings = `<include ignore_missing="yes">/etc/fonts/fonts.conf</include>
      <dir prefix="relative">${relative(folder, fonts)}</dir><cachedir prefix="xdg">fontconfig</cachedir>`;
    writeFileSync(join(folder, "fonts.conf"), `<fontconfig>${settings}</fontconfig>\n`);
  });
  const paths = [join(libraries, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean);
  const env = { ...process.env, LD_LIBRARY_PATH: paths.join(":"), FONTCONFIG_FILE: join(home, "fonts.conf") };
  return { executablePath: join(home, "chromium"), env };
}
