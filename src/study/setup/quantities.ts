/** What a histogram or a Poincare section can be of: expressions of x, v and the total energy, in the scenario's units. */
import { InputError } from "../../base/errors.js";
import { type Expr, input, ZERO } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { suggest } from "../../base/suggest.js";
import type { Dimension } from "../../base/units.js";
import type { Range } from "../../physics/fields/part.js";
import type { SourceSetting } from "../../physics/sources/source.js";

export interface NamedQuantity {
  readonly name: string;
  readonly value: Expr;
  readonly dimension: Dimension;
  /** The range that it has by nature. */
  readonly range?: Range;
  /** Whether a Poincare section can be set by it: it must change smoothly, and not with the gyrophase. */
  readonly sections: boolean;
}

type Traits = readonly [dimension: Dimension, sections: boolean, range?: Range];

const TRAITS: Readonly<Record<string, Traits>> = {
  x: ["length", true],
  y: ["length", true],
  z: ["length", true],
  R: ["length", true],
  phi: ["angle", true, [-Math.PI, Math.PI]],
  distance: ["length", true],
  vx: ["velocity", false],
  vy: ["velocity", false],
  vz: ["velocity", false],
  speed: ["velocity", false],
  v_parallel: ["velocity", true],
  v_perp: ["velocity", false],
  pitch: ["none", true, [-1, 1]],
  energy: ["energy", false],
  total_energy: ["energy", false],
  mu: ["magneticMoment", false],
  B: ["magneticField", true],
  psi_n: ["none", true, [0, 1.2]],
};

function quantitiesOf({ field, units, names }: SourceSetting): NamedQuantity[] {
  const variables = [...names.position, ...names.velocity, "total_energy"];
  if (!field) {
    const last = variables.length - 1;
    return variables.map((name, k) => ({ name, value: input(k), dimension: "none", sections: k < last }));
  }
  const [Bx, By, Bz] = field.B;
  const magnetized = field.B.some((component) => component.op !== "const" || component.value !== 0);
  const given = { ...Object.fromEntries(variables.map((name, k) => [name, input(k)])), Bx, By, Bz, m: units.mass };
  const values: Record<string, Expr | undefined> = define(given, {
    R: "hypot(x, y)",
    phi: "atan2(y, x)",
    distance: "sqrt(x^2 + y^2 + z^2)",
    speed: "sqrt(vx^2 + vy^2 + vz^2)",
    energy: "m / 2 * (vx^2 + vy^2 + vz^2)",
    ...(magnetized && {
      B: "sqrt(Bx^2 + By^2 + Bz^2)",
      v_parallel: "(vx * Bx + vy * By + vz * Bz) / B",
      v_perp: "sqrt((vy * Bz - vz * By)^2 + (vz * Bx - vx * Bz)^2 + (vx * By - vy * Bx)^2) / B",
      pitch: "min(max(v_parallel / speed, -1), 1)",
      mu: "m / 2 * v_perp^2 / B",
    }),
  } as Record<string, string>);
  values.psi_n = field.flux?.psiN;
  return Object.entries(TRAITS)
    .filter(([name]) => values[name])
    .map(([name, [dimension, sections, range]]) => ({ name, value: values[name] ?? ZERO, dimension, sections, range }));
}

export class Quantities {
  readonly all: readonly NamedQuantity[];

  constructor(setting: SourceSetting) {
    this.all = quantitiesOf(setting);
  }

  find(name: string, place: string): NamedQuantity {
    const found = this.all.find((quantity) => quantity.name === name);
    if (found) return found;
    const names = this.all.map((quantity) => quantity.name);
    if (!Object.hasOwn(TRAITS, name))
      throw new InputError(place, `There is no quantity "${name}".`, suggest(name, names));
    throw new InputError(place, `This scenario's fields do not define ${name}.`, `Use one of: ${names.join(", ")}.`);
  }
}
