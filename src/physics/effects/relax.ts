/** Relaxation: the defect r^2 - C0 - U moves into the kinetic energy, up to a tenth of that energy in each step. */
import shader from "../../../shaders/effects/relax.wgsl";
import { baseExcess } from "../../engines/auxiliary.js";
import { BLOCK, flag } from "../../engines/cpu/dynamics.js";
import { STATUS } from "../../engines/layout.js";
import type { Forces, OrbitModel } from "../motions/full-orbit/forces.js";
import { BASE, S, STATE, V, WIDTH } from "../motions/full-orbit/row.js";
import type { Action, Effect } from "./effect.js";
import { Exchange } from "./exchange.js";

function relaxation(model: OrbitModel, forces: Forces): Action {
  const exchange = new Exchange(model, forces);
  const excess = baseExcess(model);
  const U = new Float64Array(BLOCK);
  return (rows, count) => {
    forces.potential(rows, WIDTH, count, U);
    for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
      const v = at + V;
      const kinetic = (rows[v] * rows[v] + rows[v + 1] * rows[v + 1] + rows[v + 2] * rows[v + 2]) / 2;
      const defect = rows[at + S] * (2 * rows[at + BASE] + rows[at + S]) + excess - U[i];
      if (Number.isNaN(defect)) flag(rows, at + STATE, STATUS.singular);
      if (!(kinetic > 0)) continue;
      const share = Math.min(Math.max(defect / kinetic, -0.1), 0.1);
      const growth = share / (1 + Math.sqrt(1 + share));
      for (let k = v; k < v + 3; k++) rows[k] += growth * rows[k];
      exchange.energy[0] = -share * kinetic;
      exchange.addToAuxiliary(rows, at);
    }
  };
}

export const relax: Effect = {
  isIn: (model) => model.relax,
  float64: relaxation,
  shader,
  calls: () => ["relax(p, trouble);"],
};
