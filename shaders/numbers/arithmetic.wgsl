// Numbers as wide as the state, of one or more components. This file is included once for each number of components.
//
// In mixed precision a number is the unevaluated sum hi + lo of two floats, and holds about 46 bits. In single
// precision lo is zero, but for the compensated sum `accumulate`.

struct Real${n} { hi: ${Float}, lo: ${Float} }

// The identity, which no compiler can see through. Without it they simplify the error terms below to zero. Applied
// twice it is the same as once, so a compiler may spare the second but cannot cancel the two, as it could with ^.
//
// Every operand of a split or an exact sum goes through it first. The caller may have made that operand by a product,
// which a compiler may fuse into some of the sums that use it, so that they see it unrounded and the others do not.
fn opaque${n}(a: ${Float}) -> ${Float} { return bitcast<${Float}>(bitcast<${Bits}>(a) | ${Bits}(zeroBits)); }

fn exact${n}(a: ${Float}) -> Real${n} { return Real${n}(a, ${Float}()); }
fn negate${n}(a: Real${n}) -> Real${n} { return Real${n}(-a.hi, -a.lo); }
fn subtract${n}(a: Real${n}, b: Real${n}) -> Real${n} { return add${n}(a, negate${n}(b)); }
// `by` must be a power of two.
fn shift${n}(a: Real${n}, by: f32) -> Real${n} { return Real${n}(a.hi * by, a.lo * by); }

// Kahan's sum: what the addition rounds away is kept for the next one.
fn accumulate${n}(a: Real${n}, b: ${Float}) -> Real${n} {
  let x = opaque${n}(a.hi);
  let step = opaque${n}(b + a.lo);
  let sum = opaque${n}(x + step);
  return Real${n}(sum, step - opaque${n}(sum - x));
}

fn either${n}(a: Real${n}, b: Real${n}, second: bool) -> Real${n} {
  return Real${n}(select(a.hi, b.hi, second), select(a.lo, b.lo, second));
}

#if ${mixed}
// The leading 12 bits. Products of such halves are exact; `fma` cannot serve, as it need not be fused.
fn head${n}(a: ${Float}) -> ${Float} { return bitcast<${Float}>(bitcast<${Bits}>(a) & ${Bits}(0xfffff000u)); }

// Dekker's exact product.
fn product${n}(a: ${Float}, b: ${Float}) -> Real${n} {
  let x = opaque${n}(a);
  let y = opaque${n}(b);
  let rounded = opaque${n}(x * y);
  let x1 = head${n}(x);
  let y1 = head${n}(y);
  let x2 = opaque${n}(x - x1);
  let y2 = opaque${n}(y - y1);
  return Real${n}(rounded, opaque${n}(opaque${n}(opaque${n}(x1 * y1 - rounded) + x1 * y2) + x2 * y1) + x2 * y2);
}

// Knuth's exact sum of the high parts, and the low parts on top.
fn add${n}(a: Real${n}, b: Real${n}) -> Real${n} {
  let x = opaque${n}(a.hi);
  let y = opaque${n}(b.hi);
  let sum = opaque${n}(x + y);
  let fromY = opaque${n}(sum - x);
  let error = opaque${n}(x - opaque${n}(sum - fromY)) + opaque${n}(y - fromY);
  return Real${n}(sum, error + (a.lo + b.lo));
}

fn scale${n}(a: Real${n}, b: ${Float}) -> Real${n} {
  let high = product${n}(a.hi, b);
  return Real${n}(high.hi, high.lo + a.lo * b);
}

fn multiply${n}(a: Real${n}, b: Real${n}) -> Real${n} {
  let high = product${n}(a.hi, b.hi);
  return Real${n}(high.hi, high.lo + (a.lo * b.hi + a.hi * b.lo));
}

// Makes hi the nearest float again. Sums leave that undone, as only what is stored needs it.
fn tidy${n}(a: Real${n}) -> Real${n} {
  let x = opaque${n}(a.hi);
  let sum = opaque${n}(x + a.lo);
  return Real${n}(sum, a.lo - opaque${n}(sum - x));
}

fn divide${n}(a: Real${n}, b: Real${n}) -> Real${n} {
  let x = opaque${n}(a.hi);
  let inverse = 1.0 / b.hi;
  let guess = opaque${n}(x * inverse);
  let back = scale${n}(b, guess);
  return Real${n}(guess, (opaque${n}(x - back.hi) + (a.lo - back.lo)) * inverse);
}

fn stored${n}(hi: ${Float}, lo: ${Float}) -> Real${n} { return Real${n}(hi, lo); }
#else
fn product${n}(a: ${Float}, b: ${Float}) -> Real${n} { return exact${n}(a * b); }
fn add${n}(a: Real${n}, b: Real${n}) -> Real${n} { return exact${n}(a.hi + b.hi); }
fn scale${n}(a: Real${n}, b: ${Float}) -> Real${n} { return exact${n}(a.hi * b); }
fn multiply${n}(a: Real${n}, b: Real${n}) -> Real${n} { return exact${n}(a.hi * b.hi); }
fn tidy${n}(a: Real${n}) -> Real${n} { return exact${n}(a.hi); }
fn divide${n}(a: Real${n}, b: Real${n}) -> Real${n} { return exact${n}(a.hi / b.hi); }
fn stored${n}(hi: ${Float}, lo: ${Float}) -> Real${n} { return exact${n}(hi); }
#endif
