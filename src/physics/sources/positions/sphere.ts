import { components, describedVariant, quantity } from "../../keys.js";
import { type PositionKind, sizeAt, vectorAt } from "../laws.js";

const keys = describedVariant("sphere", "Uniform in the volume of a sphere.", {
  center: components.optional().describe("The centre, in m. The origin if left out."),
  radius: quantity.describe("The radius, in m."),
});

export const sphere: PositionKind<typeof keys> = {
  keys,
  build(spec, setting) {
    const center = vectorAt(spec, "center", setting);
    const radius = sizeAt(spec, "radius", setting);
    return (random, out) => {
      random.direction(out, radius * random.uniform() ** (1 / setting.dimension));
      for (let k = 0; k < out.length; k++) out[k] += center[k];
    };
  },
};
