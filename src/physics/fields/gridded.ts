/** Field maps and equilibria as expressions that look up their splines. */

import {
  add,
  binary,
  constant,
  type Expr,
  least,
  lookup,
  POSITION,
  scale,
  sub,
  type Vector,
  vector,
} from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import type { Table } from "../../base/expr/table.js";
import { fitSpline } from "../../base/spline.js";
import type { FieldMap } from "../../formats/maps/field-map.js";
import type { Equilibrium } from "./equilibrium.js";
import type { FieldPart, Range } from "./part.js";

interface Axis {
  readonly min: number;
  readonly step: number;
  readonly nodes: number;
  readonly periodic?: boolean;
}

const [x, y, z] = POSITION;
const extent = ({ min, step, nodes }: Axis): Range => [min, min + step * (nodes - 1)];
const onGrid = (value: Expr, { min, step }: Axis): Expr => scale(1 / step, sub(value, constant(min)));

/** R and 1/R, which stay finite on the axis through an offset far below the grid's step. */
function radius({ step }: Axis): { R: Expr; inverseR: Expr } {
  const { R, inverseR } = define(
    { x, y, offset: (1e-9 * step) ** 2 },
    { inverseR: "1 / sqrt(x^2 + y^2 + offset)", R: "(x^2 + y^2) * inverseR" },
  );
  return { R, inverseR };
}

/** The toroidal angle, in the period that is centred on the grid. */
function angle(axis: Axis): Expr {
  const period = axis.periodic ? axis.step * axis.nodes : 2 * Math.PI;
  const start = axis.periodic ? axis.min : (extent(axis)[0] + extent(axis)[1]) / 2 - Math.PI;
  const phi = binary("atan2", y, x);
  return define({ phi, period, start }, { wrapped: "phi - period * floor((phi - start) / period)" }).wrapped;
}

function fromCylindrical([BR, Bphi, BZ]: Vector, inverseR: Expr): Vector {
  const { Bx, By } = define(
    { x, y, BR, Bphi, inverseR },
    { Bx: "(BR * x - Bphi * y) * inverseR", By: "(BR * y + Bphi * x) * inverseR" },
  );
  return [Bx, By, BZ];
}

/** Negative off the grid. Its slack of a few float32 roundings lets a wall or a periodic box lie right on the edge. */
function domainOf(coordinates: readonly Expr[], axes: readonly Axis[]): Expr {
  return least(
    axes.flatMap((axis, k) => {
      const [low, high] = extent(axis);
      const slack = 1e-6 * Math.max(-low, high);
      return axis.periodic
        ? []
        : [add(coordinates[k], constant(slack - low)), sub(constant(high + slack), coordinates[k])];
    }),
  );
}

export function mapField({ grid, axes, B, potential, notes }: FieldMap): FieldPart {
  const { R, inverseR } = radius(axes[0]);
  const coordinates = grid === "cartesian" ? POSITION : grid === "rz" ? [R, z] : [R, angle(axes[1]), z];
  const at = coordinates.map((value, k) => onGrid(value, axes[k]));
  const [nodes, periodic] = [axes.map((axis) => axis.nodes), axes.map((axis) => axis.periodic)];
  const fit = (values?: Float64Array): ReturnType<typeof fitSpline> =>
    fitSpline(values ?? new Float64Array(nodes.reduce((a, b) => a * b)), nodes, periodic);
  const table: Table | undefined = B && { kind: "vector", splines: [fit(B[0]), fit(B[1]), fit(B[2])] };
  const components = table && vector((k) => (B?.[k] ? lookup(table, k, at) : constant(0)));
  return {
    B: components && (grid === "cartesian" ? components : fromCylindrical(components, inverseR)),
    potential: potential && lookup({ kind: "scalar", spline: fit(potential) }, 0, at),
    domain: domainOf(coordinates, axes),
    notes,
  };
}

export function equilibriumField(equilibrium: Equilibrium): FieldPart {
  const { psiAxis, psiBoundary, limiter, notes, warnings } = equilibrium;
  const { R, inverseR } = radius(equilibrium.R);
  const at = [onGrid(R, equilibrium.R), onGrid(z, equilibrium.Z)];
  const psi: Table = { kind: "scalar", spline: equilibrium.psi };
  const [nR, nZ] = equilibrium.psi.cells;
  const core = lookup({ kind: "cells", cells: [nR, nZ], values: equilibrium.core }, 0, at);
  const { psiN, surface } = define(
    { psi: lookup(psi, 0, at), psiAxis, psiBoundary, core },
    { psiN: "(psi - psiAxis) / (psiBoundary - psiAxis)", surface: "min(max(psiN, 1 - core), 1)" },
  );
  const F = lookup({ kind: "scalar", spline: equilibrium.F }, 0, [scale(equilibrium.F.cells[0], surface)]);
  const { BR, Bphi, BZ } = define(
    {
      psi_u: lookup(psi, 1, at),
      psi_v: lookup(psi, 2, at),
      dR: equilibrium.R.step,
      dZ: equilibrium.Z.step,
      F,
      inverseR,
    },
    { BR: "-psi_v / dZ * inverseR", Bphi: "F * inverseR", BZ: "psi_u / dR * inverseR" },
  );
  return {
    B: fromCylindrical([BR, Bphi, BZ], inverseR),
    domain: domainOf([R, z], [equilibrium.R, equilibrium.Z]),
    flux: { psiN, core, R: extent(equilibrium.R), Z: extent(equilibrium.Z) },
    limiter,
    notes,
    warnings,
  };
}
