import { components, describedVariant, spread } from "../../keys.js";
import { gaussianLaw, type PositionKind, vectorAt } from "../laws.js";

const keys = describedVariant("gaussian", "Each coordinate is normally distributed, independently of the others.", {
  center: components.optional().describe("The mean position, in m. The origin if left out."),
  sigma: spread.describe("The standard deviation, in m: one for all coordinates, or one for each."),
});

export const gaussian: PositionKind<typeof keys> = {
  keys,
  build: (spec, setting) =>
    gaussianLaw(vectorAt(spec, "center", setting), vectorAt(spec, "sigma", setting), setting.place),
};
