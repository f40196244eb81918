import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { probe } from "../../../dist/node.js";
import { formatGeqdsk, solovev, solovevRecord } from "../../../scripts/solovev.js";
import { refusal } from "../../formats/files.js";
import { largestGap, SI } from "../../support/runs.js";
import { cartesian, load, turned, valueAt } from "./load.js";

const example = readFileSync(new URL("../../../examples/solovev.geqdsk", import.meta.url), "utf8");
const record = solovevRecord();
const read = (text, keys) => load({ type: "geqdsk", file: "g", ...keys }, text);

/** [B_R, B_phi, B_Z], from the field at an angle where its Cartesian components differ from those. */
const fieldAt = (field, R, Z) => turned(field.at(cartesian(R, 2, Z)).B, -2);

/** Indices of the header's reals. */
const [ZMID, RAXIS, ZAXIS, SIMAG, SIBRY, BCENTR, CURRENT, SIMAG2, SIBRY2] = [4, 5, 6, 7, 8, 9, 10, 11, 17];
const withScalars = (changes, base = record) => ({ ...base, scalars: base.scalars.map((v, k) => changes[k] ?? v) });
const times = (values, factor) => values.map((value) => value * factor);
const zeros = (values) => times(values, 0);

/** The record with psi replaced by `factor * psi + shift`. */
function withPsi(factor, shift = 0, base = record) {
  const map = (psi) => factor * psi + shift;
  const header = Object.fromEntries([SIMAG, SIBRY, SIMAG2, SIBRY2].map((k) => [k, map(base.scalars[k])]));
  const [ffprim, pprime] = [base.ffprim, base.pprime].map((values) => times(values, 1 / factor));
  return { ...withScalars(header, base), psi: base.psi.map(map), ffprim, pprime };
}

/** `signs` multiply the poloidal and the toroidal field of the closed form. */
function expectSolovev(equilibrium, [poloidal, toroidal] = [1, 1]) {
  for (const R of [0.9, 1.33, 1.71, 2.2, 2.45]) {
    for (const Z of [-1.1, -0.31, 0.02, 0.6]) {
      const exact = solovev.field(R, Z).map((value, k) => value * (k === 1 ? toroidal : poloidal));
      const error = Math.hypot(...fieldAt(equilibrium, R, Z).map((value, k) => value - exact[k]));
      expect(error / Math.hypot(...exact)).toBeLessThan(2e-5);
      const psiN = valueAt(equilibrium.flux.psiN, [R, 0, Z]);
      expect(Math.min(1, psiN)).toBeCloseTo(Math.min(1, solovev.psi(R, Z) / solovev.psiBoundary), 3);
    }
  }
}

function expectLimiter({ limiter }) {
  expect(limiter.flat()).toEqual(
    solovev.limiter
      .slice(0, -1)
      .flat()
      .map((value) => expect.closeTo(value, 6)),
  );
}

test("the example is what its script writes, and gives the closed form with no warning", async () => {
  expect(example).toBe(formatGeqdsk(record));
  const equilibrium = await read(example);
  expectSolovev(equilibrium);
  expectLimiter(equilibrium);
  expect(valueAt(equilibrium.flux.psiN, [1.7, 0, 0])).toBeCloseTo(0, 8);
  expect([...equilibrium.flux.R, ...equilibrium.flux.Z]).toEqual(
    [0.55, 2.5, -1.3, 1.3].map((x) => expect.closeTo(x, 8)),
  );
  expect(equilibrium.warnings).toEqual([]);
  expect(equilibrium.notes.join(" ")).toMatch(/Wb\/rad.*assumed to run counter-clockwise/);
});

test("probe gives the closed form in Cartesian components", async () => {
  const scenario = { species: { name: "deuteron" }, field: [{ type: "geqdsk", file: "g" }] };
  const [BR, Bphi, BZ] = solovev.field(2, 0.4);
  const { B } = await probe(scenario, [0, 2, 0.4], { files: { g: example } });
  expect(largestGap(B, [-Bphi, BR, BZ])).toBeLessThan(2e-5);
  await expect(probe(scenario, [0, 2.51, 0], { files: { g: example } })).rejects.toThrow(/outside the field map/);
});

test("an equilibrium above the midplane has its field there", async () => {
  const raised = (points) => points.map(([R, Z]) => [R, Z + 0.4]);
  const moved = withScalars({ [ZMID]: 0.4, [ZAXIS]: 0.4 });
  const equilibrium = await read(
    formatGeqdsk({ ...moved, boundary: raised(record.boundary), limiter: raised(record.limiter) }),
  );
  expect(largestGap(fieldAt(equilibrium, 2, 0.7), solovev.field(2, 0.3))).toBeLessThan(2e-5);
  expect(equilibrium.warnings).toEqual([]);
});

const header = (line) => example.replace(/.*/, line);
const exponential = (value) => value.toExponential(9).toUpperCase();
const threeDigits = (value) => exponential(value).replace(/\d+$/, (digits) => digits.padStart(3, "0"));

test.each(
  Object.entries({
    CRLF: example.replaceAll("\n", "\r\n"),
    "a byte-order mark": `\ufeff${example}`,
    "D exponents": example.replace(/E(?=[+-])/g, "D"),
    "three-digit exponents": formatGeqdsk(record, (value) => threeDigits(value).padStart(17)),
    "three-digit exponents that touch": formatGeqdsk(record, threeDigits),
    "three-digit exponents with no letter": formatGeqdsk(record, (v) => threeDigits(v).replace("E", "").padStart(16)),
    "explicit plus signs": example.replace(/ (?=\d\.)/g, "+"),
    "free format": formatGeqdsk(record, (value) => ` ${value}`),
    "one number on each line": formatGeqdsk(record, (value) => `${exponential(value)}\n`),
    "arrays that run on without a line break": example.replace(/(?<=E[+-]\d\d)\n(?=.\d\.)/g, ""),
    "a fourth integer in the header": header("ACCOME    0  49  65   0"),
    "other integers in the header": header("Fiesta V: 8.10    2018   8   20   11   3 49 65"),
    "a header of integers only": header("0 49 65"),
    "more arrays and a namelist after the limiter": `${example}    0 1.7E+00    0\n 1.0E+00\n &OUT1\n ISHOT=1\n /\n`,
    "no last line break": example.trimEnd(),
    "psi of the other sign": formatGeqdsk(withPsi(-1)),
    "psi that is zero on the boundary": formatGeqdsk(withPsi(1, -solovev.psiBoundary)),
    "psi in Wb": formatGeqdsk(withPsi(2 * Math.PI)),
    "psi in Wb of the other sign": formatGeqdsk(withPsi(-2 * Math.PI, 3)),
    "a second sibry of zero": formatGeqdsk(withScalars({ [SIBRY2]: 0 }, withPsi(1, 0.1))),
    "a first simag and sibry that are swapped": formatGeqdsk(withScalars({ [SIMAG]: 0.235, [SIBRY]: 0 })),
    "no boundary": formatGeqdsk({ ...record, boundary: [] }),
    "a boundary padded with zeros": formatGeqdsk({ ...record, boundary: [...record.boundary, [0, 0], [0, 0]] }),
    "a limiter that is not closed": formatGeqdsk({ ...record, limiter: record.limiter.slice(0, -1) }),
    "q of zero": formatGeqdsk({ ...record, q: zeros(record.q) }),
    "no q": formatGeqdsk({ ...record, q: [] }),
    "a grid that nearly fits when transposed": formatGeqdsk(solovevRecord(63, 65)),
  }),
)("%s changes nothing", async (_, text) => {
  const equilibrium = await read(text);
  expectSolovev(equilibrium);
  expectLimiter(equilibrium);
  expect(equilibrium.warnings).toEqual([]);
});

const blankHeader = { [SIMAG]: 0, [SIBRY]: 0, [SIMAG2]: 0, [SIBRY2]: 0 };
const padded = formatGeqdsk({ ...record, boundary: [...record.boundary, [0, 0], [0, 0]] });
const inWb = withPsi(2 * Math.PI);

test.each([
  ["a header with no values of psi", withScalars(blankHeader, withPsi(1, 0.4)), /the map shows 0.635/],
  ["a header with no axis", withScalars({ [RAXIS]: 0 }), /magnetic axis/],
  ["a wrong bcentr", withScalars({ [BCENTR]: -2 }), /bcentr is -2 T/],
  ["a placeholder current", withScalars({ [CURRENT]: 1 }), /only its sign is used/],
  ["no current", withScalars({ [CURRENT]: 0 }), /COCOS 1 is assumed/],
  ["psi in Wb and a placeholder current", withScalars({ [CURRENT]: 1e6 }, inWb), /only its sign/],
  ["psi in Wb with neither current nor q", { ...withScalars({ [CURRENT]: 1 }, inWb), q: zeros(record.q) }, /sign/],
  ["more boundary points than are declared", padded.replace("   67   65", "   65   65"), /declares 65 .* holds 67/],
])("%s gives the same field and a warning", async (_, file, warning) => {
  const equilibrium = await read(typeof file === "string" ? file : formatGeqdsk(file));
  expectSolovev(equilibrium);
  expectLimiter(equilibrium);
  expect(equilibrium.warnings.join(" ")).toMatch(warning);
});

test.each([
  ["a one-point limiter", formatGeqdsk({ ...record, limiter: [[1, 0]] })],
  ["counts of zero", formatGeqdsk({ ...record, boundary: [], limiter: [] })],
  ["a file that ends after q", example.slice(0, example.indexOf("   65   65"))],
])("%s is no limiter", async (_, text) => {
  const equilibrium = await read(text);
  expectSolovev(equilibrium);
  expect(equilibrium.limiter).toBeUndefined();
});

test.each([1, -1])("the current and fpol give the directions, when psi is multiplied by %d", async (factor) => {
  const reversed = withScalars({ [CURRENT]: -solovev.current }, withPsi(factor));
  expectSolovev(await read(formatGeqdsk(reversed)), [-1, 1]);
  expectSolovev(await read(formatGeqdsk({ ...reversed, fpol: times(record.fpol, -1) })), [-1, -1]);
});

/** Table I of Sauter and Medvedev: the signs of B_p, of (R, phi, Z) and of (rho, theta, phi). */
const COCOS = [
  [1, 1, 1, 1],
  [2, 1, -1, 1],
  [3, -1, 1, -1],
  [4, -1, -1, -1],
  [5, 1, 1, -1],
  [6, 1, -1, -1],
  [7, -1, 1, 1],
  [8, -1, -1, 1],
].flatMap(([cocos, ...signs]) => [
  [cocos, 1, ...signs],
  [cocos + 10, 2 * Math.PI, ...signs],
]);

test.each(COCOS)(
  "one plasma has one field in cocos = %d",
  async (cocos, unit, sigmaBp, sigmaRphiZ, sigmaRhoThetaPhi) => {
    const toroidal = withScalars({ [CURRENT]: sigmaRphiZ * solovev.current, [BCENTR]: sigmaRphiZ * 2 });
    const written = {
      ...withPsi(unit * sigmaBp * sigmaRphiZ, 0.3, toroidal),
      fpol: times(record.fpol, sigmaRphiZ),
      q: times(record.q, sigmaRhoThetaPhi),
    };
    const equilibrium = await read(formatGeqdsk(written), { cocos });
    expectSolovev(equilibrium);
    expect(equilibrium.warnings).toEqual([]);
  },
);

test("the current, q and force balance each show the unit of psi", async () => {
  for (const [unit, name] of [
    [1, "Wb/rad"],
    [2 * Math.PI, "Wb"],
  ]) {
    const { notes } = await read(formatGeqdsk(withPsi(unit, 0.3)));
    expect(notes).toContain(`g: Psi is in ${name}, to judge by the plasma current, q and force balance.`);
  }
});

test("force balance shows the unit of psi when F holds back most of the pressure", async () => {
  // The current at R0 is R0 p' + F F' / (mu0 R0), and stays the same.
  const ffprim = record.ffprim[0] - 3 * SI.mu0 * 1.7 ** 2 * record.pprime[0];
  const psi = (k) => solovev.psiBoundary * (k / (record.nw - 1) - 1);
  const fpol = record.fpol.map((_, k) => Math.sqrt(3.4 ** 2 + 2 * ffprim * psi(k)));
  const { notes } = await read(formatGeqdsk({ ...record, fpol, pres: times(record.pres, 4) }));
  expect(notes.join()).toMatch(/Psi is in Wb\/rad, to judge by .*force balance/);
});

test("a cocos that the file contradicts is obeyed, with a warning", async () => {
  const equilibrium = await read(example, { cocos: 7 });
  expectSolovev(equilibrium, [-1, 1]);
  expect(equilibrium.warnings.join(" ")).toMatch(/contradicts cocos = 7: the poloidal field/);
  expect((await read(example, { cocos: 5 })).warnings).toEqual([expect.stringMatching(/q has the other sign/)]);
  expect((await read(example, { cocos: 11 })).warnings).toEqual([expect.stringMatching(/appears to be in Wb\/rad/)]);
});

test("F has its edge value in the private flux region", async () => {
  // This psi has an X-point at Z = -0.8, where it is 0.64 / 3, and falls again below it.
  const psi = (R, Z) => (R - 1.7) ** 2 + Z ** 2 + Z ** 3 / 1.2;
  const map = record.psi.map((_, n) => psi(0.55 + (1.95 * (n % 49)) / 48, 2.6 * (Math.floor(n / 49) / 64 - 0.5)));
  const diverted = withScalars({ [SIBRY]: 0.64 / 3, [SIBRY2]: 0.64 / 3 });
  const equilibrium = await read(formatGeqdsk({ ...diverted, psi: map, boundary: [], limiter: [] }));
  expect(fieldAt(equilibrium, 1.7, -1.15)[1] * 1.7).toBeCloseTo(record.fpol.at(-1), 8);
  expect(fieldAt(equilibrium, 1.7, 0)[1] * 1.7).toBeCloseTo(record.fpol[0], 8);
});

const lines = example.split("\n");

test.each([
  ["an empty file", "", /no G-EQDSK header/],
  ["a grid past the limit", header("0 90000 90000"), /line 1: .*the limit is/],
  ["a grid that the file cannot hold", header("0 2000 2000"), /line 1: .*cannot hold/],
  ["a file cut inside psi", lines.slice(0, 400).join("\n"), /line 400: .*end of psi/],
  ["a file cut inside its last number", example.slice(0, -6), /end of the limiter/],
  ["a lost line", lines.toSpliced(300, 1).join("\n"), /line \d+/],
  ["a repeated line", lines.toSpliced(300, 0, lines[300]).join("\n"), /line \d+/],
  ["sizes in the wrong order", header("0 65 49"), /line \d+/],
  ["NaN in psi", lines.with(300, `             NaN${lines[300].slice(16)}`).join("\n"), /line 301: .*psi/],
  ["a flat psi", formatGeqdsk({ ...record, psi: zeros(record.psi) }), /no magnetic axis/],
])("%s is refused", async (_, text, message) => {
  expect(await refusal(() => read(text))).toMatch(message);
});
