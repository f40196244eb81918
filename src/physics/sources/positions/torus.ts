import { InputError } from "../../../base/errors.js";
import { frameAlong } from "../../../base/frame.js";
import { axis, describedVariant, origin, quantity } from "../../keys.js";
import { fieldFor, onCircle, type PositionKind, sizeAt, vectorAt } from "../laws.js";

const keys = describedVariant("torus", "Uniform in the volume of a torus of circular cross-section.", {
  major_radius: quantity.describe("From the axis to the centre of the cross-section, in m."),
  minor_radius: quantity.describe("The radius of the cross-section, in m. Zero gives a ring."),
  center: origin.describe("The centre of the hole, in m."),
  axis: axis.describe("The direction of the axis of symmetry."),
});

export const torus: PositionKind<typeof keys> = {
  keys,
  build(spec, setting) {
    const { place } = setting;
    fieldFor(spec.type, setting);
    const center = vectorAt(spec, "center", setting);
    const R0 = sizeAt(spec, "major_radius", setting);
    const a = sizeAt(spec, "minor_radius", setting);
    if (a > R0) {
      throw new InputError(`${place}.minor_radius`, "The torus overlaps itself.", "Keep it within major_radius.");
    }
    const frame = frameAlong(spec.axis, `${place}.axis`);
    return (random, out) => {
      for (;;) {
        const outwards = a * (2 * random.uniform() - 1);
        const height = a * (2 * random.uniform() - 1);
        if (outwards * outwards + height * height > a * a) continue;
        // The volume at a point of the cross-section is in proportion to R.
        const R = R0 + outwards;
        if (random.uniform() * (R0 + a) > R) continue;
        onCircle(random, frame, center, R, height, out);
        return;
      }
    };
  },
};
