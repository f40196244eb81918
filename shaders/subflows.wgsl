// One stage of a splitting method, and Boris's step.

fn magneticSubflow(p: ptr<function, Particle>, t: f32, trouble: ptr<function, Trouble>) {
#if ${magnetic}
  let B = magneticField((*p).x.hi);
  (*trouble).singular |= !B.defined;
  (*p).v = rotated((*p).v, B.value, t);
#endif
}

// Phi^NL as drift, kick, drift. It keeps |v|^2 / 2 + r^2 for any g, so g may be a float32.
fn electricSubflow(p: ptr<function, Particle>, h: f32, trouble: ptr<function, Trouble>) {
  let v = (*p).v;
#if ${electric}
  let r = (*p).r;
  let field = electricField((*p).x.hi + (0.5 * h) * v.hi);
  (*trouble).singular |= !field.defined;
  let g = field.value.xyz * (h * inverseRoot(r, field.value.w, trouble));
  // r at the middle is r - drop, where drop = (v.g / 4 + r g.g / 8) / (1 + g.g / 8).
  let gg = total(product3(g, g));
  let drop = divide(add(shift(total(scale3(v, g)), 2.0), multiply(valueOf(r), gg)), add(exact(8.0), gg));
  (*p).v = tidy3(add3(v, scale3(spread(subtract(valueOf(r), drop)), g)));
  (*p).r.s = tidy(subtract(r.s, shift(drop, 2.0)));
#else
  (*p).v = tidy3(v);
#endif
  (*p).x = accumulate3((*p).x, (0.5 * h) * (v.hi + (*p).v.hi));
}

fn borisStep(p: ptr<function, Particle>, h: f32, trouble: ptr<function, Trouble>) {
  let v = (*p).v;
  let middle = (*p).x.hi + (0.5 * h) * v.hi;
  let B = magneticField(middle);
#if ${electric}
  let E = electricField(middle);
  let kick = exact3((0.5 * h) * E.value.xyz);
  (*trouble).singular |= !B.defined | !E.defined;
  (*p).v = tidy3(add3(turned(add3(v, kick), (0.5 * h) * B.value), kick));
#else
  (*trouble).singular |= !B.defined;
  (*p).v = tidy3(turned(v, (0.5 * h) * B.value));
#endif
  (*p).x = accumulate3((*p).x, (0.5 * h) * (v.hi + (*p).v.hi));
}
