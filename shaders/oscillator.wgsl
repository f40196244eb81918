// An oscillator in normal coordinates, and the E2-SAV step: section 2 of the paper, with src/methods/exponential.ts.

struct Particle { q: array<Real, D>, p: array<Real, D>, r: Auxiliary, energy0: Real }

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

fn load(i: u32) -> Particle {
  var z = Particle();
  for (var j = 0u; j < D; j++) {
    z.q[j] = coordinate(j, i);
    z.p[j] = coordinate(D + j, i);
  }
  z.r = Auxiliary(number(BASE, i), real(S, i));
  z.energy0 = real(ENERGY0, i);
  return z;
}

fn store(i: u32, given: Particle) {
  var z = given;
  for (var j = 0u; j < D; j++) {
    setReal(j, i, z.q[j]);
    setReal(D + j, i, z.p[j]);
  }
}

fn choose(z: Particle, next: Particle, taken: bool) -> Particle {
  if (taken) { return next; }
  return z;
}

fn sizeOf(z: Particle) -> f32 {
  var size = 0.0;
  size += abs(z.q[$j].hi) + abs(z.p[$j].hi);
  return size;
}

fn inputsOf(z: Particle) -> Inputs {
  return Inputs(
    z.q[$j].hi,
    z.p[$j].hi,
    0.0,
  );
}

// Multiplies both halves of a state, or the first alone, by the matrix of modes (0) or by its transpose (1).
fn inBasis(matrix: u32, given: Inputs, both: bool) -> Inputs {
  var z = given;
#if ${coupled}
  const BLOCKS = (D + 3u) / 4u;
  for (var i = 0u; i < D; i++) {
    let row = (matrix * D + i) * BLOCKS;
    var sum = 0.0;
    sum += tables[row + $ju / 4u][$ju % 4u] * given[$ju];
    z[i] = sum;
  }
  for (var i = 0u; i < select(0u, D, both); i++) {
    let row = (matrix * D + i) * BLOCKS;
    var sum = 0.0;
    sum += tables[row + $ju / 4u][$ju % 4u] * given[D + $ju];
    z[D + i] = sum;
  }
#endif
  return z;
}

// g = grad V / sqrt(V + C0), at a point in normal coordinates.
fn slope(at: Inputs, r: Auxiliary, trouble: ptr<function, Trouble>) -> Inputs {
  let field = gradient(inBasis(0u, at, ${dependsOnMomentum}));
  (*trouble).singular |= !field.defined;
  let weight = inverseSqrt(depthOf(r, field.value[2u * D], trouble));
  var g = Inputs();
  g[$ju] = weight * field.value[$ju];
  g[D + $ju] = weight * field.value[D + $ju];
  return inBasis(1u, g, ${dependsOnMomentum});
}

// h phi(hR) J g, for one mode.
fn forced(m: Mode, gq: f32, gp: f32) -> array<Real, 2> {
#if ${dependsOnMomentum}
  return array(subtract(scale(m.sinc, gp), scale(m.qFromForce, gq)), subtract(scale(m.pFromDrift, gp), scale(m.sinc, gq)));
#else
  return array(scale(m.qFromForce, -gq), scale(m.sinc, -gq));
#endif
}

fn moved(a: Real, change: Real) -> Real {
#if ${mixed}
  return tidy(add(a, change));
#else
  return accumulate(a, change.hi);
#endif
}

// It keeps the modified energy for any g, so g and the midpoint may be float32.
fn exponentialStep(z: ptr<function, Particle>, trouble: ptr<function, Trouble>) {
  let s = valueOf((*z).r);
#if ${dependsOnMomentum}
  var early = slope(inputsOf(*z), (*z).r, trouble);
#endif
  var free: array<array<Real, 2>, D>;
  var middle = Inputs();
  for (var j = 0u; j < D; j++) {
    let m = mode(j);
    let q = (*z).q[j];
    let p = (*z).p[j];
    let change = array(add(multiply(m.cosineLess, q), multiply(m.qFromP, p)), add(multiply(m.pFromQ, q), multiply(m.cosineLess, p)));
    free[j] = change;
#if ${dependsOnMomentum}
    let push = forced(m, early[j], early[D + j]);
    middle[j] = q.hi + 0.5 * (change[0].hi + s.hi * push[0].hi);
    middle[D + j] = p.hi + 0.5 * (change[1].hi + s.hi * push[1].hi);
#else
    middle[j] = q.hi + 0.5 * change[0].hi;
#endif
  }
  var g = slope(middle, (*z).r, trouble);
  // z' - z = free + forced s_mid, and s_mid - s = (z' - z) . g / 4.
  var pushes: array<array<Real, 2>, D>;
  var alongFree = Real();
  var alongForced = Real();
  for (var j = 0u; j < D; j++) {
    let push = forced(mode(j), g[j], g[D + j]);
    pushes[j] = push;
    alongFree = add(alongFree, scale(free[j][0], g[j]));
    alongForced = add(alongForced, scale(push[0], g[j]));
#if ${dependsOnMomentum}
    alongFree = add(alongFree, scale(free[j][1], g[D + j]));
    alongForced = add(alongForced, scale(push[1], g[D + j]));
#endif
  }
  let rise = divide(add(alongFree, multiply(s, alongForced)), subtract(exact(4.0), alongForced));
  let sMiddle = add(s, rise);
  for (var j = 0u; j < D; j++) {
    (*z).q[j] = moved((*z).q[j], add(free[j][0], multiply(sMiddle, pushes[j][0])));
    (*z).p[j] = moved((*z).p[j], add(free[j][1], multiply(sMiddle, pushes[j][1])));
  }
  (*z).r.s = tidy(add((*z).r.s, shift(rise, 2.0)));
}

// An oscillator has no walls.
fn confine(z: ptr<function, Particle>, trouble: ptr<function, Trouble>) -> bool { return false; }

fn view(given: Particle, previous: f32) -> View {
  var z = given;
  var kinetic = Real();
  var elastic = Real();
  for (var j = 0u; j < D; j++) {
    kinetic = add(kinetic, multiply(mode(j).mobility, multiply(z.p[j], z.p[j])));
    elastic = add(elastic, multiply(mode(j).stiffness, multiply(z.q[j], z.q[j])));
  }
  let physical = inBasis(0u, inputsOf(given), true);
  let field = gradient(physical);
  return View(physical, 0.5 * kinetic.hi, shift(add(kinetic, elastic), 0.5), field.value[2u * D], 0.0, field.defined);
}
