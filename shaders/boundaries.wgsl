// What follows a particle's step: reflecting and periodic faces, relaxation, and the test against the walls.

// Changes v, and takes the energy for it out of r^2.
fn exchange(p: ptr<function, Particle>, change: vec3f, trouble: ptr<function, Trouble>) {
  let v = (*p).v;
  var next = tidy3(add3(v, exact3(change)));
  next.hi = opaque3(next.hi);
  (*p).v = next;
#if ${sav}
  (*p).r = credit((*p).r, shift(total(multiply3(tidy3(subtract3(v, next)), add3(v, next))), 0.5), trouble);
#endif
}

// Moves one coordinate, and gives the rise in U.
fn displace(p: ptr<function, Particle>, axis: vec3f, to: Real3, trouble: ptr<function, Trouble>) -> f32 {
  let before = potential((*p).x.hi);
  (*p).x = Real3(select((*p).x.hi, to.hi, axis > vec3f()), select((*p).x.lo, to.lo, axis > vec3f()));
  let after = potential((*p).x.hi);
  (*trouble).singular |= !before.defined | !after.defined;
  return after.value - before.value;
}

// `axis` is a unit vector. The particle is the same one in the next cell, so a jump in U only moves its zero of energy.
fn periodic(p: ptr<function, Particle>, axis: vec3f, low: f32, high: f32, width: f32, trouble: ptr<function, Trouble>) {
  let x = dot((*p).x.hi, axis);
  if (x >= low && x <= high) { return; }
  let laps = select(max(floor((x - low) / width), 1.0), min(floor((x - low) / width), -1.0), x < low);
  let rise = displace(p, axis, accumulate3((*p).x, vec3f(-laps * width)), trouble);
#if ${electric}
  (*p).energy0 = tidy(add((*p).energy0, exact(rise)));
#if ${sav}
  (*p).r = credit((*p).r, exact(rise), trouble);
#endif
#endif
}

fn reflecting(p: ptr<function, Particle>, axis: vec3f, low: f32, high: f32, width: f32, trouble: ptr<function, Trouble>) {
  let x = dot((*p).x.hi, axis);
  if (x >= low && x <= high) { return; }
  let beyond = max(low - x, x - high);
  let laps = floor(beyond / width);
  let turn = parity(laps);
  let rest = beyond - laps * width;
  let rise = displace(p, axis, exact3(vec3f(select(high - rest, low + rest, (x < low) == (turn > 0.0)))), trouble);
  let flip = 1.0 - axis * (1.0 + turn);
  (*p).v = Real3((*p).v.hi * flip, (*p).v.lo * flip);
#if ${electric}
  // The mirror image is at another potential, which the motion normal to the wall pays for if it can.
  let v = dot((*p).v.hi, axis);
  let left = v * v - 2.0 * rise;
  if (left > 0.0 && v != 0.0) { exchange(p, axis * (-2.0 * rise / (v + sign(v) * sqrt(left))), trouble); }
#endif
}

// Moves the defect r^2 - C0 - U into the kinetic energy, up to a tenth of that energy.
fn relax(p: ptr<function, Particle>, trouble: ptr<function, Trouble>) {
  let U = potential((*p).x.hi);
  (*trouble).singular |= !U.defined;
  let kinetic = 0.5 * dot((*p).v.hi, (*p).v.hi);
  let defect = subtract(heldEnergy((*p).r), exact(U.value));
  let share = clamp(defect.hi + defect.lo, -0.1 * kinetic, 0.1 * kinetic) / max(kinetic, TINY);
  exchange(p, (*p).v.hi * (share / (1.0 + sqrt(1.0 + share))), trouble);
}

// Whether the particle is beyond a wall.
fn confine(p: ptr<function, Particle>, trouble: ptr<function, Trouble>) -> bool {
  ${folds}
#if ${relax}
  relax(p, trouble);
#endif
  return clearance((*p).x.hi).value < 0.0;
}
