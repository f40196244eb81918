/** A scenario's boundaries as wire frames. */
import { frameAlong } from "../../base/frame.js";
import { tabulate } from "../../base/numbers.js";
import type { Point } from "../../base/polygon.js";
import type { Units } from "../../physics/units.js";
import type { BoundarySpec } from "../../physics/walls/keys.js";
import type { Study } from "../../study/study.js";
import { type Box, type Guide, placed, revolved } from "./curves.js";

/** The edges of each face that is not at infinity. It ends where the motion does. */
function boxFrame(spec: BoundarySpec & { type: "box" }, units: Units, motion: Box): Guide[] {
  const faces = tabulate(3, (k) => [spec.min[k], spec.max[k]].map((bound) => units.bound(bound, "length", "")));
  const ends = faces.map((pair, k) => pair.map((face, side) => (Number.isFinite(face) ? face : motion[k][side])));
  return tabulate(12, (edge): Guide[] => {
    const [along, first, second] = tabulate(3, (k) => ((edge >> 2) + k) % 3);
    const sides = { [first]: edge & 1, [second]: (edge >> 1) & 1 };
    if (![first, second].some((k) => Number.isFinite(faces[k][sides[k]]))) return [];
    const points = [0, 1].map((end) => tabulate(3, (k) => ends[k][k === along ? end : sides[k]]));
    return [{ kind: "wall", points, only: "cartesian" }];
  }).flat();
}

function roundFrame(spec: BoundarySpec & { type: "sphere" | "cylinder" }, units: Units, motion: Box): Guide[] {
  const radius = units.value(spec.radius, "length", "");
  const center = units.vector(spec.center, "length", "");
  if (spec.type === "sphere") {
    const meridian = tabulate(
      37,
      (k): Point => [radius * Math.sin((Math.PI * k) / 36), radius * Math.cos((Math.PI * k) / 36)],
    );
    const parallels = meridian.filter((_, k) => k % 6 === 0);
    return placed(revolved(meridian, 12, parallels), center, frameAlong([0, 0, 1], ""));
  }
  const frame = frameAlong(spec.axis, "");
  const reach = (side: number): number =>
    motion.reduce((sum, range, k) => sum + frame[2][k] * (range[frame[2][k] < 0 ? 1 - side : side] - center[k]), 0);
  const half = spec.length === undefined ? undefined : units.value(spec.length, "length", "") / 2;
  const [low, high] = half === undefined ? [reach(0), reach(1)] : [-half, half];
  const side = tabulate(5, (k): Point => [radius, low + ((high - low) * k) / 4]);
  const caps = (half === undefined ? [] : [low, high]).map(
    (z): Guide => ({ kind: "wall", points: [0, radius].map((R) => [R, 0, z]), only: "meridional" }),
  );
  return placed([...revolved(side, 4, side), ...caps], center, frame);
}

function outlineFrame(outline: readonly Point[]): Guide[] {
  const extreme = (k: number, sign: number): Point => outline.reduce((a, b) => (sign * b[k] > sign * a[k] ? b : a));
  const rings = [extreme(0, 1), extreme(0, -1), extreme(1, 1), extreme(1, -1)];
  return revolved([...outline, outline[0]], outline.length > 1000 ? 2 : 12, rings);
}

/** One frame for each wall. */
export function wallFrames({ about, setting }: Study, motion: Box): Guide[][] {
  const solids = about.scenario.boundary.flatMap((spec) => {
    if (spec.type === "box") return [boxFrame(spec, setting.units, motion)];
    return spec.type === "sphere" || spec.type === "cylinder" ? [roundFrame(spec, setting.units, motion)] : [];
  });
  return [...solids, ...about.outlines.map(outlineFrame)];
}
