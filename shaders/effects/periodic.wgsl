// A pair of periodic faces.

// `axis` is a unit vector. The particle is the same one in the next cell, so a jump in U only moves its zero of energy.
fn periodic(p: ptr<function, Particle>, axis: vec3f, low: f32, high: f32, width: f32, trouble: ptr<function, Trouble>) {
  let x = dot((*p).x.hi, axis);
  if (x >= low && x <= high) { return; }
  let laps = select(max(floor((x - low) / width), 1.0), min(floor((x - low) / width), -1.0), x < low);
  let rise = displace(p, axis, accumulate3((*p).x, vec3f(-laps * width)), trouble);
#if ${electric}
  (*p).energy0 = tidy(add((*p).energy0, exact(rise)));
#if ${sav}
  (*p).r = withEnergy((*p).r, exact(rise), trouble);
#endif
#endif
}
