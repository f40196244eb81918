/** What can be measured of a charged particle. */
import { type Expr, input, isZero } from "../../../base/expr/graph.js";
import { define } from "../../../base/expr/parse.js";
import type { Field } from "../../fields/field.js";
import type { NamedQuantity } from "../motion.js";

const TRAITS: Readonly<Record<string, Omit<NamedQuantity, "name" | "value">>> = {
  x: { dimension: "length", sections: true },
  y: { dimension: "length", sections: true },
  z: { dimension: "length", sections: true },
  R: { dimension: "length", sections: true },
  phi: { dimension: "angle", sections: true, range: [-Math.PI, Math.PI] },
  distance: { dimension: "length", sections: true },
  vx: { dimension: "velocity", sections: false },
  vy: { dimension: "velocity", sections: false },
  vz: { dimension: "velocity", sections: false },
  speed: { dimension: "velocity", sections: false },
  v_parallel: { dimension: "velocity", sections: true },
  v_perp: { dimension: "velocity", sections: false },
  pitch: { dimension: "none", sections: true, range: [-1, 1] },
  energy: { dimension: "energy", sections: false },
  total_energy: { dimension: "energy", sections: false },
  mu: { dimension: "magneticMoment", sections: false },
  B: { dimension: "magneticField", sections: true },
  psi_n: { dimension: "none", sections: true, range: [0, 1.2] },
};

const INPUTS = ["x", "y", "z", "vx", "vy", "vz", "total_energy"];

const IN_ANY_FIELD = {
  R: "hypot(x, y)",
  phi: "atan2(y, x)",
  distance: "sqrt(x^2 + y^2 + z^2)",
  speed: "sqrt(vx^2 + vy^2 + vz^2)",
  energy: "m / 2 * (vx^2 + vy^2 + vz^2)",
};

const IN_A_MAGNETIC_FIELD = {
  B: "sqrt(Bx^2 + By^2 + Bz^2)",
  v_parallel: "(vx * Bx + vy * By + vz * Bz) / B",
  v_perp: "sqrt((vy * Bz - vz * By)^2 + (vz * Bx - vx * Bz)^2 + (vx * By - vy * Bx)^2) / B",
  pitch: "min(max(v_parallel / speed, -1), 1)",
  mu: "m / 2 * v_perp^2 / B",
};

export function orbitQuantities(field: Field, mass: number): { defined: NamedQuantity[]; lacking: string[] } {
  const [Bx, By, Bz] = field.B;
  const given = { ...Object.fromEntries(INPUTS.map((name, k) => [name, input(k)])), Bx, By, Bz, m: mass };
  const formulas = field.B.every(isZero) ? IN_ANY_FIELD : { ...IN_ANY_FIELD, ...IN_A_MAGNETIC_FIELD };
  const values: Record<string, Expr | undefined> = { ...define(given, formulas), psi_n: field.flux?.psiN };
  const defined = Object.entries(TRAITS).flatMap(([name, traits]) => {
    const value = values[name];
    return value ? [{ name, value, ...traits }] : [];
  });
  return { defined, lacking: Object.keys(TRAITS).filter((name) => !values[name]) };
}
