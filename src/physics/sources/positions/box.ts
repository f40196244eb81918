import { components, describedVariant } from "../../keys.js";
import { boxLaw, type PositionKind, vectorAt } from "../laws.js";

const keys = describedVariant("box", "Uniform in a box whose faces are along the axes.", {
  min: components.describe("The lowest value of each coordinate, in m."),
  max: components.describe("The highest value of each coordinate, in m. It may equal the lowest."),
});

export const box: PositionKind<typeof keys> = {
  keys,
  build: (spec, setting) => boxLaw(vectorAt(spec, "min", setting), vectorAt(spec, "max", setting), setting.place),
};
