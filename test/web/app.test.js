import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { download, drop, eventually, fragmentOf, SMALL, setControl, unzip, vividPixels } from "./actions.js";
import { CLI, launch, ROOT, reach, serveApp, visit } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "gyrosav-app-"));
const visits = [];
let browser;
let server;

beforeAll(async () => {
  server = await serveApp();
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  await server?.stop();
  rmSync(folder, { recursive: true });
});

// Whatever a test did, the page kept to its own origin and raised no error.
afterEach(async () => {
  const seen = visits.splice(0);
  for (const { page } of seen) await page.context().close();
  for (const { requests, errors } of seen) {
    expect(requests).toContain(`${server.url}worker.js`);
    expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(server.url))).toEqual([]);
    expect(errors).toEqual([]);
  }
});

async function open(fragment, options) {
  visits.push(await visit(browser, server.url + fragment, options));
  return visits.at(-1).page;
}

const textOf = (page) => page.locator("#text").inputValue();
const shows = (page, selector) => eventually(() => page.textContent(selector));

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

test("a download holds the command line's files, and those of the method that is compared", async () => {
  const page = await open(`${fragmentOf(SMALL)}&compare=boris`);
  await reach(page, "done");
  expect(await page.textContent("#plots")).toMatch(/s2-sav modified = physical.*boris physical/);
  await page.check("#csv");
  const archive = await download(page, "#download");
  expect(archive.name).toBe("small-mirror.zip");
  const files = unzip(archive.bytes);
  expect(files["scenario.toml"].toString()).toBe(SMALL);
  expect(JSON.parse(files["boris/summary.json"]).method).toBe("boris");
  expect((await download(page, "#save")).bytes.toString()).toBe(SMALL);

  const [scenario, out] = [join(folder, "small.toml"), join(folder, "out")];
  writeFileSync(scenario, SMALL);
  const flags = ["--out", out, "--csv", "--adapter", "swiftshader"];
  await promisify(execFile)(process.execPath, [CLI, "run", scenario, ...flags]);
  const written = readdirSync(out, { withFileTypes: true }).filter((entry) => entry.isFile());
  expect(
    Object.keys(files)
      .filter((name) => !/^boris|^scenario/.test(name))
      .sort(),
  ).toEqual(written.map(({ name }) => name).sort());

  const [ours, theirs] = [files["summary.json"], readFileSync(join(out, "summary.json"))].map((bytes) =>
    JSON.parse(bytes),
  );
  expect(ours.particles.lost).toBeGreaterThan(0);
  for (const key of ["scenario", "steps", "particles", "confined", "causes", "warnings"])
    expect(ours[key]).toEqual(theirs[key]);
  // Chrome and Node have their own shader compilers and their own Math, so the last digits may differ.
  for (const name of ["particles.csv", "losses.csv", "trajectories.csv", "series.csv"]) {
    const [a, b] = [files[name], readFileSync(join(out, name))].map((bytes) =>
      `${bytes}`
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
    );
    expect([a[0], a.length]).toEqual([b[0], b.length]);
    for (const [k, column] of a[0].entries()) {
      const [x, y] = [a, b].map((rows) => rows.slice(1).map((row) => row[k]));
      if (y.some((cell) => Number.isNaN(Number(cell)))) expect(x).toEqual(y);
      else if (!/_error_/.test(column)) {
        const gap = Math.max(...x.map((cell, i) => Math.abs(cell - y[i])));
        expect(gap, `${name}: ${column}`).toBeLessThanOrEqual(1e-6 * Math.max(...y.map(Math.abs)));
      }
    }
  }

  // The openPMD file is whole: it serves as input.
  await drop(page, { "final.h5": files["particles.h5"] });
  await eventually(() => textOf(page)).toContain('file = "final.h5"');
  await shows(page, "#remarks").toContain("final.h5");
});

test("the settings and the editor follow each other, and faults show in place", async () => {
  const page = await open(fragmentOf(SMALL));
  await reach(page, "running", "done");
  await setControl(page, "field.0.B0", "0.5 T");
  await setControl(page, "integrator.method", "boris");
  await setControl(page, "particles.count", "1,200");
  await shows(page, "#drawn").toBe("1,200 particles, boris");
  const edited = `${SMALL.replace("0.25 T", "0.5 T").replace("600", "1200")}\n[integrator]\nmethod = "boris"\n`;
  expect(await textOf(page)).toBe(edited);

  await setControl(page, "particles.count", "2e9");
  await shows(page, "#problem").toMatch(/2,000,000,000 particles are too many.*gyrosav run/);
  expect(await page.getAttribute('[name="particles.count"]', "aria-invalid")).toBe("true");
  expect(await page.textContent("#drawn")).toBe("1,200 particles, boris");

  await page.getByRole("tab", { name: "Scenario" }).click();
  const faults = [
    ["ratio = 4", "ratoi = 4", /field\[0\]\.ratoi.*ratio/],
    ['step = "8 ns"', "step = 8 ns", /not valid TOML/],
    ['step = "8 ns"', 'step = "8 kg"', /time\.step.*unit of mass/],
    ['method = "boris"', 'method = "avf"', /avf runs on the CPU only.*gyrosav run/],
  ];
  for (const [good, bad, message] of faults) {
    await page.fill("#text", edited.replace(good, bad));
    await page.press("#text", "Control+Enter");
    await shows(page, "#problem").toMatch(message);
    expect(await page.textContent(".faulty")).toBe(bad);
  }

  const before = page.url();
  await page.fill("#text", SMALL.replace("600", "70"));
  await eventually(() => page.inputValue('[name="particles.count"]')).toBe("70");
  expect(await page.textContent("#problem")).toBe("");
  await page.click("#apply");
  await shows(page, "#drawn").toBe("70 particles, s2-sav");

  await eventually(() => page.url()).not.toBe(before);
  await page.goBack();
  await eventually(() => textOf(page)).toContain("count = 1200");
});

test("dropped scenarios, particles, field maps and equilibria are used", async () => {
  const page = await open(fragmentOf(SMALL));
  await reach(page, "running", "done");
  const table = "x,y,z,vx,vy,vz\n0.01,0,0,1e5,0,1e4\n0,0.02,0,0,2e5,0\n0,0,0,1e5,1e5,1e5\n";
  await drop(page, { "beam.csv": table });
  await shows(page, "#drawn").toBe("3 particles, s2-sav");
  expect(await textOf(page)).toContain('[particles]\nfile = "beam.csv"\n\n[time]');
  await page.click("#link");
  await shows(page, "#toast").toContain("A link cannot carry beam.csv");

  const nodes = [-0.3, -0.1, 0.1, 0.3];
  const rows = nodes.flatMap((x) => nodes.flatMap((y) => nodes.map((z) => `${x},${y},${z},0,0,0.3`)));
  await drop(page, { "coil.txt": `x,y,z,Bx,By,Bz\n${rows.join("\n")}\n` });
  await eventually(() => textOf(page)).toContain('type = "map"\nfile = "coil.txt"');
  await eventually(async () => {
    await reach(page, "done");
    const summary = JSON.parse(unzip((await download(page, "#download")).bytes)["summary.json"]);
    return summary.inputs.map(({ path }) => path);
  }).toEqual(["coil.txt", "beam.csv"]);

  await drop(page, { "letter.txt": "Dear colleague" });
  await shows(page, "#toast").toContain("letter.txt: This is not a G-EQDSK file");

  const named = SMALL.replace(/count = 600\n.*\n.*/, 'file = "data/two.csv"');
  await drop(page, { "named.toml": named });
  await shows(page, "#problem").toContain('does not have "two.csv"');
  await drop(page, { "two.csv": table.split("\n").slice(0, 3).join("\n") });
  await shows(page, "#drawn").toBe("2 particles, s2-sav");
  expect(await textOf(page)).toBe(named);

  await drop(page, { "g000001.00100": readFileSync(join(ROOT, "examples", "solovev.geqdsk")) });
  await shows(page, "h1").toContain("Fast-ion losses");
  expect(await textOf(page)).toContain('file = "g000001.00100"');
  await reach(page, "running");
  await eventually(() => vividPixels(page).then(({ red, blue }) => Math.min(red, blue))).toBeGreaterThan(100);
});

test("a link reproduces a scenario, and markup in a link or a file stays text", async () => {
  const markup = "<img src=x onerror=alert(1)><script>alert(2)</script> µ";
  const text = `# ${markup}\n${SMALL.replace("Small mirror", markup)}`;
  const first = await open(fragmentOf(text), { permissions: ["clipboard-read", "clipboard-write"] });
  await reach(first, "running", "done");
  await setControl(first, "compare", "s1-sav");
  await first.click("#link");
  await shows(first, "#toast").toContain("copied");
  const link = new URL(await first.evaluate(() => navigator.clipboard.readText()));
  await first.close();

  const page = await open(link.hash);
  await reach(page, "running", "done");
  expect(await textOf(page)).toBe(text);
  expect(await page.textContent("h1")).toBe(markup);
  expect(await page.inputValue('[name="compare"]')).toBe("s1-sav");

  const injected = () => page.locator('body script, img[src="x"]').count();
  await drop(page, { "<img src=x>.csv": `x,y,z,vx,vy,vz\n0,0,0,1,1,1\n0,0,0,1,1,<img src=x>\n` });
  await shows(page, "#problem").toContain("<img src=x>.csv");
  expect(await injected()).toBe(0);
  await drop(page, {
    "code.toml": SMALL.replace(/type = "mirror"[^[]*/, 'type = "formula"\npotential = "postMessage(1)"\n'),
  });
  await shows(page, "#problem").toMatch(/field\[0\]\.potential.*postMessage/);

  const refused = [
    [`#example=${encodeURIComponent("<img src=x>")}`, '"<img src=x>" is not known'],
    [link.hash.slice(0, 60), "damaged or cut short"],
    [fragmentOf("#".repeat(5e6)), "a scenario may have"],
  ];
  for (const [fragment, message] of refused) {
    await page.goto(server.url + fragment);
    await shows(page, "#toast").toContain(message);
    expect(await injected()).toBe(0);
  }
});

test("of many particles it draws a share, and says so", async () => {
  const page = await open(fragmentOf(SMALL.replace("600", "100_000").replace("steps = 100", "steps = 2")));
  await reach(page, "done");
  expect(await page.textContent("#drawn")).toBe("Drawing 25,000 of 100,000 particles, s2-sav");
});
