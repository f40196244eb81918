// E2-SAV, from section 2 of the paper, in normal coordinates. src/physics/motions/oscillator/modes.ts has the struct Mode.

// Turns `work` from a point into g = grad V / sqrt(V + C0) there. Both are in normal coordinates.
fn slope(r: Auxiliary, trouble: ptr<function, Trouble>) {
  changeBasis(0u, ${dependsOnMomentum});
  let field = gradient(workAsInputs());
  (*trouble).singular |= !field.defined;
  let weight = inverseSqrt(radicandOf(r, field.value[2u * D], trouble));
  scaleIntoWork(weight, field.value);
  changeBasis(1u, ${dependsOnMomentum});
}

// (exp(hR) - I) z, for one mode.
fn free(m: Mode, z: Pair) -> Pair {
  return Pair(add(multiply(wide(m.cosineLess), z.q), multiply(wide(m.qFromP), z.p)), add(multiply(wide(m.pFromQ), z.q), multiply(wide(m.cosineLess), z.p)));
}

// h phi(hR) J g, for mode j of the g in `work`.
fn forced(m: Mode, j: u32) -> Pair {
  let gq = work(j);
#if ${dependsOnMomentum}
  let gp = work(D + j);
  return Pair(subtract(scale(wide(m.sinc), gp), scale(wide(m.qFromForce), gq)), subtract(scale(wide(m.pFromDrift), gp), scale(wide(m.sinc), gq)));
#else
  return Pair(scale(wide(m.qFromForce), -gq), scale(wide(m.sinc), -gq));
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

// It keeps the modified energy for any g, so g and the midpoint may be float32. The step's length is in the modes.
fn takeStep(z: ptr<function, Particle>, h: f32, previous: f32, trouble: ptr<function, Trouble>) {
  let s = valueOf((*z).r);
#if ${dependsOnMomentum}
  putInWork(z);
  slope((*z).r, trouble);
#endif
  for (var j = 0u; j < dimensions(); j++) {
    let now = pairOf(z, j);
    let change = free(job.modes[j], now);
#if ${dependsOnMomentum}
    let push = forced(job.modes[j], j);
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
    let m = job.modes[j];
    alongFree = add(alongFree, alongSlope(free(m, pairOf(z, j)), j));
    alongForced = add(alongForced, alongSlope(forced(m, j), j));
  }
  let rise = divide(add(alongFree, multiply(s, alongForced)), subtract(exact(4.0), alongForced));
  let sMiddle = add(s, rise);
  for (var j = 0u; j < dimensions(); j++) {
    let m = job.modes[j];
    let now = pairOf(z, j);
    let change = free(m, now);
    let push = forced(m, j);
    setTrial(z, j, moved(now.q, add(change.q, multiply(sMiddle, push.q))));
    setTrial(z, D + j, moved(now.p, add(change.p, multiply(sMiddle, push.p))));
  }
  endTrial(z);
  (*z).r.s = tidy(add((*z).r.s, shift(rise, 2.0)));
}
