/** What can be shown of a study: its views, its colourings, and the guides that give them context. */
import { tabulate } from "../../base/numbers.js";
import { constant, type Expr, scale, sub, ZERO } from "../../expr/graph.js";
import { toPointFunction } from "../../expr/javascript.js";
import { toProgram } from "../../expr/program.js";
import type { Range } from "../../fields/part.js";
import { type NamedQuantity, Quantities } from "../../study/quantities.js";
import type { Study } from "../../study/study.js";
import { displayOf, roundStep, spoken } from "../shared/display.js";
import type { ColouringInfo, ViewInfo } from "../shared/protocol.js";
import { type Box, type Guide, ring } from "./curves.js";
import { fieldLines, fluxSurfaces } from "./field-lines.js";
import { type Phase, rangeOf, rangeOver, type Survey, surveyOf, widened } from "./survey.js";
import { wallFrames } from "./walls.js";

export interface View {
  readonly info: ViewInfo;
  /** A phase's three coordinates in the scene, as expressions and as a function whose result is reused. */
  readonly coordinates: readonly Expr[];
  place(phase: Phase): Float64Array;
}

export interface Colouring {
  readonly info: ColouringInfo;
  /** From 0 to 1 along the colour bar. */
  readonly shade: Expr;
}

export interface Scene {
  readonly views: readonly View[];
  readonly colourings: readonly Colouring[];
  readonly guides: readonly Guide[];
  readonly survey: Survey;
}

const lengthOf = ([low, high]: Range): number => high - low;

function boxAround(points: readonly ArrayLike<number>[]): Box {
  return tabulate(3, (k) => rangeOf(points.map((point) => point[k])));
}

/** The box that holds the motion and the walls near it, with the guides in it. */
function space(study: Study, { start, all }: Survey): { box: Box; guides: Guide[] } {
  const flux = study.setting.field?.flux;
  // In these fields particles drift round the z axis, further than the survey follows them.
  const aroundZ = study.about.scenario.field.some(
    (spec) => spec.type === "dipole" && spec.axis[0] === 0 && spec.axis[1] === 0 && spec.center.every((x) => x === 0),
  );
  const reach = rangeOf(all.map(([x, y]) => Math.hypot(x, y)))[1];
  const rims = flux ? flux.Z.flatMap((z) => ring([flux.R[1], z])) : aroundZ ? ring([reach, all[0]?.[2] ?? 0]) : [];
  const motion = boxAround([...all, ...rims]);
  const size = Math.max(...motion.map(lengthOf));
  const frames = wallFrames(
    study,
    motion.map((range) => widened(range, size / 8)),
  );
  // A far wall would shrink the motion to a dot.
  const near = frames
    .map((frame) => frame.flatMap((guide) => guide.points))
    .filter((points) => Math.max(...boxAround(points).map(lengthOf)) < 12 * size);
  const box = boxAround([...all, ...rims, ...near.flat()]).map((range) => widened(range, size / 8));
  const lines = flux ? fluxSurfaces(flux) : fieldLines(study.setting, start, box, aroundZ);
  return { box, guides: [...frames.flat(), ...lines] };
}

/** Axes of lengths share one scale. Any others are each stretched to fill the box. */
function viewOf(name: string, quantities: readonly NamedQuantity[], ranges: Box, si: boolean): View {
  const longest = Math.max(...ranges.map(lengthOf));
  const size = Math.max(...ranges.flat().map(Math.abs));
  const axes = quantities.map((quantity, k) => {
    const { label, worth } = displayOf(quantity.name, quantity.dimension, size, si);
    const half = quantity.dimension === "length" ? lengthOf(ranges[k]) / longest : 1;
    return { label, low: ranges[k][0] / worth, high: ranges[k][1] / worth, half };
  });
  const coordinates = tabulate(3, (k) => {
    if (k >= axes.length) return ZERO;
    const [low, high] = ranges[k];
    return scale((2 * axes[k].half) / (high - low), sub(quantities[k].value, constant((low + high) / 2)));
  });
  return { info: { name, axes }, coordinates, place: toPointFunction(toProgram(coordinates)) };
}

function colouringOf(quantity: NamedQuantity, points: readonly Phase[], si: boolean): Colouring & { flat: boolean } {
  const [least, most] = rangeOver(quantity.value, points);
  const size = Math.max(-least, most);
  const { label, worth } = displayOf(quantity.name, quantity.dimension, size, si);
  const diverging = quantity.name === "pitch" || /^p\d/.test(quantity.name);
  // Stretching a conserved quantity over the whole bar would show rounding errors as structure.
  const flat = most - least < 0.02 * size || size === 0;
  const span: Range = flat ? widened([least, most], 0.2 * size) : [least, most];
  const [from, to] = diverging && size > 0 ? [-size, size] : span;
  const step = roundStep((to - from) / worth, 10);
  const [low, high] = [Math.floor(from / worth / step + 0.01) * step, Math.ceil(to / worth / step - 0.01) * step];
  return {
    info: { name: spoken(quantity.name), label, low, high, ramp: diverging ? "diverging" : "sequential" },
    shade: scale(1 / (worth * (high - low)), sub(quantity.value, constant(worth * low))),
    flat,
  };
}

const BY_STATUS: Colouring = {
  info: { name: "status", label: "status", low: 0, high: 1, ramp: "status" },
  shade: ZERO,
};

export function sceneOf(study: Study): Scene {
  const { setting } = study;
  const { si } = setting.units;
  const survey = surveyOf(study);
  const quantities = new Quantities(setting);
  const pick = (names: readonly string[]): NamedQuantity[] =>
    names.flatMap((name) => quantities.all.find((quantity) => quantity.name === name) ?? []);
  const around = (name: string, names: readonly string[], points: readonly Phase[]): View => {
    const ranges = pick(names).map(({ value }) => rangeOver(value, points));
    const least = setting.field ? Math.max(...ranges.map(lengthOf)) / 8 : 0;
    return viewOf(
      name,
      pick(names),
      ranges.map((range) => widened(range, least)),
      si,
    );
  };
  const colourings = (names: readonly string[]): Colouring[] => [
    ...pick(names)
      .map((quantity) => colouringOf(quantity, survey.all, si))
      .sort((a, b) => Number(a.flat) - Number(b.flat)),
    BY_STATUS,
  ];

  if (!setting.field) {
    const d = setting.dimension;
    const far = `q${Math.floor(d / 2) + 1}`;
    const names = [
      ...(d > 1
        ? [
            ["q1", far, "p1"],
            ["q1", far],
          ]
        : []),
      ["q1", "p1"],
    ];
    const views = names.map((axes) => around(axes.length === 3 ? "3D" : axes.join(", "), axes, survey.all));
    return { views, colourings: colourings(["total_energy", `p${d}`]), guides: [], survey };
  }

  const { box, guides } = space(study, survey);
  // A long, thin device lies on its side, as the window does.
  const lying = lengthOf(box[2]) > 1.4 * Math.max(lengthOf(box[0]), lengthOf(box[1]));
  const order = lying ? [2, 0, 1] : [0, 1, 2];
  const along = (name: string, axes: readonly number[]): View =>
    viewOf(
      name,
      pick(axes.map((k) => "xyz"[k])),
      axes.map((k) => box[k]),
      si,
    );
  const inBox = guides
    .flatMap(({ points, only }) => (only === "solid" ? [] : points))
    .filter((point) => box.every(([low, high], k) => point[k] >= low && point[k] <= high));
  const meridional = [...survey.all, ...inBox.map((point) => Float64Array.from(point))];
  const views = [
    along("3D", order),
    around("R, z", lying ? ["z", "R"] : ["R", "z"], meridional),
    along("x, y", [0, 1]),
  ];
  const electric = setting.field.potential.op !== "const";
  const names = [...(electric ? ["energy", "pitch"] : ["pitch", "energy"]), "mu", "B", "psi_n"];
  return { views, colourings: colourings(names), guides, survey };
}
