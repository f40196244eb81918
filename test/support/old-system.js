// Loaded before the command line, to make the system's loader refuse Dawn as an old system's does: it is given a copy
// of the binary that asks for a version of glibc or libstdc++ which no system has.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const version = process.env.GYROSAV_TEST_VERSION;
const dlopen = process.dlopen;

process.dlopen = (module, path, ...flags) => {
  if (!path.endsWith("dawn.node")) return dlopen(module, path, ...flags);
  const bytes = readFileSync(path);
  bytes.write("99", bytes.indexOf(`${version}\0`) + version.length - 2);
  writeFileSync("dawn.node", bytes);
  return dlopen(module, resolve("dawn.node"), ...flags);
};
