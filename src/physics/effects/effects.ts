/** The list of effects, in the order in which they act. */
import type { OrbitModel } from "../motions/full-orbit/forces.js";
import type { Effect } from "./effect.js";
import { periodic } from "./periodic.js";
import { relax } from "./relax.js";

const EFFECTS: readonly Effect[] = [periodic, relax];

export const effectsIn = (model: OrbitModel): Effect[] => EFFECTS.filter((effect) => effect.isIn(model));
