// A GPU that goes away. The device is a real one, under the name of a hardware GPU.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { pack } from "../../src/formats/container.js";
import { createApi } from "../../src/library/api.js";
import { readIndex } from "../../src/node/checkpoint.js";
import { nodePlatform } from "../../src/node/platform.js";
import { ADAPTER, gyrosav, succeed, summaryIn, workspace } from "../support/cli.js";
import { GPU } from "../support/runs.js";
import { SMALL } from "./study.js";

const wait = setTimeout;
afterEach(() => vi.restoreAllMocks());

/** Makes the seconds between searches pass at once. */
function skipWaits() {
  vi.spyOn(globalThis, "setTimeout").mockImplementation((then, ms, ...rest) =>
    wait(then, ms === 1000 ? 0 : ms, ...rest),
  );
}

/** Runs on a machine whose GPU is lost after the first steps, and is then missed by so many searches. */
function runLosingGpu(missed, options = {}) {
  skipWaits();
  const real = nodePlatform();
  let searches = 0;
  const openDevice = async (choice) => {
    const isFirst = searches++ === 0;
    const isThere = isFirst || searches > missed + 1;
    if (!isThere && choice === "hardware") return undefined;
    const opened = await real.openDevice(GPU.adapter);
    const { device } = opened;
    if (isThere) Object.defineProperty(device, "adapterInfo", { value: { device: "Card 9000" } });
    if (!isFirst) return opened;
    const create = device.createCommandEncoder.bind(device);
    let encoders = 0;
    device.createCommandEncoder = () => {
      if (++encoders === 8) device.destroy();
      return create();
    };
    return opened;
  };
  return createApi({ ...real, openDevice }).run(SMALL, options);
}

test("a lost GPU is waited for", async () => {
  const { summary } = await runLosingGpu(5);
  expect(summary.adapter).toMatchObject({ name: "Card 9000" });
  expect(summary.warnings).toEqual([expect.stringContaining("The GPU was lost")]);
});

test("one that stays away is replaced with a warning, unless hardware was asked for", async () => {
  const { summary } = await runLosingGpu(Infinity);
  expect(summary.warnings.at(-1)).toMatch(/began on Card 9000 and went on on/);
  await expect(runLosingGpu(Infinity, { adapter: "hardware" })).rejects.toThrow(/Card 9000 was lost, and did not come/);
});

test("a resumed run waits for its GPU too, and its warning outlasts the process", async () => {
  const folder = workspace({ "s.json": SMALL });
  await succeed(folder, ["run", "s.json", "--out", "out", ...ADAPTER]);
  const index = readIndex(join(folder, "out"));
  const beganOn = (adapterChoice) => {
    const setup = { ...index.setup, adapter: { name: "Card 9000", software: false }, adapterChoice };
    writeFileSync(join(folder, "out", "checkpoint", "index.bin"), Buffer.concat(pack({ ...index, setup })));
  };
  skipWaits();
  beganOn("auto");
  const { stderr } = await succeed(folder, ["resume", "out", "--steps", "30"]);
  expect(stderr).toMatch(/Waiting up to 30 s for Card 9000[\s\S]*warning: The run began on Card 9000/);
  await succeed(folder, ["resume", "out", "--backend", "cpu"]);
  const changes = summaryIn(folder, "out").warnings.filter((warning) => warning.includes("began on Card 9000"));
  expect(changes).toHaveLength(2);

  // Where there is a real GPU, the run rightly goes on with that.
  const hardware = await nodePlatform().openDevice("hardware");
  hardware?.release();
  beganOn("hardware");
  expect(await gyrosav(folder, ["resume", "out"])).toMatchObject(
    hardware ? { status: 0 } : { status: 1, stderr: expect.stringContaining("give --adapter auto") },
  );
});
