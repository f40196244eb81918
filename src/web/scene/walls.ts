/** A scenario's boundaries as wire frames. */
import { wallDrawings } from "../../physics/walls/boundaries.js";
import type { Study } from "../../study/study.js";
import type { Box, Guide } from "./curves.js";

/** One frame for each wall. An endless one ends where the motion does. */
export function wallFrames({ about, setting }: Study, motion: Box): Guide[][] {
  return wallDrawings(about.scenario.boundary, setting.units, about.outlines).map((wall) =>
    wall.wires(motion).map((wire): Guide => ({ kind: "wall", ...wire })),
  );
}
