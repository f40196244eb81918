/** Trajectories. Copies of the chosen particles make a small batch of their own, and so take the very same steps. */
import { indexAfter } from "../../base/numbers.js";
import type { Batch, Engine } from "../../engines/engine.js";
import type { Leg } from "../../engines/schedule.js";
import { rowsOf, type State, subState } from "../../engines/state.js";
import { membersIn } from "../setup/plan.js";
import type { Study } from "../study.js";
import type { Settler } from "./settle.js";

export class Tracer {
  private constructor(
    private readonly study: Study,
    private readonly settler: Settler,
    private readonly batch: Batch,
    private readonly ids: readonly number[],
    /** The points of the states that it started from. */
    readonly start: Float64Array,
  ) {}

  /** Undefined if no particle of the state, whose ids start at `first`, is traced. */
  static async create(
    study: Study,
    settler: Settler,
    engine: Engine,
    state: State,
    first: number,
  ): Promise<Tracer | undefined> {
    const members = membersIn(study.plan.traced, first, state.count);
    if (members.length === 0) return undefined;
    const copies = subState(state, members, true);
    const ids = members.map((index) => first + index);
    const batch = await engine.load(copies);
    return new Tracer(study, settler, batch, ids, settler.points(rowsOf(copies), ids));
  }

  /** Follows from one step to another of a leg, and gives the points that fall due on the way. */
  async follow(leg: Leg, from: number, to: number): Promise<Float64Array> {
    const { tracePoints } = this.study.plan;
    const due = tracePoints.slice(indexAfter(tracePoints, from), indexAfter(tracePoints, to));
    const states = await this.batch.trace(leg, from, due.at(-1) === to ? due : [...due, to]);
    const rows = new Float64Array(due.length * states[0].length);
    for (const k of due.keys()) rows.set(states[k], k * states[k].length);
    return this.settler.points(
      rows,
      due.flatMap(() => this.ids),
    );
  }

  dispose(): void {
    this.batch.dispose();
  }
}
