// npm run bench [-- PART...]. The parts use the project's own modules, so they are bundled first.
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const outfile = "node_modules/.cache/gyrosav/bench.mjs";
await build({
  entryPoints: ["bench/parts.js"],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["webgpu", "h5wasm"],
  loader: { ".wgsl": "text", ".toml": "text", ".geqdsk": "text" },
});
const { PARTS } = await import(pathToFileURL(outfile));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  console.log(`\n## ${name}\n`);
  await PARTS[name]();
}
process.exit();
