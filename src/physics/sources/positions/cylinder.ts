import { frameAlong } from "../../../base/frame.js";
import { axis, describedVariant, origin, quantity } from "../../keys.js";
import { fieldFor, onCircle, type PositionKind, sizeAt, vectorAt } from "../laws.js";

const keys = describedVariant("cylinder", "Uniform in the volume of a circular cylinder.", {
  radius: quantity.describe("The radius, in m."),
  length: quantity.describe("The whole length, in m. Zero gives a disc."),
  center: origin.describe("The middle of the axis, in m."),
  axis: axis.describe("The direction of the axis."),
});

export const cylinder: PositionKind<typeof keys> = {
  keys,
  build(spec, setting) {
    fieldFor(spec.type, setting);
    const center = vectorAt(spec, "center", setting);
    const radius = sizeAt(spec, "radius", setting);
    const length = sizeAt(spec, "length", setting);
    const frame = frameAlong(spec.axis, `${setting.place}.axis`);
    return (random, out) => {
      const fromAxis = radius * Math.sqrt(random.uniform());
      const height = length * (random.uniform() - 0.5);
      onCircle(random, frame, center, fromAxis, height, out);
    };
  },
};
