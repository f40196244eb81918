import { constant, type Expr, POSITION, scale, sub, sum, type Vector, vector } from "../../base/expr/graph.js";
import { frameAlong } from "../../base/frame.js";
import type { Point } from "../../base/polygon.js";
import type { Quantity } from "../keys.js";
import type { Units } from "../units.js";

export type Range = readonly [number, number];

/** Nested flux surfaces around the z axis. */
export interface Flux {
  /** 0 on the magnetic axis and 1 on the plasma's boundary. */
  readonly psiN: Expr;
  /** Zero where `psiN` is below 1 outside the plasma, as in the private flux region. */
  readonly core: Expr;
  /** A rectangle that holds the plasma. */
  readonly R: Range;
  readonly Z: Range;
}

/** One `[[field]]`, as expressions of the position in the scenario's units. */
export interface FieldPart {
  readonly B?: Vector;
  readonly potential?: Expr;
  /** Negative where the field is not known. */
  readonly domain?: Expr;
  readonly flux?: Flux;
  readonly limiter?: readonly Point[];
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}

/** Coordinates about a centre, with z along an axis. */
export interface LocalFrame {
  readonly at: { x: Expr; y: Expr; z: Expr };
  /** A vector's components along the scenario's axes, from those along the local ones. */
  toGlobal(components: readonly Expr[]): Vector;
}

export function localFrame(spec: { center: Quantity[]; axis?: number[] }, units: Units, place: string): LocalFrame {
  const center = units.vector(spec.center, "length", `${place}.center`);
  const frame = frameAlong(spec.axis ?? [0, 0, 1], `${place}.axis`);
  const offset = POSITION.map((x, k) => sub(x, constant(center[k])));
  const [x, y, z] = frame.map((unit) => sum(offset.map((xk, k) => scale(unit[k], xk))));
  return { at: { x, y, z }, toGlobal: (local) => vector((k) => sum(local.map((a, j) => scale(frame[j][k], a)))) };
}
