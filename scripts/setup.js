// Makes a checkout ready to run: installs its packages and builds it, where either is missing or out of date.
import { execFileSync, execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(dirname(dirname(fileURLToPath(import.meta.url))));

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => changed(join(folder, name))));
// Their output goes to standard error, which leaves standard output to the command that follows.
const stdio = ["ignore", 2, 2];

const install =
  changed("node_modules/.package-lock.json") < changed("package-lock.json") || !changed("node_modules/esbuild");
if (install) execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio });

const sources = Math.max(...["src", "shaders", "examples", "scripts"].map(newestIn));
if (install || process.argv.includes("--force") || changed("dist/.built") < sources) {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio });
}
