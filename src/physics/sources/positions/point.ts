import { components, describedVariant } from "../../keys.js";
import { fixedLaw, type PositionKind, vectorAt } from "../laws.js";

const keys = describedVariant("point", "Every particle starts at one point.", {
  at: components.describe("The point, in m."),
});

export const point: PositionKind<typeof keys> = {
  keys,
  build: (spec, setting) => fixedLaw(vectorAt(spec, "at", setting)),
};
