/** From a valid scenario to everything that a run needs. Whatever is wrong with the input shows here, before any output. */
import { InputError } from "../base/errors.js";
import { short, total } from "../base/numbers.js";
import { VERSION } from "../base/version.js";
import { Observer } from "../engines/cpu/observer.js";
import type { Pusher } from "../engines/cpu/pusher.js";
import { COLUMN, STATUS } from "../engines/layout.js";
import { counterCount } from "../engines/model.js";
import { extend, type Goal, lastStep, lengthBefore, type Schedule, timeAt } from "../engines/schedule.js";
import type { InputFile } from "../formats/input.js";
import type { OpenFile } from "../physics/fields/field.js";
import type { Quantity } from "../physics/keys.js";
import { METHODS } from "../physics/methods/methods.js";
import type { Model } from "../physics/model.js";
import type { StudySetting } from "../physics/motions/motion.js";
import { MOTIONS, pusherOf } from "../physics/motions/motions.js";
import { ofScaled, type Scales } from "../physics/scales.js";
import { openSource, type ParticleArrays, type Source } from "../physics/sources/source.js";
import { type About, FIXED_CAUSES, type InputHash } from "./about.js";
import { gyrationWarning, highestSpeed, speedWarning } from "./checks/cautions.js";
import { chooseStep } from "./checks/step/step-check.js";
import { type Subject, subjectOf } from "./checks/step/subject.js";
import { withSeed } from "./scenario/resolve.js";
import type { ResolvedScenario } from "./scenario/schema.js";
import { Clock } from "./setup/clock.js";
import { buildHistograms } from "./setup/histograms.js";
import { createLauncher } from "./setup/launch.js";
import { buildPlan, membersIn, type Plan } from "./setup/plan.js";
import { Quantities } from "./setup/quantities.js";
import { choosePilots, chooseScales, type Pilot } from "./setup/scales.js";
import { buildSection } from "./setup/section.js";
import { fieldFunction, loadSetting } from "./setup/setting.js";

/** Opens a file that the scenario names under the key `place`, and hashes it. */
export type OpenInput = (path: string, place: string) => Promise<{ file: InputFile; sha256: string }>;

/** A later end for a run, written like `[time]`. */
export interface Extension {
  readonly end?: Quantity;
  readonly steps?: number;
}

export interface StudyOptions {
  readonly open: OpenInput;
  readonly particles?: ParticleArrays;
  readonly extensions?: readonly Extension[];
  /** What `time.step = "auto"` came to when the run began. */
  readonly chosenStep?: number;
  /** Aborting it ends the search for such a step. */
  readonly signal?: AbortSignal;
  /** For a run that began with the constant term of its potential left in, as those of format 1 did. */
  readonly potentialAsWritten?: boolean;
}

export interface Study {
  readonly about: About;
  readonly setting: StudySetting;
  readonly model: Model;
  readonly scales: Scales;
  /** In scaled time. */
  readonly schedule: Schedule;
  readonly plan: Plan;
  /** The float64 reference, for the host's own work. */
  readonly pusher: Pusher;
  /** What the step check works on. */
  readonly subject: Subject;
  /** The initial rows of `count` particles from id `first` on. */
  launch(first: number, count: number): Float64Array;
  /** Their weights, if they have any. */
  weights(first: number, count: number): Float64Array | undefined;
  close(): void;
}

function buildModel(scenario: ResolvedScenario, setting: StudySetting, scales: Scales, source: Source): Model {
  const { units, dimension } = setting;
  const { method, precision, relax, c0 } = scenario.integrator;
  const system = setting.system(scales);
  const fixed =
    c0 === "auto" ? undefined : (units.value(c0, "energy", "integrator.c0") + (scales.energyZero ?? 0)) / scales.energy;
  if (fixed !== undefined && Math.abs(fixed) > 1e24) {
    throw new InputError("integrator.c0", "It is out of all proportion to the particles' energy.", 'Set c0 = "auto".');
  }
  return {
    dimension,
    system,
    method,
    sav: METHODS[method].sav,
    precision,
    relax,
    c0: fixed,
    weighted: source.weighted,
    histograms: [],
    typical: [],
  };
}

/** The physical x, v and energy of the active pilots, at the start and at some of the first `steps` steps. */
function survey(
  model: Model,
  scales: Scales,
  pilots: readonly Pilot[],
  schedule: Schedule,
  steps: number,
): Float64Array[] {
  const pusher = pusherOf(model);
  const { width, tail } = pusher;
  const observer = new Observer(pusher);
  const join = (key: "x" | "v"): Float64Array => Float64Array.from(pilots.flatMap((pilot) => [...pilot[key]]));
  const rows = createLauncher(pusher, model.system, scales)({ position: join("x"), velocity: join("v") });
  const points: Float64Array[] = [];
  const stride = Math.ceil(steps / 32) || 1;
  for (let step = 0; step <= steps; step += stride) {
    pusher.push(rows, schedule, Math.max(step - stride, 0), step);
    const view = observer.view(rows, pilots.length, lengthBefore(schedule, step));
    for (let at = 0; at < rows.length; at += width) {
      if (rows[at + tail + COLUMN.status] === STATUS.active) points.push(view.slice(at, at + tail + 1));
    }
  }
  return points;
}

/** What is known of a study before its step is. */
interface Groundwork {
  readonly scenario: ResolvedScenario;
  readonly setting: StudySetting;
  readonly source: Source;
  readonly pilots: readonly Pilot[];
  /** The highest among the pilots. */
  readonly gyrofrequency: number;
  scalesFor(step: number): Scales;
  readonly clock: Clock;
}

function layGroundwork(
  scenario: ResolvedScenario,
  setting: StudySetting,
  source: Source,
  { potentialAsWritten }: StudyOptions,
): Groundwork {
  const { units, field } = setting;
  const pilots = choosePilots(source);
  const fieldAt = field && fieldFunction(field);
  const felt = (key: "B" | "E"): number[] | undefined =>
    fieldAt &&
    pilots
      .map(({ x }) => fieldAt(x))
      .map((at) => (at.known ? Math.hypot(...at[key]) * Math.abs(units.charge / units.mass) : 0));
  const gyrofrequency = Math.max(0, ...(felt("B") ?? []).filter(Number.isFinite));
  const clock = new Clock(units, (2 * Math.PI) / gyrofrequency);
  const { energyZero } = setting;
  const zero = energyZero === 0 || potentialAsWritten ? {} : { energyZero };
  const scalesFor = (step: number): Scales => ({ ...chooseScales(pilots, units, step, felt("E")), ...zero });
  return { scenario, setting, source, pilots, gyrofrequency, scalesFor, clock };
}

/** An automatic step is searched for from this part of the run, or of a gyroperiod, down. */
const LONGEST_STEP = { ofRun: 1 / 100, ofGyroperiod: 1 / 20 } as const;

async function automaticStep(groundwork: Groundwork, signal?: AbortSignal): Promise<number> {
  const { scenario, setting, source, scalesFor, clock } = groundwork;
  const end = clock.read(scenario.time.end ?? 0, "time.end");
  if (end === 0) {
    const problem = '"auto" needs to know how long the run is, since errors add up along it.';
    throw new InputError("time.step", problem, "Give a time.end that is not zero, in place of any time.steps.");
  }
  const length = Math.min(LONGEST_STEP.ofRun * Math.abs(end), LONGEST_STEP.ofGyroperiod * clock.gyroperiod);
  const longest = Math.sign(end) * length;
  // A run that takes too many steps even of this length is refused here.
  extend([], longest, { end });
  const scales = scalesFor(longest);
  const model = buildModel(scenario, setting, scales, source);
  return chooseStep(subjectOf(setting, scales, source, model), longest, end, signal);
}

async function settleStep(groundwork: Groundwork, { chosenStep, signal }: StudyOptions): Promise<number> {
  const given = groundwork.scenario.time.step;
  if (given === "auto") return chosenStep ?? automaticStep(groundwork, signal);
  const step = groundwork.clock.read(given, "time.step");
  if (step === 0) throw new InputError("time.step", "It is zero.", "Give the length of a step.");
  return step;
}

function assemble(groundwork: Groundwork, step: number, inputs: InputHash[], extensions: readonly Extension[]): Study {
  const { scenario, setting, source, pilots, gyrofrequency, scalesFor, clock } = groundwork;
  const { units, field, dimension, walls, names } = setting;
  const scales = scalesFor(step);

  let schedule: Schedule = [];
  const ends = [scenario.time, ...extensions].map(({ steps, end = 0 }) => {
    const goal: Goal = steps === undefined ? { end: clock.read(end, "time.end") / scales.time } : { steps };
    schedule = extend(schedule, step / scales.time, goal);
    return lastStep(schedule);
  });

  const bare = buildModel(scenario, setting, scales, source);
  const stages = METHODS[bare.method].evaluations;
  const quantities = new Quantities(setting);
  let surveyed: Float64Array[] | undefined;
  const histograms = buildHistograms(scenario.diagnostics.histogram, {
    units,
    quantities,
    scaled: (expressions) => ofScaled(expressions, scales, dimension),
    survey: () =>
      (surveyed ??= survey(bare, scales, pilots, schedule, Math.min(ends[0], Math.ceil(3000 / (stages * dimension))))),
  });
  const { poincare } = scenario.diagnostics;
  const steps = lastStep(schedule);
  const model: Model = {
    ...bare,
    // Eight particles fill one vector of a software GPU, and a million particle-steps take less time than a compilation.
    small: source.count <= 8 || source.count * steps < 1e6,
    histograms: histograms.map((histogram) => histogram.model),
    section: poincare && buildSection(poincare, quantities, setting, scales),
    typical: survey(bare, scales, pilots, schedule, 0),
  };
  const counters = total(model.histograms.map(({ bins }) => counterCount(bins)));
  const plan = buildPlan(scenario.diagnostics, { clock, step, ends, count: source.count, dimension, stages, counters });

  const fastest = units.si ? highestSpeed(source, pilots) : 0;
  const gyroperiodNote = `A gyroperiod is taken as ${short(clock.gyroperiod)}${units.si ? " s" : ""}, the shortest among a sample of the initial positions.`;
  const stepNote = `The step was chosen automatically: ${short(step)}${units.si ? " s" : ""}.`;
  const about: About = {
    version: VERSION,
    scenario,
    inputs,
    names,
    mass: units.mass,
    charge: units.charge,
    count: source.count,
    weighted: source.weighted,
    onlyMagnetic: field?.potential.op === "const",
    step,
    steps,
    end: timeAt(schedule, steps) * scales.time,
    iterations: [...new Set([...plan.snapshots, steps])].map((at) => ({
      step: at,
      time: timeAt(schedule, at) * scales.time,
    })),
    causes: [...FIXED_CAUSES, ...walls.map(({ name }) => ({ name, status: "lost" as const }))],
    histograms: histograms.map(({ axes }) => axes),
    maxCrossings: plan.crossings,
    outlines: walls.flatMap(({ outline }) => (outline ? [outline] : [])),
    notes: [
      ...(field?.notes ?? []),
      ...source.notes,
      ...(clock.usedGyroperiod ? [gyroperiodNote] : []),
      ...(scenario.time.step === "auto" ? [stepNote] : []),
    ],
    warnings: [
      ...(field?.warnings ?? []),
      ...gyrationWarning(gyrofrequency * Math.abs(step), "where the particles start"),
      ...MOTIONS[model.system.motion].warnings(model, step / scales.time),
      ...speedWarning(fastest, "at the start"),
    ],
  };
  const pusher = pusherOf(model);
  const launcher = createLauncher(pusher, model.system, scales);
  const launch = (first: number, count: number): Float64Array => {
    const rows = launcher(source.read(first, count));
    for (const i of membersIn(plan.watched, first, count))
      rows[i * pusher.width + pusher.tail + COLUMN.crossings] = plan.crossings;
    return rows;
  };
  const weights: Study["weights"] = (first, count) => (source.weighted ? source.read(first, count).weight : undefined);
  const subject = subjectOf(setting, scales, source, bare);
  return {
    about,
    setting,
    model,
    scales,
    schedule,
    plan,
    pusher,
    subject,
    launch,
    weights,
    close: () => source.close?.(),
  };
}

export async function prepareStudy(scenario: ResolvedScenario, options: StudyOptions): Promise<Study> {
  const inputs: InputHash[] = [];
  const open: OpenFile = async (path, place) => {
    const { file, sha256 } = await options.open(path, place);
    inputs.push({ path, bytes: file.size, sha256 });
    return file;
  };
  const setting = await loadSetting(scenario, open);
  const source = await openSource(scenario.particles, setting, open, options.particles);
  try {
    const groundwork = layGroundwork(source.drawn ? withSeed(scenario) : scenario, setting, source, options);
    const step = await settleStep(groundwork, options);
    return assemble(groundwork, step, inputs, options.extensions ?? []);
  } catch (error) {
    source.close?.();
    throw error;
  }
}
