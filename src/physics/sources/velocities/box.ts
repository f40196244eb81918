import { components, describedVariant } from "../../keys.js";
import { boxLaw, type VelocityKind, vectorAt } from "../laws.js";

const keys = describedVariant("box", "Each component is uniform in its own range.", {
  min: components.describe("The lowest value of each component, in m/s."),
  max: components.describe("The highest value of each component, in m/s. It may equal the lowest."),
});

export const box: VelocityKind<typeof keys> = {
  keys,
  build: (spec, setting) => ({
    draw: boxLaw(vectorAt(spec, "min", setting), vectorAt(spec, "max", setting), setting.place),
  }),
};
