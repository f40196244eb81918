import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/library/examples/examples.js";
import { gyrosav, ROOT, succeed, text, workspace } from "../support/cli.js";
import { expectCleanRun } from "./examples.js";

test("init offers every example", () => {
  expect(EXAMPLES.map(({ name }) => `${name}.toml`).sort()).toEqual(
    readdirSync(join(ROOT, "examples"))
      .filter((name) => name.endsWith(".toml"))
      .sort(),
  );
});

test.each(EXAMPLES)("$name runs from init with no warning", ({ name }) => expectCleanRun(name, 64));

test("init keeps a file that has been edited", async () => {
  const folder = workspace();
  await succeed(folder, ["init"]);
  writeFileSync(join(folder, "mirror.toml"), "mine");
  expect([(await gyrosav(folder, ["init"])).status, text(folder, "mirror.toml")]).toEqual([2, "mine"]);
});
