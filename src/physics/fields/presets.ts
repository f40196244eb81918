/** The analytic fields that have names. */
import { InputError } from "../../base/errors.js";
import { constant, dot, neg, ONE, POSITION, vector, ZERO } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import type { Quantity } from "../keys.js";
import { exactlyOne } from "../keys.js";
import type { Units } from "../units.js";
import type { FieldSpec } from "./keys.js";
import { loopField } from "./loop.js";
import { type FieldPart, localFrame } from "./part.js";

type Preset = Exclude<FieldSpec, { type: "formula" | "geqdsk" | "map" }>;

const [x, y, z] = POSITION;

/** mu0 m / (4 pi), which is the field on the equator times the radius cubed. */
function dipoleStrength(spec: Preset & { type: "dipole" }, units: Units, place: string): number {
  const key = exactlyOne(spec, ["moment", "B0"], place);
  if ((key === "B0") !== (spec.radius !== undefined)) {
    throw new InputError(
      place,
      "B0 and radius go together.",
      "Give the field B0 on the equator at radius, or the moment alone.",
    );
  }
  const given = units.value(spec[key] ?? 0, key === "B0" ? "magneticField" : "dipoleMoment", `${place}.${key}`);
  if (spec.radius === undefined) return (units.mu0 * given) / (4 * Math.PI);
  return given * units.positive(spec.radius, "length", `${place}.radius`) ** 3;
}

/** Concentric circular surfaces with a parabolic safety factor. For positive B0 and q the current runs along +phi. */
function tokamak(spec: Preset & { type: "tokamak" }, B0: number, R0: number, a: number, place: string): FieldPart {
  const { q0, q_edge: qa } = spec;
  if (a >= R0)
    throw new InputError(`${place}.minor_radius`, "The plasma reaches the z axis.", "Keep it below major_radius.");
  if (!(q0 * qa > 0))
    throw new InputError(place, "The safety factor passes through zero.", "Give q0 and q_edge one sign.");
  const { Bx, By, Bz, psiN } = define(
    { x, y, z, B0, R0, a, q0, qa },
    {
      R: "sqrt(x^2 + y^2)",
      r2: "((R - R0)^2 + z^2) / a^2",
      q: "q0 + (qa - q0) * r2",
      BR: "B0 * z / (q * R)",
      Bphi: "B0 * R0 / R",
      Bx: "(BR * x - Bphi * y) / R",
      By: "(BR * y + Bphi * x) / R",
      Bz: "-B0 * (R - R0) / (q * R)",
      psiN: qa === q0 ? "r2" : "log(q / q0) / log(qa / q0)",
    },
  );
  return { B: [Bx, By, Bz], flux: { psiN, core: ONE, R: [R0 - a, R0 + a], Z: [-a, a] } };
}

export function presetField(spec: Preset, units: Units, place: string): FieldPart {
  const tesla = (value: Quantity, key = "B0"): number => units.value(value, "magneticField", `${place}.${key}`);
  const metres = (value: Quantity, key: string): number => units.positive(value, "length", `${place}.${key}`);
  if (spec.type === "uniform") {
    const B = units.vector(spec.B, "magneticField", `${place}.B`);
    const E = units.vector(spec.E, "electricField", `${place}.E`);
    return { B: vector((k) => constant(B[k])), potential: neg(dot(E.map(constant), POSITION)) };
  }
  if (spec.type === "harris") {
    const { Bx } = define(
      { z, B0: tesla(spec.B0), L: metres(spec.thickness, "thickness") },
      { Bx: "B0 * tanh(z / L)" },
    );
    return { B: [Bx, constant(tesla(spec.guide, "guide")), constant(tesla(spec.normal, "normal"))] };
  }
  if (spec.type === "tokamak") {
    const [R0, a] = [metres(spec.major_radius, "major_radius"), metres(spec.minor_radius, "minor_radius")];
    return tokamak(spec, tesla(spec.B0), R0, a, place);
  }
  const { at, toGlobal } = localFrame(spec, units, place);
  switch (spec.type) {
    case "mirror": {
      const { Bx, By, Bz } = define(
        { ...at, B0: tesla(spec.B0), ratio: spec.ratio, k: (2 * Math.PI) / metres(spec.length, "length") },
        {
          ripple: "B0 * (ratio - 1) / 2",
          Bx: "-x / 2 * ripple * k * sin(k * z)",
          By: "-y / 2 * ripple * k * sin(k * z)",
          Bz: "B0 + ripple * (1 - cos(k * z))",
        },
      );
      return { B: toGlobal([Bx, By, Bz]) };
    }
    case "loop": {
      const current = units.value(spec.current, "current", `${place}.current`);
      return { B: toGlobal(loopField(at, metres(spec.radius, "radius"), (units.mu0 * current) / Math.PI)) };
    }
    case "dipole": {
      const { Bx, By, Bz } = define(
        { ...at, M: dipoleStrength(spec, units, place) },
        {
          r2: "x^2 + y^2 + z^2",
          f: "M * r2^-2.5",
          Bx: "3 * x * (z * f)",
          By: "3 * y * (z * f)",
          Bz: "(3 * z^2 - r2) * f",
        },
      );
      return { B: toGlobal([Bx, By, Bz]) };
    }
    case "penning": {
      const { potential } = define(
        { ...at, V0: units.value(spec.voltage, "voltage", `${place}.voltage`), d: metres(spec.size, "size") },
        { potential: "V0 * (z^2 - (x^2 + y^2) / 2) / (2 * d^2)" },
      );
      return { B: toGlobal([ZERO, ZERO, constant(tesla(spec.B0))]), potential };
    }
  }
}
