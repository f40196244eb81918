import { InputError } from "../../../base/errors.js";
import { toPointFunction } from "../../../base/expr/javascript.js";
import { toProgram } from "../../../base/expr/program.js";
import { describedVariant, quantity } from "../../keys.js";
import type { Oscillator } from "../../motions/oscillator/oscillator.js";
import type { Law, VelocityKind } from "../laws.js";

const keys = describedVariant("shell", "Oscillators of one total energy, with momenta of random direction.", {
  energy: quantity.describe("The value of the Hamiltonian. A position that it cannot reach is drawn again."),
});

const MOST_POSITIONS = 10_000;
const MOST_ITERATIONS = 50;

/** As a function of q1..qd, p1..pd. */
function hamiltonian(oscillator: Oscillator): (state: Float64Array) => number {
  const { dimension, modes, stiffness, mobility, potential } = oscillator;
  const V = toPointFunction(toProgram([potential]));
  /** The amplitude of mode j in the vector that starts at `state[at]`. */
  const amplitude = (state: Float64Array, at: number, j: number): number =>
    modes ? modes.reduce((sum, row, i) => sum + row[j] * state[at + i], 0) : state[at + j];
  return (state) => {
    let H = V(state)[0];
    for (let j = 0; j < dimension; j++) {
      H += (stiffness[j] * amplitude(state, 0, j) ** 2 + mobility[j] * amplitude(state, dimension, j) ** 2) / 2;
    }
    return H;
  };
}

/** The p^2 at which `excess` vanishes, if any. The secant rule finds it at once when the energy is quadratic in p. */
function squaredMomentum(excess: (squared: number) => number, energy: number): number | undefined {
  let previous = 0;
  let previousExcess = excess(0);
  if (!(previousExcess <= 0)) return undefined;
  const tolerance = 1e-14 * (Math.abs(energy) + Math.abs(previousExcess));
  let guess = 1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const guessExcess = excess(guess);
    if (Math.abs(guessExcess) <= tolerance) return guess;
    const next = guess - (guessExcess * (guess - previous)) / (guessExcess - previousExcess);
    previous = guess;
    previousExcess = guessExcess;
    guess = Math.max(0, next);
  }
  return undefined;
}

/** Draws positions until one is within reach of the energy, then stretches a momentum of random direction to meet it. */
function shellLaw(oscillator: Oscillator, energy: number, positions: Law, place: string): Law {
  const d = oscillator.dimension;
  const H = hamiltonian(oscillator);
  const state = new Float64Array(2 * d);
  return (random, out, position) => {
    random.direction(out, 1);
    const excess = (squared: number): number => {
      state.set(position);
      for (let k = 0; k < d; k++) state[d + k] = Math.sqrt(squared) * out[k];
      return H(state) - energy;
    };
    for (let tries = 0; tries < MOST_POSITIONS; tries++) {
      const squared = squaredMomentum(excess, energy);
      if (squared !== undefined) {
        for (let k = 0; k < d; k++) out[k] *= Math.sqrt(squared);
        return;
      }
      positions(random, position, position);
    }
    const cure = "Raise it, or draw the positions from where the potential is lower.";
    throw new InputError(`${place}.energy`, "No momentum gives this energy at the positions drawn.", cure);
  };
}

export const shell: VelocityKind<typeof keys> = {
  keys,
  build(spec, { oscillator, units, positions, place }) {
    if (!oscillator) throw new InputError(place, '"shell" is for oscillators.', 'Use "isotropic" with an energy.');
    const energy = units.value(spec.energy, "energy", `${place}.energy`);
    return { draw: shellLaw(oscillator, energy, positions, place) };
  },
};
