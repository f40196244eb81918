import { readdirSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT, text } from "../support/cli.js";
import { nonEmpty } from "../support/runs.js";

/** The folders in the order of the table in the architecture page. */
const LAYERS = [...text(ROOT, "docs", "architecture.md").matchAll(/^\| (`\w+`(?:, `\w+`)*) \|/gm)].flatMap(
  ([, names]) => names.match(/\w+/g),
);

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter(
  (file) => file.endsWith(".ts") && file.includes(sep),
);
const imports = files.flatMap((file) =>
  [...text(ROOT, "src", file).matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({ file, target })),
);
const layerOf = (file) => file.split(sep)[0];

test("every folder is a layer", () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
});

test("imports point one way", () => {
  const rank = (file) => LAYERS.indexOf(layerOf(file));
  expect(
    nonEmpty(imports).filter(
      ({ file, target }) => target.startsWith(".") && rank(join(dirname(file), target)) > rank(file),
    ),
  ).toEqual([]);
});

test("only node and cli touch Node", () => {
  const ofNode = ({ target }) => /^(node:|webgpu$|commander$|h5wasm\/node$)|\/(node|cli)\//.test(target);
  expect([...new Set(imports.filter(ofNode).map(({ file }) => layerOf(file)))].sort()).toEqual(["cli", "node"]);
});
