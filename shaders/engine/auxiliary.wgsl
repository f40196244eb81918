// The auxiliary variable r = base + s, where base^2 is C0 but for a rounding.

struct Auxiliary { base: f32, s: Real }

#if ${automatic}
fn c0(r: Auxiliary) -> f32 { return r.base * r.base; }
fn lowestRadicand(r: Auxiliary) -> f32 { return ${c0Floor} * c0(r); }
#else
fn c0(r: Auxiliary) -> f32 { return ${c0}; }
fn lowestRadicand(r: Auxiliary) -> f32 { return 0.0; }
#endif

fn valueOf(r: Auxiliary) -> Real { return add(exact(r.base), r.s); }

// r^2 - C0, which stands for the potential energy.
fn auxiliaryEnergy(r: Auxiliary) -> Real {
  return add(multiply(r.s, add(exact(2.0 * r.base), r.s)), stored(${baseExcess}));
}

// U + C0, made safe for a root if it is too low.
fn radicandOf(r: Auxiliary, U: f32, trouble: ptr<function, Trouble>) -> f32 {
  let radicand = U + c0(r);
  (*trouble).lowC0 |= radicand <= lowestRadicand(r);
  return abs(radicand);
}

// r with `energy` added to its square: a float32 root, and one step of Newton's method.
fn withEnergy(r: Auxiliary, energy: Real, trouble: ptr<function, Trouble>) -> Auxiliary {
  let amount = tidy(energy);
  let old = valueOf(r);
  let squared = old.hi * old.hi + amount.hi;
  (*trouble).lowC0 |= squared <= 0.5 * lowestRadicand(r);
  let root = select(1.0, -1.0, old.hi < 0.0) * sqrt(max(squared, TINY));
  let guess = amount.hi / (old.hi + root);
#if ${mixed}
  let rest = subtract(amount, scale(add(shift(old, 2.0), exact(guess)), guess));
  return Auxiliary(r.base, tidy(add(r.s, Real(guess, (rest.hi + rest.lo) / (2.0 * root)))));
#else
  return Auxiliary(r.base, add(r.s, exact(guess)));
#endif
}

// Raises C0 and r^2 by one amount, which changes no energy.
fn withHigherC0(r: Auxiliary) -> Auxiliary {
  var none = Trouble();
  return withEnergy(Auxiliary(${baseGrowth} * r.base, Real()), auxiliaryEnergy(r), &none);
}
