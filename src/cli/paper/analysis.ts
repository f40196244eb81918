/** What the runs come to: their groups, their worst errors and their observed orders. */
import { isSav, METHODS, type MethodName } from "../../physics/methods/methods.js";
import type { ErrorRun } from "./experiments.js";
import type { Case } from "./problems.js";

/** A global error below the first is rounding, and one above the second says nothing of the order. */
export const TELLING_ERRORS = [1e-12, 0.5] as const;

const METHOD_NAMES: Partial<Record<MethodName, string>> = { boris: "Boris", trapezoidal: "ITO2" };

/** As the paper calls it. */
export const nameOf = (method: MethodName): string => METHOD_NAMES[method] ?? method.toUpperCase();

export const settingOf = ({ problem, value }: Case): string => `${problem.parameter} = ${value}`;

export const caseName = (which: Case): string => `Problem ${which.problem.number}, ${settingOf(which)}`;

export const bySav = ({ method }: Case): boolean => isSav(METHODS[method]);

/** In the order in which their keys first come. */
export function groupsOf<T>(items: readonly T[], key: (item: T) => unknown): T[][] {
  return [...new Set(items.map(key))].map((own) => items.filter((item) => key(item) === own));
}

export const methodsIn = (runs: readonly Case[]): MethodName[] => [...new Set(runs.map(({ method }) => method))];

/** The slope of log error against log h between the two shortest steps above rounding. NaN if they tell nothing. */
export function observedOrder(runs: readonly Pick<ErrorRun, "h" | "error">[]): number {
  const [fine, coarse] = runs.filter(({ error }) => error > TELLING_ERRORS[0]).sort((a, b) => a.h - b.h);
  if (!(coarse?.error < TELLING_ERRORS[1])) return Number.NaN;
  return Math.log(coarse.error / fine.error) / Math.log(coarse.h / fine.h);
}
