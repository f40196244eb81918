// Boris's step as drift, half kick, rotation, half kick, drift, with both fields at the midpoint.
fn takeStep(p: ptr<function, Particle>, h: f32, previous: f32, trouble: ptr<function, Trouble>) {
  let v = (*p).v;
  let middle = (*p).x.hi + (0.5 * h) * v.hi;
  let B = magneticField(middle);
  (*trouble).singular |= !B.defined;
#if ${electric}
  let E = electricField(middle);
  (*trouble).singular |= !E.defined;
  let kick = exact3((0.5 * h) * E.value.xyz);
  (*p).v = tidy3(add3(turned(add3(v, kick), (0.5 * h) * B.value), kick));
#else
  (*p).v = tidy3(turned(v, (0.5 * h) * B.value));
#endif
  (*p).x = accumulate3((*p).x, (0.5 * h) * (v.hi + (*p).v.hi));
}

// The step leaves x and v at the same time.
fn synchronized(v: Real3, B: vec3f, previous: f32) -> Real3 { return v; }
