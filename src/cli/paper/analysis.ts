/** What the runs come to: their groups, their worst errors and their observed orders. */
import { METHODS, type MethodName } from "../../physics/methods/methods.js";
import type { ErrorRun } from "./experiments.js";
import type { Case } from "./problems.js";

/** A global error below this is rounding. */
export const ROUNDING_ERROR = 1e-12;
/** One above this has saturated, and says nothing of the order. */
export const SATURATED_ERROR = 0.5;

const METHOD_NAMES: Partial<Record<MethodName, string>> = { boris: "Boris", trapezoidal: "ITO2" };

/** As the paper calls it. */
export const nameOf = (method: MethodName): string => METHOD_NAMES[method] ?? method.toUpperCase();

export const settingOf = ({ problem, value }: Case): string => `${problem.parameter} = ${value}`;

export const caseName = (testCase: Case): string => `Problem ${testCase.problem.number}, ${settingOf(testCase)}`;

export const usesSav = ({ method }: Case): boolean => METHODS[method].sav;

/** In the order in which their keys first come. */
export function groupsOf<T>(items: readonly T[], key: (item: T) => unknown): T[][] {
  const keys = [...new Set(items.map(key))];
  return keys.map((wanted) => items.filter((item) => key(item) === wanted));
}

export const byMethod = <T extends Case>(runs: readonly T[]): T[][] => groupsOf(runs, ({ method }) => method);

export const methodsIn = (runs: readonly Case[]): MethodName[] => [...new Set(runs.map(({ method }) => method))];

/** The slope of log error against log h between the two shortest steps above rounding. NaN if they tell nothing. */
export function observedOrder(runs: readonly Pick<ErrorRun, "h" | "error">[]): number {
  const [fine, coarse] = runs.filter(({ error }) => error > ROUNDING_ERROR).sort((a, b) => a.h - b.h);
  if (!(coarse?.error < SATURATED_ERROR)) return Number.NaN;
  return Math.log(coarse.error / fine.error) / Math.log(coarse.h / fine.h);
}
