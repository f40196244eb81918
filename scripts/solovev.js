// Writes examples/solovev.geqdsk: an exact solution of the Grad-Shafranov equation, about the size of DIII-D.
//
//   psi = psiBoundary [ (R^2 - R0^2)^2 + 4 (R^2 + w (R0^2 - R^2)) Z^2 / kappa^2 ] / (Rout^2 - R0^2)^2
//
// It is in Wb/rad and rises outward for a counter-clockwise current (COCOS 1). p' and FF' are constant.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const MU0 = 1.25663706127e-6;
const [R0, R_OUT, KAPPA, W, B0] = [1.7, 2.3, 1.5, 0.6, 2];
const PSI_BOUNDARY = 0.235;
const D = R_OUT ** 2 - R0 ** 2;
const C = PSI_BOUNDARY / D ** 2;
// From R d/dR (1/R dpsi/dR) + d2psi/dZ2 = -mu0 R^2 p' - FF'.
const P_PRIME = (-8 * C * (1 + (1 - W) / KAPPA ** 2)) / MU0;
const FF_PRIME = (-8 * C * W * R0 ** 2) / KAPPA ** 2;

const height = (R) => (4 * (R * R + W * (R0 * R0 - R * R))) / KAPPA ** 2;
const psi = (R, Z) => C * ((R * R - R0 * R0) ** 2 + height(R) * Z * Z);
const F = (flux) => Math.sqrt((R0 * B0) ** 2 + 2 * FF_PRIME * Math.min(0, flux - PSI_BOUNDARY));

/** [B_R, B_phi, B_Z] in tesla. */
function field(R, Z) {
  const dR = C * (4 * R * (R * R - R0 * R0) + (8 * (1 - W) * R * Z * Z) / KAPPA ** 2);
  const dZ = 2 * C * height(R) * Z;
  return [dZ / R, F(psi(R, Z)) / R, -dR / R];
}

/** The point at angle `t` on the surface of normalised flux `psiN`. */
function surface(psiN, t) {
  const R = Math.sqrt(R0 * R0 + D * Math.sqrt(psiN) * Math.cos(t));
  return [R, (D * Math.sqrt(psiN) * Math.sin(t)) / Math.sqrt(height(R))];
}

const range = (count, f) => Array.from({ length: count }, (_, i) => f(i));
const mean = (count, f) => range(count, (i) => f((i + 0.5) / count)).reduce((a, b) => a + b) / count;

/** The integral of f(R) dl / |grad psi| around a surface. In the angle of `surface`, its element is a closed form. */
function around(psiN, f) {
  return mean(64, (turn) => {
    const [R] = surface(psiN, 2 * Math.PI * turn);
    return (2 * Math.PI * f(R)) / (4 * C * R * Math.sqrt(height(R)));
  });
}

const q = (psiN) => (F(psiN * PSI_BOUNDARY) * around(psiN, (R) => 1 / R)) / (2 * Math.PI);
const currentDensity = (R) => -(R * P_PRIME + FF_PRIME / (MU0 * R));
const current = PSI_BOUNDARY * mean(2000, (psiN) => around(psiN, currentDensity));

const boundary = range(65, (i) => surface(1, (2 * Math.PI * (i % 64)) / 64));
/** 5 cm outside the boundary, along its normal. */
const limiter = boundary.map(([R, Z]) => {
  const [BR, , BZ] = field(R, Z);
  const scale = 0.05 / Math.hypot(BR, BZ);
  return [R - scale * BZ, Z + scale * BR];
});

export const solovev = { axis: [R0, 0], psiBoundary: PSI_BOUNDARY, current, psi, field, q, boundary, limiter };

/** The file's contents, as numbers. */
export function solovevRecord(nw = 49, nh = 65) {
  const [rleft, rdim, zdim] = [0.55, 1.95, 2.6];
  const profile = (f) => range(nw, (i) => f(i / (nw - 1)));
  return {
    nw,
    nh,
    scalars: [
      [rdim, zdim, R0, rleft, 0],
      [R0, 0, 0, PSI_BOUNDARY, B0],
      [current, 0, 0, R0, 0],
      [0, 0, PSI_BOUNDARY, 0, 0],
    ].flat(),
    fpol: profile((psiN) => F(psiN * PSI_BOUNDARY)),
    pres: profile((psiN) => P_PRIME * PSI_BOUNDARY * (psiN - 1)),
    ffprim: profile(() => FF_PRIME),
    pprime: profile(() => P_PRIME),
    psi: range(nh, (j) => profile((u) => psi(rleft + rdim * u, zdim * (j / (nh - 1) - 0.5)))).flat(),
    q: profile(q),
    boundary,
    limiter,
  };
}

/** Fortran's format e16.9. */
function e16(value) {
  return value
    .toExponential(9)
    .toUpperCase()
    .replace(/(?<=E[+-])\d$/, "0$&")
    .padStart(16);
}

/** A record as the text of a G-EQDSK file. */
export function formatGeqdsk(record, format = e16) {
  const { nw, nh, scalars, fpol, pres, ffprim, pprime } = record;
  const block = (values) =>
    range(Math.ceil(values.length / 5), (i) =>
      values
        .slice(5 * i, 5 * i + 5)
        .map((value) => format(value))
        .join(""),
    );
  const integers = (values, width) => values.map((value) => String(value).padStart(width)).join("");
  return [
    "gyrosav Solov'ev equilibrium".padEnd(48) + integers([0, nw, nh], 4),
    ...[scalars, fpol, pres, ffprim, pprime, record.psi, record.q].flatMap(block),
    integers([record.boundary.length, record.limiter.length], 5),
    ...[record.boundary.flat(), record.limiter.flat()].flatMap(block),
    "",
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("../examples/solovev.geqdsk", import.meta.url), formatGeqdsk(solovevRecord()));
}
