/**
 * The paper's five problems. Each is given twice: as a scenario for the engine, and as plain equations for the
 * reference solution, which so owes nothing to the presets, the formulas or the methods.
 */
import { tabulate } from "../../base/numbers.js";
import type { Slope } from "../../physics/methods/implicit.js";
import type { MethodName } from "../../physics/methods/methods.js";
import type { Scenario } from "../../study/scenario/schema.js";

/** A problem at one value of its parameter. */
export interface System {
  readonly scenario: Omit<Scenario, "time">;
  /** Position, then velocity. */
  readonly start: readonly number[];
  readonly slope: Slope;
  /** About the highest angular frequency of the motion. */
  readonly frequency: number;
}

export interface Problem {
  readonly number: number;
  readonly title: string;
  readonly kind: "oscillator" | "particle";
  readonly parameter: "eps" | "omega" | "N";
  /** From the slowest motion to the fastest. */
  readonly values: readonly number[];
  readonly methods: readonly MethodName[];
  /** The energy is followed from 0 to this time. */
  readonly interval: number;
  /** The global error is taken for each h = 2^-k. */
  readonly exponents: readonly number[];
  system(value: number): System;
}

/** The step of the long runs. */
export const LONG_STEP = 0.01;

function henonHeiles(eps: number): System {
  return {
    scenario: { oscillator: { preset: "henon-heiles", eps }, integrator: { c0: 100 } },
    start: [0.12, 0.12, 0.12, 0.12],
    slope: ([q1, q2, p1, p2], out) => out.set([p1 / eps, p2, -q1 / eps - 2 * q1 * q2, -q2 - q1 * q1 + q2 * q2]),
    frequency: 1 / eps,
  };
}

function duffing(omega: number): System {
  const k = 0.07;
  return {
    scenario: { oscillator: { preset: "duffing", params: { omega, k } }, integrator: { c0: 100 } },
    start: [0, omega],
    slope: ([q, p], out) => out.set([p, -(omega * omega + k * k) * q + 2 * k * k * q ** 3]),
    frequency: omega,
  };
}

function sineGordon(N: number): System {
  const startingVelocity = (i: number): number => Math.sqrt(N) * (0.01 + Math.sin((2 * Math.PI * (i + 1)) / N));
  return {
    scenario: { oscillator: { preset: "sine-gordon", params: { N } }, integrator: { c0: 100 } },
    start: [...tabulate(N, () => Math.PI), ...tabulate(N, startingVelocity)],
    slope(u, out) {
      for (let i = 0; i < N; i++) {
        const secondDifference = u[(i + 1) % N] - u[i] + (u[(i + N - 1) % N] - u[i]);
        out[i] = u[N + i];
        out[N + i] = secondDifference * (N / 2) ** 2 - Math.sin(u[i]);
      }
    },
    frequency: N,
  };
}

/** B is along z, and is 1 / eps or rho / eps. */
function chargedParticle(eps: number, uniform: boolean): System {
  const position = [0.7, 1, 0.1];
  const velocity = [0.9, 0.5, 0.4];
  const B = [0, 0, uniform ? "1 / eps" : "sqrt(x^2 + y^2) / eps"];
  return {
    scenario: {
      units: "normalized",
      field: [{ type: "formula", B, potential: "1 / (100 * sqrt(x^2 + y^2))", params: { eps } }],
      particles: { count: 1, position: { type: "point", at: position }, velocity: { type: "fixed", value: velocity } },
      integrator: { c0: 1 },
    },
    start: [...position, ...velocity],
    slope([x, y, , vx, vy, vz], out) {
      const rho = Math.hypot(x, y);
      const Bz = (uniform ? 1 : rho) / eps;
      const EOverRho = 1 / (100 * rho ** 3);
      out.set([vx, vy, vz, vy * Bz + EOverRho * x, -vx * Bz + EOverRho * y, 0]);
    },
    frequency: 2 / eps,
  };
}

const OSCILLATOR = {
  kind: "oscillator",
  methods: ["e2-sav", "avf", "trapezoidal"],
  interval: 10_000,
  exponents: [6, 7, 8, 9, 10, 11, 12],
} as const;

const EPS = { parameter: "eps", values: [1, 0.1, 0.01] } as const;

// The paper states neither eps nor the interval for Problems 4 and 5. These are Problem 1's.
const PARTICLE = {
  ...EPS,
  kind: "particle",
  methods: ["s1-sav", "s2-sav", "s4-sav", "s6-sav", "avf", "boris"],
  interval: 10_000,
  exponents: [3, 4, 5, 6, 7, 8],
} as const;

export const PROBLEMS: readonly Problem[] = [
  { ...OSCILLATOR, ...EPS, number: 1, title: "Hénon–Heiles", system: henonHeiles },
  { ...OSCILLATOR, number: 2, title: "Duffing", parameter: "omega", values: [5, 10, 20], system: duffing },
  {
    ...OSCILLATOR,
    number: 3,
    title: "sine-Gordon",
    parameter: "N",
    values: [16, 32, 64],
    interval: 2000,
    system: sineGordon,
  },
  { ...PARTICLE, number: 4, title: "a uniform magnetic field", system: (eps) => chargedParticle(eps, true) },
  { ...PARTICLE, number: 5, title: "a non-uniform magnetic field", system: (eps) => chargedParticle(eps, false) },
];

/** A problem at one value of its parameter, by one method. */
export interface Case {
  readonly problem: Problem;
  readonly value: number;
  readonly method: MethodName;
}
