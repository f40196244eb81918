// A splitting method of section 3 of the paper: its two subflows, and their composition.

// Phi^L: v turns about B for the time t, and x stays.
fn magneticSubflow(p: ptr<function, Particle>, t: f32, trouble: ptr<function, Trouble>) {
#if ${magnetic}
  let B = magneticField((*p).x.hi);
  (*trouble).singular |= !B.defined;
  let turn = turnOf(B.value, t);
  (*p).v = rotated((*p).v, turn);
#endif
}

// Phi^NL as drift, kick, drift. With g = h E / sqrt(U + C0) at the midpoint x + h v / 2,
//
//   v' = v + g (r - drop),   r' = r - 2 drop,   x' = x + h (v + v') / 2,   drop = (v.g / 4 + r g.g / 8) / (1 + g.g / 8).
//
// It keeps |v|^2 / 2 + r^2 for any g, so g may be a float32.
fn electricSubflow(p: ptr<function, Particle>, h: f32, trouble: ptr<function, Trouble>) {
  let v = (*p).v;
#if ${electric}
  let field = electricField((*p).x.hi + (0.5 * h) * v.hi);
  (*trouble).singular |= !field.defined;
  let hE = field.value.xyz * h;
  let radicand = radicandOf((*p).r, field.value.w, trouble);
  let r = valueOf((*p).r);
#if ${mixed}
  let g = hE * inverseSqrt(radicand);
  let gg = total(product3(g, g));
  let vg = total(scale3(v, g));
  let drop = divide(add(shift(vg, 2.0), multiply(r, gg)), add(exact(8.0), gg));
  (*p).v = tidy3(add3(v, scale3(spread(subtract(r, drop)), g)));
  (*p).r.s = tidy(subtract((*p).r.s, shift(drop, 2.0)));
#else
  // The same, cleared of fractions, so that the root and the one division need not wait for each other.
  let root = sqrt(radicand);
  let work = dot(v.hi, hE);
  let gain = 0.5 * dot(hE, hE);
  let inverse = 1.0 / (4.0 * radicand + gain);
  (*p).v.hi += hE * ((4.0 * r.hi * root - work) * inverse);
  (*p).r.s.hi -= 2.0 * (root * work + r.hi * gain) * inverse;
#endif
#else
  (*p).v = tidy3(v);
#endif
  (*p).x = accumulate3((*p).x, (0.5 * h) * (v.hi + (*p).v.hi));
}

// One step of length h. Its first rotation includes the last one of the step before, whose length was `previous`.
fn takeStep(p: ptr<function, Particle>, h: f32, previous: f32, trouble: ptr<function, Trouble>) {
  magneticSubflow(p, ${firstRotation} * h + ${lastRotation} * previous, trouble);
  ${otherSubflows}
}

// The v that belongs to x, in the field B, after a step of length `previous`.
fn synchronized(v: Real3, B: vec3f, previous: f32) -> Real3 { return rotated(v, turnOf(B, ${lastRotation} * previous)); }
