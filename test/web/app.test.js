import { expect, test } from "vitest";
import { eventually, shows, vividPixels } from "./actions.js";
import { reach } from "./browser.js";
import { useApp } from "./session.js";

const { open } = useApp();

test("it opens on a running mirror, whose particles are on the canvas", async () => {
  const page = await open("");
  await reach(page, "running");
  expect(await page.textContent("h1")).toBe("Loss cone of a magnetic mirror");
  expect(await page.textContent("#adapter")).toContain("SwiftShader");
  expect(await page.textContent("#drawn")).toBe("3,000 particles, s2-sav");

  await page.click("#reset");
  await shows(page, "#steps").toBe("0 of 7,500");
  await reach(page, "paused");
  await page.click("#step");
  await shows(page, "#steps").toBe("1 of 7,500");

  await page.selectOption("#pace", "slow");
  await page.uncheck("#trails");
  await page.uncheck("#guides");
  await page.click("#play");
  await eventually(async () => Number.parseFloat(await page.textContent("#time"))).toBeGreaterThan(0.5);
  await page.click("#play");
  await reach(page, "paused");
  expect(await page.textContent("#verdict")).toContain("CPU check passed");

  // Particles of positive pitch, which are red, have moved along +z, which is to the right.
  const { red, blue, meanX } = await vividPixels(page);
  expect(Math.min(red, blue)).toBeGreaterThan(50);
  expect(meanX.red - meanX.blue).toBeGreaterThan(20);

  await page.focus("#particles");
  for (let k = 0; k < 24; k++) await page.keyboard.press("ArrowLeft");
  await eventually(() => vividPixels(page).then(({ meanX }) => meanX.red - meanX.blue)).toBeLessThan(-20);
  await page.selectOption("#colouring", "status");
  await eventually(async () => (await vividPixels(page)).red).toBe(0);
  expect((await vividPixels(page)).blue).toBeGreaterThan(blue);

  await page.getByRole("button", { name: /Sine-Gordon/ }).click();
  await shows(page, "h1").toBe("Sine-Gordon chains");
  await reach(page, "running");
  await eventually(() => vividPixels(page).then(({ red, blue }) => red + blue)).toBeGreaterThan(10);
});
