/** One orbit of a problem on the float64 CPU engine, without the run loop round it. */
import { Energies } from "../../engines/cpu/energy.js";
import { COLUMN, STATUS } from "../../engines/layout.js";
import type { Leg } from "../../engines/schedule.js";
import { resolveScenario } from "../../study/scenario/resolve.js";
import { prepareStudy, type Study } from "../../study/study.js";
import { type Case, LONG_STEP } from "./problems.js";

export function studyOf({ problem, value, method }: Case): Promise<Study> {
  const { scenario } = problem.system(value);
  const resolved = resolveScenario({
    ...scenario,
    integrator: { ...scenario.integrator, method },
    time: { step: LONG_STEP, steps: 0 },
    diagnostics: { histogram: [] },
  });
  return prepareStudy(resolved, { open: (path) => Promise.reject(new Error(`No problem reads a file: ${path}`)) });
}

/** How far an orbit came. */
export interface RunStatus {
  readonly steps: number;
  /** Steps whose fixed-point iteration did not converge. */
  readonly unconverged: number;
  /** It stopped early, as its state overflowed or was no longer defined. */
  readonly failed: boolean;
}

export class Orbit {
  private readonly row: Float64Array;
  private readonly leg: Leg;
  private readonly energies: Energies;

  /** At the problem's initial state, to be taken in steps of `h`. */
  constructor(
    private readonly study: Study,
    h: number,
  ) {
    this.row = study.launch(0, 1);
    this.leg = { first: 0, last: Infinity, h: h / study.scales.time, previous: 0, start: 0, end: Infinity };
    this.energies = new Energies(study.pusher);
  }

  private entry(column: number): number {
    return this.row[this.study.pusher.tail + column];
  }

  /** Gives whether the orbit goes on. */
  advance(steps: number): boolean {
    const from = this.entry(COLUMN.step);
    this.study.pusher.pushBlock(this.row, 0, this.leg, from, from + steps);
    return this.entry(COLUMN.status) === STATUS.active;
  }

  status(): RunStatus {
    const failed = this.entry(COLUMN.status) !== STATUS.active;
    return { steps: this.entry(COLUMN.step), unconverged: this.entry(COLUMN.unconverged), failed };
  }

  /** The paper's |H - H0| / |H0|. A method with no auxiliary variable has only the physical energy, and gives it twice. */
  energyErrors(): { modified: number; physical: number } {
    const start = this.entry(COLUMN.energy0);
    const { modified, physical } = this.energies;
    this.energies.measure(this.row, 1);
    return { modified: Math.abs((modified[0] - start) / start), physical: Math.abs((physical[0] - start) / start) };
  }

  /** Position, then velocity. */
  state(): Float64Array {
    const { pusher, scales, model } = this.study;
    const physical = this.row.slice();
    const lastStep = this.entry(COLUMN.step) > 0 ? this.leg.h : 0;
    pusher.dynamics.synchronize(physical, 1, Float64Array.of(lastStep));
    pusher.dynamics.toPhysical(physical, 1);
    const position = physical.slice(0, model.dimension).map((x) => x * scales.length);
    const velocity = physical.slice(model.dimension, pusher.tail).map((v) => v * scales.speed);
    return Float64Array.of(...position, ...velocity);
  }
}
