import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CLI, serveApp } from "./browser.js";

let server;
beforeAll(async () => {
  server = await serveApp();
});
afterAll(() => server?.stop());

/** The path goes as it is written, which `fetch` would tidy. */
async function ask(path, options = {}) {
  const [response] = await once(request(server.url, { path, ...options }).end(), "response");
  return response.resume();
}

const refusal = (port) =>
  spawnSync(process.execPath, [CLI, "app", "--no-open", "--port", port], { encoding: "utf8", timeout: 60_000 });

test("it serves the app on loopback, with the types that modules need", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await ask("/?from=a-link")).headers["content-type"]).toMatch(/^text\/html/);
  expect((await ask("/worker.js")).headers["content-type"]).toMatch(/^text\/javascript/);
});

test.each(["/../cli.js", "/%2e%2e/cli.js", "/..%5ccli.js", "/..\\cli.js", "//../../package.json", "/%00", "/%"])(
  "%s is not served",
  async (path) => expect((await ask(path)).statusCode).toBe(404),
);

test("other host names and other methods are refused", async () => {
  expect((await ask("/", { headers: { host: "elsewhere.invalid" } })).statusCode).toBe(403);
  expect((await ask("/", { method: "POST" })).statusCode).toBe(405);
});

test("a port that is asked for and busy, or is none, is a plain error", () => {
  expect(refusal(new URL(server.url).port)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/is in use. Give --port/),
  });
  expect(refusal("70000")).toMatchObject({ status: 2, stderr: expect.stringContaining("--port") });
});

test("with no port given, a second server finds a free one, and Ctrl-C stops both", async () => {
  const first = await serveApp([]);
  const second = await serveApp([]).finally(first.stop);
  const status = await second.stop();
  expect(second.url).not.toBe(first.url);
  // Windows has no signals: there a process is simply ended.
  expect(status).toBe(process.platform === "win32" ? null : 130);
});
