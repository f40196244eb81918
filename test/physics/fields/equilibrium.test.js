import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatGeqdsk, solovev, solovevRecord } from "../../../scripts/solovev.js";
import { readEquilibrium } from "../../../src/physics/fields/geqdsk/equilibrium.js";
import { fieldAt } from "../../formats/equilibrium-field.js";
import { inputFile, refusal } from "../../formats/files.js";

const example = readFileSync(new URL("../../../examples/solovev.geqdsk", import.meta.url), "utf8");
const record = solovevRecord();
const read = (text, options = {}) => readEquilibrium(inputFile(text, "g"), options);

/** Indices of the header's reals. */
const [RAXIS, SIMAG, SIBRY, BCENTR, CURRENT, SIMAG2, SIBRY2] = [5, 7, 8, 9, 10, 11, 17];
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

test("the example is what its script writes, and gives the closed form with no warning", () => {
  expect(example).toBe(formatGeqdsk(record));
  const equilibrium = read(example);
  expectSolovev(equilibrium);
  expectLimiter(equilibrium);
  expect(equilibrium.axis).toEqual([expect.closeTo(1.7, 4), expect.closeTo(0, 6)]);
  expect(equilibrium.warnings).toEqual([]);
  expect(equilibrium.notes.join(" ")).toMatch(/Wb\/rad.*assumed to run counter-clockwise/);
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
)("%s changes nothing", (_, text) => {
  const equilibrium = read(text);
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
])("%s gives the same field and a warning", (_, file, warning) => {
  const equilibrium = read(typeof file === "string" ? file : formatGeqdsk(file));
  expectSolovev(equilibrium);
  expectLimiter(equilibrium);
  expect(equilibrium.warnings.join(" ")).toMatch(warning);
});

test.each([
  ["a one-point limiter", formatGeqdsk({ ...record, limiter: [[1, 0]] })],
  ["counts of zero", formatGeqdsk({ ...record, boundary: [], limiter: [] })],
  ["a file that ends after q", example.slice(0, example.indexOf("   65   65"))],
])("%s is no limiter", (_, text) => {
  const equilibrium = read(text);
  expectSolovev(equilibrium);
  expect(equilibrium.limiter).toBeUndefined();
});

test.each([1, -1])("the current and fpol give the directions, when psi is multiplied by %d", (factor) => {
  const reversed = withScalars({ [CURRENT]: -solovev.current }, withPsi(factor));
  expectSolovev(read(formatGeqdsk(reversed)), [-1, 1]);
  expectSolovev(read(formatGeqdsk({ ...reversed, fpol: times(record.fpol, -1) })), [-1, -1]);
});

test.each([
  [1, 1, [1, 1]],
  [2, 1, [-1, -1]],
  [3, -1, [1, 1]],
  [11, 2 * Math.PI, [1, 1]],
  [14, -2 * Math.PI, [-1, -1]],
])("cocos = %d sets the unit and the direction of phi", (cocos, factor, signs) => {
  expectSolovev(read(formatGeqdsk(withPsi(factor)), { cocos }), signs);
});

test("a cocos that the file contradicts is obeyed, with a warning", () => {
  const equilibrium = read(example, { cocos: 7 });
  expectSolovev(equilibrium, [-1, 1]);
  expect(equilibrium.warnings.join(" ")).toMatch(/contradicts cocos = 7/);
});

test("F has its edge value in the private flux region", () => {
  // This psi has an X-point at Z = -0.8, where it is 0.64 / 3, and falls again below it.
  const psi = (R, Z) => (R - 1.7) ** 2 + Z ** 2 + Z ** 3 / 1.2;
  const map = record.psi.map((_, n) => psi(0.55 + (1.95 * (n % 49)) / 48, 2.6 * (Math.floor(n / 49) / 64 - 0.5)));
  const diverted = withScalars({ [SIBRY]: 0.64 / 3, [SIBRY2]: 0.64 / 3 });
  const equilibrium = read(formatGeqdsk({ ...diverted, psi: map, boundary: [], limiter: [] }));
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
