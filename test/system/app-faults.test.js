// Each of these needs a browser of its own.
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { download, eventually, fragmentOf, SMALL, vividPixels } from "../web/actions.js";
import { launch, reach, serveApp, visit } from "../web/browser.js";

let server;
beforeAll(async () => {
  server = await serveApp();
});
afterAll(() => server?.stop());

test("with no WebGPU it says what to do, and the scenario can still be saved", async () => {
  const browser = await launch(["--disable-gpu", "--disable-features=WebGPUService"]);
  onTestFinished(() => browser.close());
  const { page, errors } = await visit(browser, server.url + fragmentOf(SMALL));
  expect(await page.textContent("#notice.fault")).toMatch(/WebGPU is not available.*Chrome.*gyrosav run/);
  expect(await page.isDisabled("#play")).toBe(true);
  expect((await download(page, "#save")).bytes.toString()).toBe(SMALL);
  expect(errors).toEqual([]);
});

test("a lost device is reported, and Reset starts on a new one", async () => {
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page } = await visit(
    browser,
    server.url + fragmentOf(SMALL.replace("steps = 100", "steps = 50_000").replace(/\[diagnostics[^[]*/, "")),
  );
  await reach(page, "running");
  await (await browser.newBrowserCDPSession()).send("Browser.crashGpuProcess");
  expect(await page.textContent("#notice.fault")).toMatch(/The GPU was lost.*Press Reset/);
  expect(await page.isDisabled("#download")).toBe(true);

  await page.click("#reset");
  await page.waitForSelector("#notice", { state: "hidden" });
  await reach(page, "paused");
  await page.click("#step");
  await eventually(() => page.textContent("#steps")).toBe("1 of 50,000");
  await eventually(async () => (await vividPixels(page)).red).toBeGreaterThan(20);
});
