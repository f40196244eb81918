/** The wall that comes with an equilibrium. */
import { InputError } from "../../base/errors.js";
import { describedVariant } from "../keys.js";
import { polygonShape } from "./polygon.js";
import { type WallKind, wallKeys } from "./shape.js";

const keys = describedVariant("limiter", "The wall in the scenario's G-EQDSK file.", wallKeys);

export const limiter: WallKind<typeof keys> = {
  keys,
  build(_spec, { limiter: corners, place }) {
    if (corners) return polygonShape(corners, place);
    const cure = 'Add a field of type "geqdsk" whose file has one, or give the wall as type = "polygon".';
    throw new InputError(place, "No field of this scenario has a limiter.", cure);
  },
};
