/** Oscillators of one total energy. */
import { InputError } from "../../base/errors.js";
import { toPointFunction } from "../../base/expr/javascript.js";
import { toProgram } from "../../base/expr/program.js";
import type { Oscillator } from "../motions/oscillator/oscillator.js";
import type { Law } from "./laws.js";

function hamiltonian({
  dimension: d,
  modes,
  stiffness,
  mobility,
  potential,
}: Oscillator): (state: Float64Array) => number {
  const V = toPointFunction(toProgram([potential]));
  const modal = (state: Float64Array, at: number, j: number): number =>
    modes ? modes.reduce((sum, row, i) => sum + row[j] * state[at + i], 0) : state[at + j];
  return (state) =>
    stiffness.reduce(
      (H, k, j) => H + (k * modal(state, 0, j) ** 2 + mobility[j] * modal(state, d, j) ** 2) / 2,
      V(state)[0],
    );
}

/** Draws positions until one is within reach of the energy, then stretches a momentum of random direction to meet it. */
export function shellLaw(oscillator: Oscillator, energy: number, positions: Law): Law {
  const d = oscillator.dimension;
  const H = hamiltonian(oscillator);
  const state = new Float64Array(2 * d);
  return (random, out, position) => {
    random.direction(out, 1);
    const excess = (squared: number): number => {
      for (let k = 0; k < d; k++) [state[k], state[d + k]] = [position[k], Math.sqrt(squared) * out[k]];
      return H(state) - energy;
    };
    for (let tries = 0; tries < 10_000; tries++, positions(random, position, position)) {
      let [a, b, fa] = [0, 1, excess(0)];
      const tolerance = 1e-14 * (Math.abs(energy) + Math.abs(fa));
      // The secant rule in p^2, which is exact at once when the energy is quadratic in p.
      for (let round = 0, reachable = fa <= 0; reachable && round < 50; round++) {
        const fb = excess(b);
        if (Math.abs(fb) <= tolerance) return out.set(state.subarray(d));
        [a, fa, b] = [b, fb, Math.max(0, b - (fb * (b - a)) / (fb - fa))];
      }
    }
    const cure = "Raise it, or draw the positions from where the potential is lower.";
    throw new InputError("particles.velocity.energy", "No momentum gives this energy at the positions drawn.", cure);
  };
}
