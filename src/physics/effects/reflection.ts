/** Reflecting faces of a box. */
import shader from "../../../shaders/effects/reflection.wgsl";
import type { OrbitModel } from "../motions/full-orbit/forces.js";
import { V, WIDTH } from "../motions/full-orbit/row.js";
import type { Fold } from "../walls/boundaries.js";
import { type Effect, facesInWgsl } from "./effect.js";
import { Exchange } from "./exchange.js";

const facesOf = ({ system }: OrbitModel): Fold[] => system.folds.filter(({ action }) => action === "reflect");

function mirror(rows: Float64Array, count: number, { axis, low, high }: Fold, exchange: Exchange): void {
  const width = Math.min(high - low, Number.MAX_VALUE);
  const { energy } = exchange;
  for (let at = 0; at < count * WIDTH; at += WIDTH) {
    const x = rows[at + axis];
    if (!(x < low || x > high)) continue;
    const beyond = Math.max(low - x, x - high);
    const laps = Math.floor(beyond / width);
    const turned = laps % 2 === 0;
    exchange.target[0] = x < low === turned ? low + (beyond - laps * width) : high - (beyond - laps * width);
    exchange.displace(rows, at, axis);
    // The mirror image is at another potential, which the motion normal to the wall pays for if it can.
    const v = turned ? -rows[at + V + axis] : rows[at + V + axis];
    if (v * v <= 2 * energy[0]) energy[0] = 0;
    rows[at + V + axis] = Math.sign(v) * Math.sqrt(v * v - 2 * energy[0]);
    if (v !== 0) exchange.addToAuxiliary(rows, at);
  }
}

export const reflection: Effect = {
  isIn: (model) => facesOf(model).length > 0,
  float64(model, forces) {
    const faces = facesOf(model);
    const exchange = new Exchange(model, forces);
    return (rows, count) => {
      for (let k = 0; k < faces.length; k++) mirror(rows, count, faces[k], exchange);
    };
  },
  shader,
  calls: (model) => facesOf(model).map((faces) => `reflecting(p, ${facesInWgsl(faces)}, trouble);`),
};
