// Real headless Chromium with WebGPU, and the built app behind the real `gyrosav app`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { unpackChromium } from "../../scripts/unpack.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const PATIENCE_MS = 120_000;

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--disable-quic",
];
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

export function launch(flags = SOFTWARE_WEBGPU) {
  return chromium.launch({ ...(unpackChromium() ?? { channel: "chrome" }), args: [...QUIET, ...flags] });
}

/** Starts `gyrosav app`, and gives its address once it has printed it. */
export async function serveApp(flags = ["--port", "0"]) {
  const child = spawn(process.execPath, [CLI, "app", "--no-open", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(child, "exit");
  const [printed] = await Promise.race([once(child.stdout, "data"), exited]);
  if (!Buffer.isBuffer(printed)) throw new Error(`gyrosav app ended with status ${printed}.`);
  const stop = async () => {
    child.kill("SIGINT");
    return (await exited)[0];
  };
  return { url: printed.toString().trim(), stop };
}

/** A page in a profile of its own. `requests` and `errors` gather what it and its workers ask for and complain of. */
export async function visit(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const [requests, errors] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);
  return { page, requests, errors };
}

/** Waits for a run to be in one of `states` and drawn. A page that says it cannot run fails at once, with its words. */
export async function reach(page, ...states) {
  const drawn = states.map((state) => `body[data-state="${state}"] #particles[aria-busy="false"]`);
  const found = await page.waitForSelector([...drawn, "#notice.fault", "#problem:not(:empty)"].join(", "));
  if ((await found.getAttribute("id")) !== "particles") throw new Error(await found.textContent());
}
