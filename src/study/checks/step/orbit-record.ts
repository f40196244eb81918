/** What a trial has seen of one particle: the size of its reference orbit, and how far the run's step strays from it. */
import type { Yardstick } from "./separation.js";

/** Below this share of the distance from the origin, a difference is rounding. */
const ROUNDING = 1e-9;
/** The size and speed of an orbit that stays at the origin. */
const AT_REST = 1e-100;
/** An orbit's width along an axis is taken as at least this share of its size. */
const LEAST_WIDTH = 0.1;
/** Errors beside a reflecting face are averaged over at least this many intervals. */
const LEAST_BOUNCES = 4;

/** The largest errors of position and velocity, or their sums. */
interface Errors {
  position: number;
  velocity: number;
}

/** When a particle stopped, if it did. */
export interface Fate {
  stopped: boolean;
  time: number;
}

export class OrbitRecord implements Yardstick {
  /** The diagonal of the box that holds the reference orbit so far, and its root-mean-square speed. */
  length = AT_REST;
  speed = AT_REST;
  /** Intervals over which the two steps were compared. */
  intervals = 0;
  /** The time at which the velocity strayed most in one interval. */
  worstTime = 0;
  /** The run's step made it fail where the reference went on. */
  blewUp = false;
  readonly fate: Fate = { stopped: false, time: 0 };
  readonly referenceFate: Fate = { stopped: false, time: 0 };

  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly lastVelocity: Float64Array;
  private visits = 0;
  private speedsSquared = 0;
  private velocityChanges = 0;
  private readonly largest: Errors = { position: 0, velocity: 0 };
  private readonly besideFaces = { position: 0, velocity: 0, intervals: 0 };
  private readonly energy = { error: 0, peakKinetic: 0, lowestPotential: Infinity, highestPotential: -Infinity };

  constructor(
    readonly id: number,
    private readonly dimension: number,
  ) {
    this.low = new Float64Array(dimension).fill(Infinity);
    this.high = new Float64Array(dimension).fill(-Infinity);
    this.lastVelocity = new Float64Array(dimension);
  }

  /** Takes in a state of the reference: x then v, from index `at`. */
  visit(states: Float64Array, at: number): void {
    const { dimension: d, low, high, lastVelocity } = this;
    let diagonal = 0;
    let distance = 0;
    let change = 0;
    for (let k = 0; k < d; k++) {
      const x = states[at + k];
      const v = states[at + d + k];
      low[k] = Math.min(low[k], x);
      high[k] = Math.max(high[k], x);
      diagonal += (high[k] - low[k]) ** 2;
      distance += x * x;
      change += (v - lastVelocity[k]) ** 2;
      lastVelocity[k] = v;
      this.speedsSquared += v * v;
    }
    this.velocityChanges += Math.sqrt(change);
    const least = Math.max(ROUNDING * Math.sqrt(distance), AT_REST);
    this.length = Math.max(Math.sqrt(diagonal), least);
    this.speed = Math.max(Math.sqrt(this.speedsSquared / ++this.visits), least);
  }

  /** The orbit's width along one axis, so that a slow drift is not lost beside a fast motion along another. */
  width(axis: number): number {
    return Math.max(this.high[axis] - this.low[axis], LEAST_WIDTH * this.length);
  }

  /** Roughly, the radians through which the velocity has turned. */
  get turning(): number {
    return this.velocityChanges / this.speed;
  }

  /** A grazing bounce magnifies any error, so intervals that may hold a bounce count by their mean and not their worst. */
  noteInterval(position: number, velocity: number, time: number, besideFace: boolean): void {
    const { largest, besideFaces } = this;
    this.intervals++;
    if (besideFace) {
      besideFaces.position += position;
      besideFaces.velocity += velocity;
      besideFaces.intervals++;
      return;
    }
    if (velocity > largest.velocity) this.worstTime = time;
    largest.position = Math.max(largest.position, position);
    largest.velocity = Math.max(largest.velocity, velocity);
  }

  /** The largest error made within one interval. That of the position is relative to `path`, if this is the shorter. */
  localError(path: number): number {
    if (this.blewUp) return 1;
    const worst = (key: keyof Errors): number =>
      Math.max(this.largest[key], this.besideFaces[key] / Math.max(this.besideFaces.intervals, LEAST_BOUNCES));
    return Math.max(worst("position") / Math.min(this.length, path), worst("velocity") / this.speed);
  }

  noteEnergy(error: number, kinetic: number, potential: number): void {
    const { energy } = this;
    if (!Number.isFinite(error)) return;
    energy.error = Math.max(energy.error, Math.abs(error));
    energy.peakKinetic = Math.max(energy.peakKinetic, kinetic);
    energy.lowestPotential = Math.min(energy.lowestPotential, potential);
    energy.highestPotential = Math.max(energy.highestPotential, potential);
  }

  /** Relative to the energy that changes form along the orbit, which does not depend on the zero of the potential. */
  get energyError(): number {
    const { error, peakKinetic, lowestPotential, highestPotential } = this.energy;
    const rounding = ROUNDING * Math.abs(highestPotential);
    // An oscillator may have a part of its kinetic energy written into its potential, hence the speed.
    const size = Math.max(peakKinetic, this.speed ** 2 / 2, highestPotential - lowestPotential, rounding);
    return error > 0 ? error / size : 0;
  }
}
