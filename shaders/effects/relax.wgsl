// Moves the defect r^2 - C0 - U into the kinetic energy, up to a tenth of that energy.
fn relax(p: ptr<function, Particle>, trouble: ptr<function, Trouble>) {
  let U = potential((*p).x.hi);
  (*trouble).singular |= !U.defined;
  let kinetic = 0.5 * dot((*p).v.hi, (*p).v.hi);
  let defect = subtract(auxiliaryEnergy((*p).r), exact(U.value));
  let share = clamp(defect.hi + defect.lo, -0.1 * kinetic, 0.1 * kinetic) / max(kinetic, TINY);
  exchange(p, (*p).v.hi * (share / (1.0 + sqrt(1.0 + share))), trouble);
}
