/** The Poincare section from the scenario's `[diagnostics.poincare]`. */
import { InputError } from "../../base/errors.js";
import { constant, type Expr, ONE, POSITION, sub } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { toProgram } from "../../base/expr/program.js";
import type { SectionModel } from "../../engines/model.js";
import type { StudySetting } from "../../physics/motions/motion.js";
import type { Scales } from "../../physics/scales.js";
import type { DiagnosticsSpec } from "../scenario/schema.js";
import type { Quantities } from "./quantities.js";

const PLACE = "diagnostics.poincare";

/** An angle jumps at pi, so its section is one half of a plane. */
function halfPlane(angle: number): Expr[] {
  const [x, y] = POSITION;
  const { across, along } = define(
    { x, y, angle },
    { across: "y * cos(angle) - x * sin(angle)", along: "x * cos(angle) + y * sin(angle)" },
  );
  return [across, along];
}

export function buildSection(
  spec: NonNullable<DiagnosticsSpec["poincare"]>,
  quantities: Quantities,
  setting: StudySetting,
  scales: Scales,
): SectionModel {
  const quantity = quantities.find(spec.coordinate, `${PLACE}.coordinate`);
  if (!quantity.sections) {
    const fitting = quantities.all.filter(({ sections }) => sections).map(({ name }) => name);
    throw new InputError(
      `${PLACE}.coordinate`,
      `${quantity.name} cannot define a section.`,
      `Use one of: ${fitting.join(", ")}.`,
    );
  }
  const value = setting.units.value(spec.value, quantity.dimension, `${PLACE}.value`);
  const sides = quantity.name === "phi" ? halfPlane(value) : [sub(quantity.value, constant(value)), ONE];
  return {
    program: toProgram(setting.ofRow(sides, scales)),
    rising: spec.direction !== "falling",
    falling: spec.direction !== "rising",
  };
}
