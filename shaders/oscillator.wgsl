// An oscillator in normal coordinates, and the E2-SAV step: section 2 of the paper, with src/physics/methods/exponential.ts.

// One mode's entries of exp(hR) - I and of h phi(hR), and of the energy's quadratic part.
struct Mode {
  cosineLess: Real, qFromP: Real, pFromQ: Real,
  sinc: Real, qFromForce: Real, pFromDrift: Real,
  stiffness: Real, mobility: Real,
}

fn mode(j: u32) -> Mode {
  let a = job.modes[4u * j];
  let b = job.modes[4u * j + 1u];
  let c = job.modes[4u * j + 2u];
  let d = job.modes[4u * j + 3u];
  return Mode(
    stored(a.x, a.y), stored(a.z, a.w), stored(b.x, b.y), stored(b.z, b.w),
    stored(c.x, c.y), stored(c.z, c.w), stored(d.x, d.y), stored(d.z, d.w),
  );
}

// Turns `work` from a point into g = grad V / sqrt(V + C0) there. Both are in normal coordinates.
fn slope(r: Auxiliary, trouble: ptr<function, Trouble>) {
  changeBasis(0u, ${dependsOnMomentum});
  let field = gradient(workAsInputs());
  (*trouble).singular |= !field.defined;
  let weight = inverseSqrt(depthOf(r, field.value[2u * D], trouble));
  setWork($ju, weight * field.value[$ju]);
#if ${dependsOnMomentum}
  setWork(D + $ju, weight * field.value[D + $ju]);
#endif
  changeBasis(1u, ${dependsOnMomentum});
}

struct Pair { q: Real, p: Real }

fn pairOf(z: ptr<function, Particle>, j: u32) -> Pair { return Pair(coordinateOf(z, j), coordinateOf(z, D + j)); }

// (exp(hR) - I) z, for one mode.
fn free(m: Mode, z: Pair) -> Pair {
  return Pair(add(multiply(m.cosineLess, z.q), multiply(m.qFromP, z.p)), add(multiply(m.pFromQ, z.q), multiply(m.cosineLess, z.p)));
}

// h phi(hR) J g, for mode j of the g in `work`.
fn forced(m: Mode, j: u32) -> Pair {
  let gq = work(j);
#if ${dependsOnMomentum}
  let gp = work(D + j);
  return Pair(subtract(scale(m.sinc, gp), scale(m.qFromForce, gq)), subtract(scale(m.pFromDrift, gp), scale(m.sinc, gq)));
#else
  return Pair(scale(m.qFromForce, -gq), scale(m.sinc, -gq));
#endif
}

fn alongSlope(change: Pair, j: u32) -> Real {
#if ${dependsOnMomentum}
  return add(scale(change.q, work(j)), scale(change.p, work(D + j)));
#else
  return scale(change.q, work(j));
#endif
}

fn moved(a: Real, change: Real) -> Real {
#if ${mixed}
  return tidy(add(a, change));
#else
  return accumulate(a, change.hi);
#endif
}

fn putInWork(z: ptr<function, Particle>) {
  for (var k = 0u; k < 2u * dimensions(); k++) { setWork(k, coordinateOf(z, k).hi); }
}

// It keeps the modified energy for any g, so g and the midpoint may be float32.
fn exponentialStep(z: ptr<function, Particle>, trouble: ptr<function, Trouble>) {
  let s = valueOf((*z).r);
#if ${dependsOnMomentum}
  putInWork(z);
  slope((*z).r, trouble);
#endif
  for (var j = 0u; j < dimensions(); j++) {
    let now = pairOf(z, j);
    let change = free(mode(j), now);
#if ${dependsOnMomentum}
    let push = forced(mode(j), j);
    setWork(j, now.q.hi + 0.5 * (change.q.hi + s.hi * push.q.hi));
    setWork(D + j, now.p.hi + 0.5 * (change.p.hi + s.hi * push.p.hi));
#else
    setWork(j, now.q.hi + 0.5 * change.q.hi);
#endif
  }
  slope((*z).r, trouble);
  // z' - z = free + forced s_mid, and s_mid - s = (z' - z) . g / 4.
  var alongFree = Real();
  var alongForced = Real();
  for (var j = 0u; j < dimensions(); j++) {
    let m = mode(j);
    alongFree = add(alongFree, alongSlope(free(m, pairOf(z, j)), j));
    alongForced = add(alongForced, alongSlope(forced(m, j), j));
  }
  let rise = divide(add(alongFree, multiply(s, alongForced)), subtract(exact(4.0), alongForced));
  let sMiddle = add(s, rise);
  for (var j = 0u; j < dimensions(); j++) {
    let m = mode(j);
    let now = pairOf(z, j);
    let change = free(m, now);
    let push = forced(m, j);
    setTrial(z, j, moved(now.q, add(change.q, multiply(sMiddle, push.q))));
    setTrial(z, D + j, moved(now.p, add(change.p, multiply(sMiddle, push.p))));
  }
  endTrial(z);
  (*z).r.s = tidy(add((*z).r.s, shift(rise, 2.0)));
}

// An oscillator has no walls.
fn confine(z: ptr<function, Particle>, trouble: ptr<function, Trouble>) -> bool { return false; }

// It leaves the physical q and p in `work`.
fn view(given: Particle, previous: f32) -> View {
  var z = given;
  var kinetic = Real();
  var elastic = Real();
  for (var j = 0u; j < dimensions(); j++) {
    let now = pairOf(&z, j);
    kinetic = add(kinetic, multiply(mode(j).mobility, multiply(now.p, now.p)));
    elastic = add(elastic, multiply(mode(j).stiffness, multiply(now.q, now.q)));
  }
  putInWork(&z);
  changeBasis(0u, true);
  let physical = workAsInputs();
  let field = gradient(physical);
  return View(physical, 0.5 * kinetic.hi, shift(add(kinetic, elastic), 0.5), field.value[2u * D], 0.0, field.defined);
}
