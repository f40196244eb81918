// The two subflows of a splitting method, and Boris's step.
//
// A name that ends in a dollar and k belongs to one lane, and its line is repeated for each: see push.wgsl.

fn magneticSubflow(
  p$k: ptr<function, Particle>, t$k: f32, trouble$k: ptr<function, Trouble>,
) {
#if ${magnetic}
  let B$k = magneticField((*p$k).x.hi);
  (*trouble$k).singular |= !B$k.defined;
  let turn$k = turnOf(B$k.value, t$k);
  (*p$k).v = rotated((*p$k).v, turn$k);
#endif
}

// Phi^NL as drift, kick, drift. It keeps |v|^2 / 2 + r^2 for any g, so g may be a float32.
fn electricSubflow(
  p$k: ptr<function, Particle>, h$k: f32, trouble$k: ptr<function, Trouble>,
) {
  let v$k = (*p$k).v;
#if ${electric}
  let field$k = electricField((*p$k).x.hi + (0.5 * h$k) * v$k.hi);
  (*trouble$k).singular |= !field$k.defined;
  let e$k = field$k.value.xyz * h$k;
  let depth$k = depthOf((*p$k).r, field$k.value.w, trouble$k);
  let r$k = valueOf((*p$k).r);
  // With g = e / sqrt(depth), r at the middle is r - drop, where drop = (v.g / 4 + r g.g / 8) / (1 + g.g / 8).
#if ${mixed}
  let g$k = e$k * inverseSqrt(depth$k);
  let gg$k = total(product3(g$k, g$k));
  let drop$k = divide(add(shift(total(scale3(v$k, g$k)), 2.0), multiply(r$k, gg$k)), add(exact(8.0), gg$k));
  (*p$k).v = tidy3(add3(v$k, scale3(spread(subtract(r$k, drop$k)), g$k)));
  (*p$k).r.s = tidy(subtract((*p$k).r.s, shift(drop$k, 2.0)));
#else
  // The same, cleared of fractions, so that the root and the one division need not wait for each other.
  let root$k = sqrt(depth$k);
  let along$k = vec2f(dot(v$k.hi, e$k), 0.5 * dot(e$k, e$k));
  let inverse$k = 1.0 / (4.0 * depth$k + along$k.y);
  (*p$k).v.hi += e$k * ((4.0 * r$k.hi * root$k - along$k.x) * inverse$k);
  (*p$k).r.s.hi -= 2.0 * (root$k * along$k.x + r$k.hi * along$k.y) * inverse$k;
#endif
#else
  (*p$k).v = tidy3(v$k);
#endif
  (*p$k).x = accumulate3((*p$k).x, (0.5 * h$k) * (v$k.hi + (*p$k).v.hi));
}

fn borisStep(
  p$k: ptr<function, Particle>, h$k: f32, trouble$k: ptr<function, Trouble>,
) {
  let v$k = (*p$k).v;
  let middle$k = (*p$k).x.hi + (0.5 * h$k) * v$k.hi;
  let B$k = magneticField(middle$k);
  (*trouble$k).singular |= !B$k.defined;
#if ${electric}
  let E$k = electricField(middle$k);
  (*trouble$k).singular |= !E$k.defined;
  let kick$k = exact3((0.5 * h$k) * E$k.value.xyz);
  (*p$k).v = tidy3(add3(turned(add3(v$k, kick$k), (0.5 * h$k) * B$k.value), kick$k));
#else
  (*p$k).v = tidy3(turned(v$k, (0.5 * h$k) * B$k.value));
#endif
  (*p$k).x = accumulate3((*p$k).x, (0.5 * h$k) * (v$k.hi + (*p$k).v.hi));
}
