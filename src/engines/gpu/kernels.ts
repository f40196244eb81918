/** Assembles the WGSL of one model from the files in shaders/ and its compiled formulas. */
import arithmetic from "../../../shaders/arithmetic.wgsl";
import auxiliary from "../../../shaders/auxiliary.wgsl";
import boundaries from "../../../shaders/boundaries.wgsl";
import functions from "../../../shaders/functions.wgsl";
import lists from "../../../shaders/lists.wgsl";
import observe from "../../../shaders/observe.wgsl";
import oscillator from "../../../shaders/oscillator.wgsl";
import oscillatorState from "../../../shaders/oscillator-state.wgsl";
import particle from "../../../shaders/particle.wgsl";
import push from "../../../shaders/push.wgsl";
import rotation from "../../../shaders/rotation.wgsl";
import state from "../../../shaders/state.wgsl";
import subflows from "../../../shaders/subflows.wgsl";
import view from "../../../shaders/view.wgsl";
import { balance } from "../../base/expr/balance.js";
import { ONE } from "../../base/expr/graph.js";
import { outputIsZero, type Program, toProgram } from "../../base/expr/program.js";
import { floatLiteral, toWgsl } from "../../base/expr/wgsl.js";
import { clamp, tabulate, total } from "../../base/numbers.js";
import { isSav, METHODS, type Method } from "../../physics/methods/methods.js";
import type { AdapterName } from "../engine.js";
import { baseExcess, counterCount, type Model, type OscillatorSystem, type ParticleSystem } from "../model.js";
import { BASE_GROWTH, C0_FLOOR, LARGEST } from "../rows.js";
import { lowPlanes } from "../state.js";
import { TABLE_LOOKUPS, Tables } from "./tables.js";
import { fill, unroll, type Values } from "./template.js";

export interface Kernels {
  /** One module, with the entry points push, observe, compact and gather. */
  readonly code: string;
  readonly tables: Tables;
  /** Particles that one invocation of push carries. */
  readonly lanes: number;
  /** An upper bound on the turns of all loops, for one step of one invocation or one observed particle. */
  readonly loopTurns: number;
}

/** Writes a program as the WGSL function `name`, which gives its `value` and whether that is `defined`. */
type Define = (name: string, program: Program, of: "position" | "inputs", type: string) => string;

function definer(model: Model, tables: Tables): Define {
  return (name, program, of, type) => {
    const inputs = tabulate(2 * model.dimension + 1, (k) => `at[${k}]`);
    const { body, outputs } = toWgsl(balance(program, model.typical), inputs, tables.call);
    return `struct Of_${name} { value: ${type}, defined: bool }
fn ${name}(at: ${of === "position" ? "vec3f" : "Inputs"}) -> Of_${name} {
  ${body}
  return Of_${name}(${type}(${outputs.join(", ")}), margin > 0.0);
}`;
  };
}

/** Planes after a state's own that shaders/oscillator-state.wgsl works in, if the dimension is too large for registers. */
export const scratchPlanes = ({ dimension }: Model): number =>
  dimension > 4 ? lowPlanes(dimension) + 4 * dimension : 0;

/** The calls that make one step of all lanes. */
function stepOf(method: Method): string[] {
  const call = (subflow: string, length: string): string => `${subflow}(\n      &p$k, ${length}, &trouble$k,\n    );`;
  if (method.kind === "exponential") return ["exponentialStep(&p$k, &trouble$k);"];
  if (method.kind !== "splitting") return [call("borisStep", "h")];
  return method.stages.flatMap(({ magnetic, electric }, stage) => [
    call("magneticSubflow", stage === 0 ? "lead$k" : `${floatLiteral(magnetic)} * h`),
    call("electricSubflow", `${floatLiteral(electric)} * h`),
  ]);
}

function particleParts(system: ParticleSystem, common: Values, define: Define): string[] {
  const vanish = (program: Program, outputs: number[]): boolean => outputs.every((k) => outputIsZero(program, k));
  const bounded = (value: number): string => floatLiteral(Math.max(-1e30, Math.min(value, 1e30)));
  const folds = system.folds.map(({ axis, low, high, action }) => {
    const unit = tabulate(3, (k) => (k === axis ? "1.0" : "0.0"));
    const faces = [low, high, high - low].map(bounded).join(", ");
    return `${action === "periodic" ? "periodic" : "reflecting"}(p, vec3f(${unit}), ${faces}, trouble);`;
  });
  const values = {
    ...common,
    magnetic: !vanish(system.magnetic, [0, 1, 2]),
    axial: vanish(system.magnetic, [0, 1]),
    electric: !vanish(system.electric, [0, 1, 2, 3]),
    periodic: system.folds.some(({ action }) => action === "periodic"),
    folds: folds.join("\n  "),
  };
  return [
    define("magneticField", system.magnetic, "position", "vec3f"),
    define("electricField", system.electric, "position", "vec4f"),
    define("potential", system.potential, "position", "f32"),
    define("clearance", system.clearance ?? toProgram([ONE]), "position", "f32"),
    ...[particle, rotation, subflows, boundaries].map((source) => fill(source, values)),
  ];
}

function oscillatorParts(system: OscillatorSystem, dimension: number, common: Values, define: Define): string[] {
  const { instructions, outputs } = system.gradient;
  const rowTimesGiven = tabulate(dimension, (j) => `entry(row + ${j >> 2}u)[${j & 3}] * given${j}`).join(" + ");
  const values = {
    ...common,
    rowTimesGiven,
    coupled: system.modes !== undefined,
    dependsOnMomentum: system.dependsOnMomentum,
  };
  return [
    // V goes last, so that each derivative has the index of its coordinate.
    define("gradient", { instructions, outputs: [...outputs.slice(1), outputs[0]] }, "inputs", "Inputs"),
    ...[oscillatorState, oscillator].map((source) => unroll(fill(source, values), "$j", dimension)),
  ];
}

function observeParts(model: Model, common: Values, define: Define): string[] {
  const sizes = model.histograms.map(({ bins }) => counterCount(bins));
  const records = model.histograms.map(({ bins: [nx, ny = 0] }, k) => {
    const place = `let place${k} = histogram${k}(seen.inputs);`;
    return `${place} record(${total(sizes.slice(0, k))}u, vec2u(${nx}, ${ny}), place${k}.value, place${k}.defined, weight);`;
  });
  return [
    ...model.histograms.map(({ program }, k) => define(`histogram${k}`, program, "inputs", "vec2f")),
    fill(observe, { ...common, histograms: records.join("\n    ") }),
  ];
}

/** The arithmetic and the elementary functions, which need only `zeroBits`. */
export function numberParts(mixed: boolean): string[] {
  const widths = [
    { n: "", Float: "f32", Bits: "u32" },
    { n: 2, Float: "vec2f", Bits: "vec2u" },
    { n: 3, Float: "vec3f", Bits: "vec3u" },
  ];
  return [...widths.map((width) => fill(arithmetic, { ...width, mixed })), functions];
}

/**
 * llvmpipe waits on each result, unless an invocation has independent work to overlap. More lanes pay while a step is
 * short. A real GPU has other invocations to turn to and needs its registers, and SwiftShader would only spill more.
 */
function lanesFor({ system, section, precision }: Model, stages: number, tables: Tables, adapter: AdapterName): number {
  if (adapter.name !== "llvmpipe" || system.kind !== "particles" || section || !tables.empty) return 1;
  const operations = stages * (system.magnetic.instructions.length + system.electric.instructions.length);
  const [room, most] = precision === "single" ? [800, 6] : [300, 2];
  return clamp(Math.floor(room / operations), 1, most);
}

export function assembleKernels(model: Model, adapter: AdapterName): Kernels {
  const { system, dimension, section } = model;
  const method: Method = METHODS[model.method];
  const tables = new Tables(system.kind === "oscillator" ? system.modes : undefined);
  const define = definer(model, tables);
  const excess = baseExcess(model);
  const common = {
    dimension,
    inRegisters: scratchPlanes(model) === 0,
    mixed: model.precision === "mixed",
    sav: isSav(method),
    relax: model.relax,
    weighted: model.weighted,
    automatic: model.c0 === undefined,
    c0: floatLiteral(model.c0 ?? 0),
    c0Floor: floatLiteral(C0_FLOOR),
    baseGrowth: floatLiteral(BASE_GROWTH),
    baseExcess: [excess, excess - Math.fround(excess)].map(floatLiteral).join(", "),
    largest: floatLiteral(LARGEST),
    lead: floatLiteral(method.kind === "splitting" ? method.stages[0].magnetic : 0),
    closing: floatLiteral(method.kind === "splitting" ? method.closing : 0),
    stages: stepOf(method).join("\n    "),
    section: section !== undefined,
    rising: section?.rising ?? false,
    falling: section?.falling ?? false,
  };
  const parts = [
    ...numberParts(common.mixed),
    TABLE_LOOKUPS,
    ...[state, view, auxiliary, lists].map((source) => fill(source, common)),
    ...(system.kind === "particles"
      ? particleParts(system, common, define)
      : oscillatorParts(system, dimension, common, define)),
    ...(section ? [define("section", section.program, "inputs", "vec2f")] : []),
    ...observeParts(model, common, define),
  ];
  const lanes = lanesFor(model, method.kind === "splitting" ? method.stages.length : 1, tables, adapter);
  const loopTurns =
    2 +
    lanes * tables.turns +
    (system.kind === "oscillator" ? 24 * (dimension + 1) : 8) +
    (section ? 6 * dimension + 12 : 0);
  return { code: unroll([...parts, fill(push, common)].join("\n"), "$k", lanes), tables, lanes, loopTurns };
}
