import { describe, expect, test } from "vitest";
import { InputError } from "../../../dist/node.js";
import { tabulate, total } from "../../../src/base/numbers.js";
import { PROBLEMS } from "../../../src/cli/paper/problems.js";
import { globalError } from "../../../src/cli/paper/reference.js";
import { CASES, OSCILLATORS, scenarioOf, stateOf } from "../../cli/paper/problems.js";
import { CPU, onCpu, particlesOf } from "../../support/runs.js";
import { expectEnergyOnCpu } from "./oscillators.js";

async function errorAt(which, method, k, exact = which.state, end = 1) {
  const particles = await particlesOf(scenarioOf(which, method, { step: 2 ** -k, end }), CPU);
  return globalError(stateOf({ particles }), exact);
}

async function expectOrderTwo(errorOf, exponents) {
  const errors = [];
  for (const k of exponents) errors.push(await errorOf(k));
  for (const [j, error] of errors.slice(1).entries())
    expect(Math.abs(Math.log2(errors[j] / error) - 2)).toBeLessThan(0.05);
}

/** Jacobi's sn and its derivative cn dn, for the modulus k, by the arithmetic-geometric mean. */
function jacobi(u, k) {
  const ratios = [];
  let [a, b] = [1, Math.sqrt(1 - k * k)];
  for (let n = 0; n < 8; n++) {
    ratios.push((a - b) / (a + b));
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  }
  const amplitude = ratios.reduceRight((phi, ratio) => (phi + Math.asin(ratio * Math.sin(phi))) / 2, 2 ** 8 * a * u);
  const sn = Math.sin(amplitude);
  return [sn, Math.cos(amplitude) * Math.sqrt(1 - (k * sn) ** 2)];
}

describe("E2-SAV", () => {
  test.each(OSCILLATORS)("has order 2 on Problem $problem at $value", async (which) => {
    await expectOrderTwo((k) => errorAt(which, "e2-sav", k), [8, 9, 10, 11, 12]);
  });

  test.each([
    [5, 0.07],
    [10, 0.07],
    [20, 0.07],
    [5, 3],
  ])("has order 2 against sn for omega = %d, k = %d", async (omega, k) => {
    const system = { scenario: { oscillator: { preset: "duffing", params: { omega, k } }, integrator: { c0: 100 } } };
    const [sn, slope] = jacobi(4 * omega, k / omega);
    await expectOrderTwo(
      (n) => errorAt({ system }, "e2-sav", n, Float64Array.of(sn, omega * slope), 4),
      [8, 9, 10, 11],
    );
  });

  test("is exact for a linear system with a singular A that is not diagonal", async () => {
    const result = await onCpu({
      oscillator: {
        A: [
          [2, -2],
          [-2, 2],
        ],
        eps: 0.01,
      },
      particles: { count: 1, position: { type: "point", at: [1, 0] }, velocity: { type: "fixed", value: [3, 3] } },
      time: { step: 0.25, end: 2 },
    });
    const [swing, speed] = [Math.cos(400) / 2, -100 * Math.sin(400)];
    expect(globalError(stateOf(result), Float64Array.of(6.5 + swing, 6.5 - swing, 3 + speed, 3 - speed))).toBeLessThan(
      1e-12,
    );
  });

  // The general form as the paper prints it, with the linear equation for s solved by iteration.
  test("takes the paper's steps on Problem 1 at eps = 0.01", async () => {
    const [eps, h] = [0.01, 2 ** -6];
    const [c, s] = [Math.cos(h / eps), Math.sin(h / eps)];
    const turn = ([q1, q2, p1, p2]) => [c * q1 + s * p1, q2, c * p1 - s * q1, p2];
    const force = ([a, b, , d]) => [-eps * (1 - c) * a, h * d, -eps * s * a, -h * b];
    const root = ([q1, q2, , p2]) => Math.sqrt((p2 * p2 + q2 * q2) / 2 + q1 * q1 * q2 - q2 ** 3 / 3 + 100);
    const slope = (u) => [2 * u[0] * u[1], u[1] + u[0] ** 2 - u[1] ** 2, 0, u[3]].map((value) => value / root(u));
    let u = tabulate(4, () => 0.12);
    let r = root(u);
    for (let step = 0; step < 64; step++) {
      const g = slope(u.map((value, k) => (value + turn(u)[k] + r * force(slope(u))[k]) / 2));
      let [next, rNext] = [u, r];
      for (let round = 0; round < 10; round++) {
        next = turn(u).map((value, k) => value + (force(g)[k] * (r + rNext)) / 2);
        rNext = r + total(g.map((value, k) => value * (next[k] - u[k]))) / 2;
      }
      [u, r] = [next, rNext];
    }
    expect(await errorAt(CASES[2], "e2-sav", 6, Float64Array.from(u))).toBeLessThan(1e-12);
  });

  test.each(OSCILLATORS)("keeps the modified energy to t = 10 on Problem $problem at $value", (which) =>
    expectEnergyOnCpu(which, "e2-sav", 10),
  );

  /** By what factor the error grows from a problem's lowest frequency to its highest. */
  async function growth(problem, method) {
    const [slow, , fast] = CASES.filter((which) => which.problem === problem);
    return (await errorAt(fast, method, 11)) / (await errorAt(slow, method, 11));
  }

  test.each([1, 2, 3])("on Problem %d has an error that grows far less than the baselines'", async (problem) => {
    const own = await growth(problem, "e2-sav");
    for (const method of ["avf", "trapezoidal"]) expect(await growth(problem, method)).toBeGreaterThan(5 * own);
  });

  // Not so on Problem 1, where the potential feels the fast mode at full strength: see docs/methods.md.
  test.each([2, 3])("on Problem %d has an error that grows more slowly than the frequency", async (problem) => {
    const [lowest, , highest] = PROBLEMS[problem - 1].values;
    expect(await growth(problem, "e2-sav")).toBeLessThan(highest / lowest);
  });

  test.each([
    [
      [
        [1, 2],
        [3, 4],
      ],
      /oscillator\.A: The matrix is not symmetric: \[0\]\[1\] is 2/,
    ],
    [
      [
        [1, 2],
        [2, 1],
      ],
      /oscillator\.A: The matrix is not positive semi-definite: it has the eigenvalue -1/,
    ],
    [
      [
        [1, 0],
        [0, -1e-6],
      ],
      /not positive semi-definite/,
    ],
  ])("refuses A = %j", async (A, reason) => {
    const refusal = onCpu({ oscillator: { A }, time: { step: 0.1, steps: 1 } });
    await expect(refusal).rejects.toThrow(reason);
    await expect(refusal).rejects.toBeInstanceOf(InputError);
  });
});

describe("the implicit baselines", () => {
  const pairs = [...[0, 3, 6, 9, 12].map((k) => ["avf", k]), ...[0, 3, 6].map((k) => ["trapezoidal", k])];
  test.each(pairs.map(([method, k]) => ({ ...CASES[k], method })))(
    "$method has order 2 on Problem $problem",
    async (which) => {
      await expectOrderTwo((k) => errorAt(which, which.method, k), [6, 7, 8]);
    },
  );

  // The iteration contracts by h omega / 2, and 0.995^1000 is far above its tolerance.
  test.each([
    ["avf", 3, 0.398],
    ["trapezoidal", 3, 0.398],
    ["avf", 9, 1.99],
  ])("%s counts and reports the steps of case %d that do not converge", async (method, k, step) => {
    const [stuck, sound] = await Promise.all(
      [step, step / 4].map((h) => onCpu(scenarioOf(CASES[k], method, { step: h, steps: 5 }))),
    );
    expect(stuck.summary.unconvergedSteps).toBe(5);
    expect(stuck.summary.warnings.join()).toMatch(/5 step.* did not converge/);
    expect(sound.summary.unconvergedSteps).toBe(0);
  });
});

test.each(CASES.filter(({ problem }) => problem > 3))(
  "the splittings keep the modified energy to t = 10 on Problem $problem at $value",
  async (which) => {
    for (const method of ["s1-sav", "s2-sav", "s4-sav", "s6-sav"]) await expectEnergyOnCpu(which, method, 10);
  },
);
