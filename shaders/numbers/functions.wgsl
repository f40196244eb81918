// Elementary functions to a few float32 roundings. WGSL's own may be far worse: its sin and cos are allowed 2^-11.

const PI = 3.14159265358979;
const TINY = 1e-36;
const LARGEST_EXPONENT = 87.0;
// Beyond this a float32 phase is known to less than a quarter of a radian.
const LARGEST_PHASE = 4e6;

// a / b, kept between 0 and 1. It is 0 unless b is positive.
fn fraction(a: f32, b: f32) -> f32 { return max(min(a, b), 0.0) / max(b, TINY); }

// sin(x - turns pi), for whole or half-whole turns. Pi and turns are both split, so that the leading products are exact.
fn reducedSine(x: f32, turns: f32) -> f32 {
  let many = opaque(2048.0 * trunc(turns * (1.0 / 2048.0)));
  let few = opaque(turns - many);
  let coarse = opaque(opaque(x - many * 3.140625) - few * 3.140625);
  let r = opaque(opaque(coarse - many * 9.675025939941406e-4) - few * 9.675025939941406e-4) - turns * 1.5099579909783764e-7;
  let s = r * r;
  let tail = 1.0 / 362880.0 + s * (-1.0 / 39916800.0 + s * (1.0 / 6227020800.0));
  return r + r * s * (-1.0 / 6.0 + s * (1.0 / 120.0 + s * (-1.0 / 5040.0 + s * tail)));
}

// (-1)^n for a whole n.
fn parity(n: f32) -> f32 { return 1.0 - 4.0 * fract(0.5 * n); }

fn sine(x: f32) -> f32 {
  let turns = round(x * (1.0 / PI));
  return parity(turns) * reducedSine(x, turns);
}

fn cosine(x: f32) -> f32 {
  let turns = floor(x * (1.0 / PI));
  return -parity(turns) * reducedSine(x, turns + 0.5);
}

// exp(r) - 1 for |r| up to a half.
fn smallGrowth(r: f32) -> f32 {
  let tail = 1.0 / 120.0 + r * (1.0 / 720.0 + r * (1.0 / 5040.0 + r * (1.0 / 40320.0)));
  return r + r * r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * tail)));
}

fn exponential(x: f32) -> f32 {
  let bounded = clamp(x, -LARGEST_EXPONENT, LARGEST_EXPONENT);
  let n = round(bounded * 1.44269504);
  let r = opaque(bounded - n * 0.693359375) + n * 2.12194440e-4;
  return select((1.0 + smallGrowth(r)) * bitcast<f32>(u32(n + 127.0) << 23u), 0.0, x < -LARGEST_EXPONENT);
}

fn logarithm(x: f32) -> f32 {
  // x = 2^n m, with m within a factor sqrt(2) of 1.
  let n = (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
  let m = bitcast<f32>(bitcast<i32>(x) - n * 0x800000);
  let t = (m - 1.0) / (m + 1.0);
  let s = t * t;
  return f32(n) * 0.69314718056 + t * (2.0 + s * (2.0 / 3.0 + s * (2.0 / 5.0 + s * (2.0 / 7.0 + s * (2.0 / 9.0)))));
}

// exp(x) - 1 for x of at least 0.
fn growth(x: f32) -> f32 { return select(exponential(x) - 1.0, smallGrowth(min(x, 0.5)), x < 0.5); }

fn hyperbolicSine(x: f32) -> f32 {
  let g = growth(abs(x));
  return sign(x) * 0.5 * (g + g / (g + 1.0));
}

fn hyperbolicTangent(x: f32) -> f32 {
  let g = growth(2.0 * min(abs(x), 20.0));
  return sign(x) * g / (g + 2.0);
}

// a^b. A negative base needs a whole exponent.
fn power(a: f32, b: f32) -> f32 {
  let size = exponential(b * logarithm(max(abs(a), TINY)));
  return select(select(size, parity(b) * size, a < 0.0), 0.0, a == 0.0 && b > 0.0);
}

fn powerMargin(a: f32, b: f32) -> f32 {
  let undefined = (a < 0.0 && b != floor(b)) || (a == 0.0 && b < 0.0);
  return select(LARGEST_EXPONENT - b * logarithm(max(abs(a), TINY)), 0.0, undefined);
}

fn arcTangent(y: f32, x: f32) -> f32 {
  let low = min(abs(x), abs(y));
  let high = max(max(abs(x), abs(y)), TINY);
  // Within the first octant, measured from whichever of its edges is nearer.
  let upper = low > 0.41421356 * high;
  let t = select(low, low - high, upper) / select(high, low + high, upper);
  let s = t * t;
  let tail = 1.0 / 9.0 + s * (-1.0 / 11.0 + s * (1.0 / 13.0 + s * (-1.0 / 15.0 + s * (1.0 / 17.0))));
  let octant = select(0.0, PI / 4.0, upper) + (t + t * s * (-1.0 / 3.0 + s * (1.0 / 5.0 + s * (-1.0 / 7.0 + s * tail))));
  let quadrant = select(octant, PI / 2.0 - octant, abs(y) > abs(x));
  let half = select(quadrant, PI - quadrant, x < 0.0);
  return select(half, -half, y < 0.0);
}
