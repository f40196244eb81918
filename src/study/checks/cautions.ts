/** The limits of the physics and of the step, as seen at the start of a run or along it. */
import { InputError } from "../../base/errors.js";
import { short } from "../../base/numbers.js";
import { CONSTANTS } from "../../base/units.js";
import type { Source } from "../../physics/sources/source.js";
import type { Pilot } from "../setup/scales.js";

const { c } = CONSTANTS;
const FEWEST_STEPS_PER_TURN = 10;

export function gyrationWarning(radiansPerStep: number, where: string): string[] {
  const steps = (2 * Math.PI) / radiansPerStep;
  if (!(steps < 0.999 * FEWEST_STEPS_PER_TURN)) return [];
  return [
    `The step does not resolve the gyration: a turn takes only ${short(steps)} steps ${where}. ` +
      'Orbits and drifts may be wrong although energy is conserved. Shorten it, as with time.step = "1/20 gyroperiod".',
  ];
}

export function speedWarning(speed: number, when: string): string[] {
  if (!(speed > 0.1 * c)) return [];
  const harm =
    speed < c
      ? `the fastest orbits are off by about ${short(100 * (1 / Math.sqrt(1 - (speed / c) ** 2) - 1))}%`
      : "such orbits mean nothing";
  return [`Particles reach ${short(speed / c)} c ${when}. The equations are non-relativistic, so ${harm}.`];
}

/** The highest initial speed, which must be below c. Every particle is looked at, unless no draw can come near 0.1 c. */
export function highestSpeed(source: Source, pilots: readonly Pilot[]): number {
  const typical = Math.max(...pilots.map(({ v }) => Math.hypot(...v)));
  if (source.drawn && !source.longTail && typical < 0.02 * c) return typical;
  let highest = 0;
  for (let first = 0; first < source.count; first += 65536) {
    const { velocity: v } = source.read(first, Math.min(65536, source.count - first));
    for (let k = 0; k < v.length; k += 3) {
      highest = Math.max(highest, Math.sqrt(v[k] * v[k] + v[k + 1] * v[k + 1] + v[k + 2] * v[k + 2]));
      if (highest < c) continue;
      const problem = `Particle ${first + k / 3} has the speed ${short(highest / c)} c.`;
      throw new InputError(
        source.drawn ? "particles.velocity" : "particles",
        problem,
        "The equations are non-relativistic: check the units, or lower the energy.",
      );
    }
  }
  return highest;
}
