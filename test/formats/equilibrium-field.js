import { sampleSpline } from "../../src/base/spline.js";

/** [B_R, B_phi, B_Z] of an equilibrium, by the rules that its type documents. */
export function fieldAt(equilibrium, R, Z) {
  const { psi, psiAxis, psiBoundary, F, core } = equilibrium;
  const [u, v] = [(R - equilibrium.R.min) / equilibrium.R.step, (Z - equilibrium.Z.min) / equilibrium.Z.step];
  const flux = Float64Array.of(u, v, 0);
  sampleSpline(psi, flux);
  const inCore = core[Math.floor(v) * psi.cells[0] + Math.floor(u)];
  const psiN = inCore ? Math.min(1, Math.max(0, (flux[0] - psiAxis) / (psiBoundary - psiAxis))) : 1;
  const profile = Float64Array.of(psiN * F.cells[0], 0);
  sampleSpline(F, profile);
  return [-flux[2] / equilibrium.Z.step / R, profile[0] / R, flux[1] / equilibrium.R.step / R];
}
