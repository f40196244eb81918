/** One of the paper's claims, with what was measured. */
import type { MethodName } from "../../physics/methods/methods.js";
import { groupsOf, methodsIn, nameOf } from "./analysis.js";
import type { Case } from "./problems.js";

export type Verdict = "holds" | "holds for the modified energy only" | "holds in part" | "does not hold";

export interface Evidence {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Finding {
  readonly claim: string;
  readonly verdict: Verdict;
  /** The figures that the verdict rests on, and the test that they were put to. */
  readonly measured: string;
  readonly evidence: Evidence;
}

/** `outcomes` say for each case whether the claim is true of it. */
export function verdictOf(outcomes: readonly boolean[]): Verdict {
  if (!outcomes.includes(true)) return "does not hold";
  return outcomes.includes(false) ? "holds in part" : "holds";
}

/** How many are true, as in "3 of 9". */
export const countOf = (outcomes: readonly boolean[]): string =>
  `${outcomes.filter(Boolean).length} of ${outcomes.length}`;

/** A row for each label, and a column for each method. */
export function methodTable<T extends Case>(
  runs: readonly T[],
  label: (run: T) => string,
  cell: (runs: T[]) => string,
): Evidence {
  const methods = methodsIn(runs);
  const cellOf = (row: T[], method: MethodName): string => cell(row.filter((run) => run.method === method));
  return {
    head: ["", ...methods.map(nameOf)],
    rows: groupsOf(runs, label).map((row) => [label(row[0]), ...methods.map((method) => cellOf(row, method))]),
  };
}
