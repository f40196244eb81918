// Loaded before the command line, to send it a real signal at a chosen moment: when it is about to put a file in place.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename } from "node:path";

const [signal, prefix, count] = process.env.GYROSAV_TEST_STOP.split(":");
const rename = fs.renameSync;
let seen = 0;

fs.renameSync = (from, to) => {
  if (basename(to).startsWith(prefix) && ++seen === Number(count)) {
    process.kill(process.pid, signal);
    // The run loop listens for signals only so often. After this pause it does so at once, however fast the machine is.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  }
  rename(from, to);
};
syncBuiltinESMExports();
