// The magnetic subflow Phi^L: v = exp(t B^) v, a rotation about B by the angle 2a = t |B|.
//
// With the quaternion (w, q), where q / w = tan(a) B / |B|, it is v + 2 (w v + v x q) x q / (w^2 + q.q). That is a true
// rotation however w and q are rounded, so float32 fields cost no energy.

// N and D with tan(a) = a N(a^2) / D(a^2), for |a| up to pi/2. This Pade form is finite at the pole.
fn tangentRatio(s: f32) -> vec2f {
  let N = 1.0 + s * (-17325.0 / 135135.0 + s * (378.0 / 135135.0 + s * (-1.0 / 135135.0)));
  return vec2f(N, 1.0 + s * (-62370.0 / 135135.0 + s * (3150.0 / 135135.0 + s * (-28.0 / 135135.0))));
}

struct Quaternion { w: f32, q: vec3f }

// Whole turns are taken out first. If there are none, that changes no bit.
fn quaternion(B: vec3f, t: f32) -> Quaternion {
#if ${axial}
  let whole = 0.5 * t * B.z;
  let a = whole - PI * round(whole * (1.0 / PI));
  let ratio = tangentRatio(a * a);
  return Quaternion(ratio.y, vec3f(0.0, 0.0, a * ratio.x));
#else
  let whole = 0.5 * t * B;
  let s = dot(whole, whole);
  let inverse = inverseSqrt(max(s, 1.0));
  let kept = 1.0 - PI * round(s * inverse * (1.0 / PI)) * inverse;
  let ratio = tangentRatio(s * kept * kept);
  return Quaternion(ratio.y, whole * (kept * ratio.x));
#endif
}

#if ${axial}
fn crossed(v: Real2, t: f32) -> Real2 { return scale2(Real2(vec2f(v.hi.y, -v.hi.x), vec2f(v.lo.y, -v.lo.x)), vec2f(t)); }

// The rotation with w = 1 and q = t, which is also Boris's. With B along z it leaves vz alone.
fn turned(v: Real3, t: vec3f) -> Real3 {
  let flat = Real2(v.hi.xy, v.lo.xy);
  let f = divide(exact(2.0), add(exact(1.0), product(t.z, t.z)));
  let change = multiply2(crossed(add2(flat, crossed(flat, t.z)), t.z), Real2(vec2f(f.hi), vec2f(f.lo)));
  let next = add2(flat, change);
  return Real3(vec3f(next.hi, v.hi.z), vec3f(next.lo, v.lo.z));
}
#else
fn crossed(v: Real3, t: vec3f) -> Real3 {
  return subtract3(scale3(Real3(v.hi.yzx, v.lo.yzx), t.zxy), scale3(Real3(v.hi.zxy, v.lo.zxy), t.yzx));
}

// The rotation with w = 1 and q = t, which is also Boris's.
fn turned(v: Real3, t: vec3f) -> Real3 {
  let f = divide(exact(2.0), add(exact(1.0), total(product3(t, t))));
  return add3(v, multiply3(crossed(add3(v, crossed(v, t)), t), spread(f)));
}
#endif

fn rotated(v: Real3, B: vec3f, t: f32) -> Real3 {
  let turn = quaternion(B, t);
#if ${mixed}
  // At half a turn w is within a rounding of zero, and any such value serves.
  return turned(v, turn.q / select(turn.w, 1e-7, abs(turn.w) < 1e-7));
#else
  // The norm is 1 + e, with e small. Dividing by it as a correction keeps its rounding, which in a uniform field
  // is the same at every step, from adding up.
  let e = opaque(turn.w - 1.0) * (turn.w + 1.0) + dot(turn.q, turn.q);
  let u = cross(turn.w * v.hi + cross(v.hi, turn.q), 2.0 * turn.q);
  return exact3(v.hi + opaque3(u - opaque(e / (1.0 + e)) * u));
#endif
}
