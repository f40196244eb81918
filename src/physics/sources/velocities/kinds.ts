/** The laws of `particles.velocity`. A new one is a file in this folder and a line in this list. */
import type * as z from "zod";
import { keysOfKinds, kindOf } from "../../kind.js";
import type { Law, Setting, VelocityLaw } from "../laws.js";
import { beam } from "./beam.js";
import { box } from "./box.js";
import { fixed } from "./fixed.js";
import { gaussian } from "./gaussian.js";
import { isotropic } from "./isotropic.js";
import { kappa } from "./kappa.js";
import { maxwellian } from "./maxwellian.js";
import { shell } from "./shell.js";

const VELOCITY_KINDS = [
  // In the order of the manual.
  fixed,
  box,
  gaussian,
  isotropic,
  maxwellian,
  kappa,
  beam,
  shell,
];

export const velocityKeys = keysOfKinds(VELOCITY_KINDS);

export function velocityLaw(spec: z.output<typeof velocityKeys>, setting: Setting, positions: Law): VelocityLaw {
  const kind = kindOf(VELOCITY_KINDS, spec);
  return kind.build(spec, { ...setting, place: "particles.velocity", drawing: "velocity", positions });
}
