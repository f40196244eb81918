// What leaves the app: downloads and links.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed, workspace } from "../support/cli.js";
import { largest, largestGap } from "../support/runs.js";
import { download, drop, eventually, fragmentOf, SMALL, setControl, shows, textOf, unzip } from "../web/actions.js";
import { reach } from "../web/browser.js";
import { useApp } from "../web/session.js";

const { open, address } = useApp();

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

  const folder = workspace({ "small.toml": SMALL });
  await succeed(folder, ["run", "small.toml", "--out", "out", "--csv", "--adapter", "swiftshader"]);
  const out = join(folder, "out");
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
        const gap = largestGap(x.map(Number), y.map(Number));
        expect(gap, `${name}: ${column}`).toBeLessThanOrEqual(1e-6 * largest(y.map(Number)));
      }
    }
  }

  // The openPMD file is whole: it serves as input.
  await drop(page, { "final.h5": files["particles.h5"] });
  await eventually(() => textOf(page)).toContain('file = "final.h5"');
  await shows(page, "#remarks").toContain("final.h5");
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
    await page.goto(address(fragment));
    await shows(page, "#toast").toContain(message);
    expect(await injected()).toBe(0);
  }
});
