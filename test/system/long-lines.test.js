// A pattern that backtracks would take minutes over these lines. The bound is on work done, which load does not change.
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { inputFile } from "../formats/files.js";
import { equilibrium, map, particles } from "../formats/readers.js";

test.each([...' ,1"#([@.-*\r', "x ", "x @ ", "1 ", "x (m) "])(
  "long runs of %j are refused with little work",
  async (unit) => {
    const run = unit.repeat(90_000 / unit.length);
    const before = process.cpuUsage();
    for (const text of [`${run}!\n`, `x,y,z,vx,vy,vz\n${run}!\n`, `0 9 9\n1.0 ${run}!\n`]) {
      for (const read of [particles, map({}), async (file) => equilibrium(file)]) {
        await expect(read(inputFile(text))).rejects.toThrow(InputError);
      }
    }
    expect(process.cpuUsage(before).user / 1000).toBeLessThan(10_000);
  },
);
