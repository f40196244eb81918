// The tail of a distribution that lies past the speed of light.
import { expect, test } from "vitest";
import { SI } from "../../support/runs.js";
import { COUNT, draw, sourceOf, vectorsOf } from "./draw.js";

const C = 299_792_458;
const field = [{ type: "uniform", B: [0.1, -0.2, -0.2] }];
const ELECTRONS = { species: { name: "electron" }, field };
const thermalSpeed = (keV) => Math.sqrt((1000 * keV * SI.e) / SI.electron);
const speed = (v) => Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2);
const meanSquare = (vectors) => vectors.reduce((sum, v) => sum + speed(v) ** 2, 0) / vectors.length;

/** The shares of the distribution and of the mean energy that a source's note says are removed. */
const stated = ({ notes }) => [...notes.join().matchAll(/([\d.e-]+)%/g)].map(([, percent]) => percent / 100);

/** To the two digits that the note has. */
const expectShare = (share, exact) => expect(Math.abs(share / exact - 1)).toBeLessThan(0.05);

test("a kappa tail's share is that of its closed form", async () => {
  const source = await sourceOf({ velocity: { type: "kappa", temperature: "1 keV", kappa: 2 } }, ELECTRONS);
  // With v = sigma tan(angle), the density of the angle is sin^2 cos^2, and that of the energy sin^4.
  const angle = Math.atan(C / thermalSpeed(1));
  const kept = (2 / Math.PI) * (angle - Math.sin(4 * angle) / 4);
  const keptEnergy = (2 / Math.PI) * (angle - (2 * Math.sin(2 * angle)) / 3 + Math.sin(4 * angle) / 12);
  const [share, cooling] = stated(source);
  expectShare(share, 1 - kept);
  expectShare(cooling, 1 - keptEnergy / kept);
});

test("a Maxwellian's is too, however small, and one that touches no particle goes unsaid", async () => {
  const maxwellian = (keV, count) =>
    sourceOf({ count, velocity: { type: "maxwellian", temperature: `${keV} keV` } }, ELECTRONS);
  const r = C / thermalSpeed(10);
  const asymptotic = Math.sqrt(2 / Math.PI) * Math.exp((-r * r) / 2) * (r + 1 / r);
  const shares = stated(await maxwellian(10, 1e9));
  expect(shares.length).toBe(1);
  expectShare(shares[0], asymptotic);
  expect((await maxwellian(10, 100)).notes).toEqual([]);
  expect((await maxwellian(0.1, 1e9)).notes).toEqual([]);
});

const drift = [0.3 * C, -0.4 * C, -0.2 * C];
const squared = (keV) => thermalSpeed(keV) ** 2;

// Normalized units have no speed of light, so the same law in them is drawn whole.
test.each([
  [{ type: "maxwellian", temperature: "30 keV", drift }, { temperature: squared(30) }],
  [
    { type: "maxwellian", parallel: "70 keV", perpendicular: "5 keV", drift },
    { parallel: squared(70), perpendicular: squared(5) },
  ],
  [{ type: "kappa", temperature: "40 keV", kappa: 5, drift }, { temperature: squared(40) }],
  [{ type: "gaussian", center: drift, sigma: [0, 0.4 * C, 0] }, {}],
])("only the draws past c of %j are drawn again, and the note counts them", async (velocity, normalized) => {
  const source = await sourceOf({ velocity }, ELECTRONS);
  const cut = vectorsOf(source).v;
  const whole = (await draw({ velocity: { ...velocity, ...normalized } }, { units: "normalized", field })).v;
  expect(cut.filter((v) => !(speed(v) < C))).toEqual([]);
  const changed = whole.filter((v, i) => Math.abs(v[1] - cut[i][1]) > 1e-12 * C);
  expect(changed.length).toBe(whole.filter((v) => speed(v) >= C).length);
  expect(changed.filter((v) => speed(v) < C)).toEqual([]);
  const [share, cooling] = stated(source);
  expect(Math.abs(changed.length - share * COUNT)).toBeLessThan(4 * Math.sqrt(share * COUNT));
  expect(Math.abs((1 - meanSquare(cut) / meanSquare(whole)) / cooling - 1)).toBeLessThan(0.1);
  // A particle is the same in any batch, and for any count.
  const id = whole.findLastIndex((v) => speed(v) >= C);
  const alone = await sourceOf({ count: 1, velocity }, ELECTRONS);
  expect(alone.read(id, 1).velocity).toEqual(cut[id]);
});
