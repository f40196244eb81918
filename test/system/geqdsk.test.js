/** Real equilibria against fields computed by SciPy. GYROSAV_REFERENCE_DIR holds geqdsk/ and reference/geqdsk.json. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load } from "../physics/fields/load.js";
import { largest } from "../support/runs.js";

const folder = process.env.GYROSAV_REFERENCE_DIR;

/** Each limiter's distinct points, its first point, and its extent as [R min, R max, Z min, Z max]. */
const LIMITERS = {
  adx_accome: [4, [0.35, -0.9], [0.35, 1.1, -0.9, 0.9]],
  compassu_fiesta: undefined,
  diiid_efit_145419: [84, [1.016, 0.0], [1.001, 2.377, -1.363, 1.348]],
  diiid_efit_153298_negip: [84, [1.016, 0.0], [1.001, 2.377, -1.363, 1.348]],
  nstxu_efit_204118: [32, [0.3148, 0.0], [0.3148, 1.567, -1.628, 1.628]],
  sparc_chease: [548, [1.2689, 0.0], [1.2689, 2.4295, -1.59922, 1.59922]],
  sparc_freegs_dn: [548, [1.2689, 0.0], [1.2689, 2.4295, -1.59922, 1.59922]],
  tcv_44826: [512, [1.136, 0.0], [0.624, 1.136, -0.75, 0.75]],
};

test.skipIf(!folder).each(Object.entries(LIMITERS))(
  "%s gives the reference's field and its own limiter",
  async (name, wall) => {
    const { cases } = JSON.parse(readFileSync(join(folder, "reference", "geqdsk.json"), "utf8"));
    const { at, B } = cases.find(({ file }) => file === `${name}.geqdsk`);
    const equilibrium = await load(
      { type: "geqdsk", file: name },
      readFileSync(join(folder, "geqdsk", `${name}.geqdsk`)),
    );
    expect(at.length).toBeGreaterThan(0);
    const errors = at.map((point, i) => {
      const found = equilibrium.at(point).B;
      return Math.hypot(...found.map((value, k) => value - B[i][k])) / Math.hypot(...B[i]);
    });
    expect(largest(errors)).toBeLessThan(1e-3);

    const { limiter } = equilibrium;
    const extent = (k) => [Math.min, Math.max].map((end) => end(...limiter.map((point) => point[k])));
    const found = limiter && [limiter.length, ...limiter[0], ...extent(0), ...extent(1)];
    expect(found).toEqual(wall?.flat().map((value) => expect.closeTo(value, 4)));
  },
);
