/** The laws of velocity. */
import { InputError } from "../../base/errors.js";
import { toPointFunction } from "../../base/expr/javascript.js";
import { toProgram } from "../../base/expr/program.js";
import { type Frame, frameAlong } from "../../base/frame.js";
import { short } from "../../base/numbers.js";
import type { Quantity } from "../keys.js";
import { exactlyOne } from "../keys.js";
import type { VelocitySpec } from "./keys.js";
import { boxLaw, componentsOf, fieldFor, fixedLaw, gaussianLaw, type Law, onCircle, type Setting } from "./laws.js";

const PLACE = "particles.velocity";

/** The frame along B at a position. */
function magneticFrame(type: string, setting: Setting): (position: Float64Array) => Frame {
  const field = toPointFunction(toProgram(fieldFor(type, setting, PLACE).B));
  return (position) => {
    const B = field(position);
    if (Math.hypot(B[0], B[1], B[2]) > 0) return frameAlong(B, PLACE);
    const problem = `These velocities are set about B, which has no direction at (${[...position].map(short).join(", ")}).`;
    throw new InputError(PLACE, problem, "Start the particles elsewhere, or use a law that needs no B.");
  };
}

function speedOf(spec: { speed?: Quantity; energy?: Quantity }, { units }: Setting): number {
  const key = exactlyOne(spec, ["speed", "energy"], PLACE);
  const value = units.nonNegative(spec[key] ?? 0, key === "speed" ? "velocity" : "energy", `${PLACE}.${key}`);
  return key === "speed" ? value : Math.sqrt((2 * value) / units.mass);
}

/** sqrt(kT / m), the deviation of each component. */
function thermalSpeed(temperature: Quantity, key: string, { units }: Setting): number {
  return Math.sqrt(units.nonNegative(temperature, "temperature", `${PLACE}.${key}`) / units.mass);
}

function maxwellianLaw(spec: VelocitySpec & { type: "maxwellian" }, drift: number[], setting: Setting): Law {
  const { temperature, parallel, perpendicular } = spec;
  if (temperature !== undefined && parallel === undefined && perpendicular === undefined) {
    const sigma = thermalSpeed(temperature, "temperature", setting);
    return gaussianLaw(
      drift,
      drift.map(() => sigma),
      PLACE,
    );
  }
  if (temperature !== undefined || parallel === undefined || perpendicular === undefined) {
    throw new InputError(
      PLACE,
      "The temperature is not given once.",
      "Give temperature, or both parallel and perpendicular.",
    );
  }
  const [along, across] = [
    thermalSpeed(parallel, "parallel", setting),
    thermalSpeed(perpendicular, "perpendicular", setting),
  ];
  const frameAt = magneticFrame("parallel", setting);
  return (random, out, position) =>
    onCircle(
      random,
      frameAt(position),
      drift,
      across * Math.sqrt(-2 * Math.log(random.uniform())),
      along * random.normal(),
      out,
    );
}

function beamLaw(spec: VelocitySpec & { type: "beam" }, setting: Setting): Law {
  fieldFor(spec.type, setting, PLACE);
  if (spec.pitch === undefined && !spec.direction) {
    throw new InputError(PLACE, "The beam has no direction.", "Give its pitch, v_parallel / v, or its direction.");
  }
  const speed = speedOf(spec, setting);
  const [first, last = first] = [spec.pitch ?? 1].flat();
  const fixed = spec.direction && frameAlong(spec.direction, `${PLACE}.direction`);
  const frameAt = fixed ? (): Frame => fixed : magneticFrame(spec.type, setting);
  return (random, out, position) => {
    const pitch = first + (last - first) * random.uniform();
    onCircle(random, frameAt(position), [0, 0, 0], speed * Math.sqrt(1 - pitch * pitch), speed * pitch, out);
  };
}

export function velocityLaw(spec: Exclude<VelocitySpec, { type: "shell" }>, setting: Setting): Law {
  const vector = (given: Quantity | Quantity[] | undefined, key: string): number[] =>
    componentsOf(given, "velocity", setting, `${PLACE}.${key}`);
  switch (spec.type) {
    case "fixed":
      return fixedLaw(vector(spec.value, "value"));
    case "box":
      return boxLaw(vector(spec.min, "min"), vector(spec.max, "max"), PLACE);
    case "gaussian":
      return gaussianLaw(vector(spec.center, "center"), vector(spec.sigma, "sigma"), PLACE);
    case "isotropic": {
      const speed = speedOf(spec, setting);
      return (random, out) => random.direction(out, speed);
    }
    case "maxwellian":
      return maxwellianLaw(spec, vector(spec.drift, "drift"), setting);
    case "beam":
      return beamLaw(spec, setting);
    case "kappa": {
      // Student's t with 2 kappa - 1 degrees of freedom, scaled so that each component has the variance kT / m.
      const [drift, sigma] = [vector(spec.drift, "drift"), thermalSpeed(spec.temperature, "temperature", setting)];
      return (random, out) => {
        const width = sigma * Math.sqrt((spec.kappa - 1.5) / random.gamma(spec.kappa - 0.5));
        for (let k = 0; k < out.length; k++) out[k] = drift[k] + width * random.normal();
      };
    }
  }
}
