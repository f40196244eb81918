/** The laws of position. Each is uniform in volume, but for the Gaussian. */
import { InputError } from "../../base/errors.js";
import { toPointFunction } from "../../base/expr/javascript.js";
import { toProgram } from "../../base/expr/program.js";
import { frameAlong } from "../../base/frame.js";
import type { Flux, Range } from "../fields/part.js";
import type { Quantity } from "../keys.js";
import type { PositionSpec } from "./keys.js";
import { boxLaw, componentsOf, fieldFor, fixedLaw, gaussianLaw, type Law, onCircle, type Setting } from "./laws.js";

const PLACE = "particles.position";
const SEARCH_CELLS = 256;

/** Rejection from those cells of a search grid that the shell of flux can touch, so that a thin shell is quick too. */
function fluxLaw(flux: Flux, [low, high]: readonly number[]): Law {
  const evaluate = toPointFunction(toProgram([flux.psiN, flux.core]));
  const point = new Float64Array(3);
  const along = ([start, end]: Range, cell: number): number => start + ((end - start) * cell) / SEARCH_CELLS;
  const at = (i: number, j: number): Float64Array => {
    point[0] = along(flux.R, i);
    point[2] = along(flux.Z, j);
    return evaluate(point);
  };
  const cells: [number, number][] = [];
  for (let j = 0; j < SEARCH_CELLS; j++) {
    for (let i = 0; i < SEARCH_CELLS; i++) {
      const corners = [at(i, j)[0], at(i + 1, j)[0], at(i, j + 1)[0], at(i + 1, j + 1)[0]];
      const [least, most] = [Math.min(...corners), Math.max(...corners)];
      const margin = most - least + 1e-4;
      if (least - margin <= high && most + margin >= low) cells.push([i, j]);
    }
  }
  const frame = frameAlong([0, 0, 1], PLACE);
  return (random, out) => {
    for (let tries = 0; high > low && cells.length > 0 && tries < 1e6; tries++) {
      const [i, j] = cells[Math.floor(random.uniform() * cells.length)];
      const [psiN, core] = at(i + random.uniform(), j + random.uniform());
      if (core === 0 || Math.max(psiN, 0) < low || !(psiN <= high) || random.uniform() * flux.R[1] > point[0]) continue;
      onCircle(random, frame, [0, 0, 0], point[0], point[2], out);
      return;
    }
    throw new InputError(
      `${PLACE}.range`,
      "No volume lies in this range of flux.",
      "Give a wider one, such as [0.5, 0.6].",
    );
  };
}

function torusLaw(R0: number, a: number, center: readonly number[], axis: readonly number[]): Law {
  if (a > R0)
    throw new InputError(`${PLACE}.minor_radius`, "The torus overlaps itself.", "Keep it within major_radius.");
  const frame = frameAlong(axis, `${PLACE}.axis`);
  return (random, out) => {
    for (;;) {
      const u = a * (2 * random.uniform() - 1);
      const z = a * (2 * random.uniform() - 1);
      if (u * u + z * z > a * a || random.uniform() * (R0 + a) > R0 + u) continue;
      onCircle(random, frame, center, R0 + u, z, out);
      return;
    }
  };
}

export function positionLaw(spec: PositionSpec, setting: Setting): Law {
  const vector = (given: Quantity | Quantity[] | undefined, key: string): number[] =>
    componentsOf(given, "length", setting, `${PLACE}.${key}`);
  const size = (given: Quantity, key: string): number => setting.units.nonNegative(given, "length", `${PLACE}.${key}`);
  if (spec.type === "point") return fixedLaw(vector(spec.at, "at"));
  if (spec.type === "box") return boxLaw(vector(spec.min, "min"), vector(spec.max, "max"), PLACE);
  if (spec.type === "gaussian") return gaussianLaw(vector(spec.center, "center"), vector(spec.sigma, "sigma"), PLACE);
  if (spec.type === "sphere") {
    const [center, radius] = [vector(spec.center, "center"), size(spec.radius, "radius")];
    return (random, out) => {
      random.direction(out, radius * random.uniform() ** (1 / out.length));
      for (let k = 0; k < out.length; k++) out[k] += center[k];
    };
  }
  const { flux } = fieldFor(spec.type, setting, PLACE);
  if (spec.type === "flux") {
    if (flux) return fluxLaw(flux, spec.range);
    throw new InputError(PLACE, "No field has flux surfaces.", 'Add one of type "geqdsk" or "tokamak".');
  }
  const center = vector(spec.center, "center");
  if (spec.type === "torus") {
    return torusLaw(
      size(spec.major_radius, "major_radius"),
      size(spec.minor_radius, "minor_radius"),
      center,
      spec.axis,
    );
  }
  const [radius, length] = [size(spec.radius, "radius"), size(spec.length, "length")];
  const frame = frameAlong(spec.axis, `${PLACE}.axis`);
  return (random, out) =>
    onCircle(random, frame, center, radius * Math.sqrt(random.uniform()), length * (random.uniform() - 0.5), out);
}
