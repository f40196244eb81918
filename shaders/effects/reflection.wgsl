// A pair of reflecting faces. `axis` is a unit vector.
fn reflecting(p: ptr<function, Particle>, axis: vec3f, low: f32, high: f32, width: f32, trouble: ptr<function, Trouble>) {
  let x = dot((*p).x.hi, axis);
  if (x >= low && x <= high) { return; }
  let beyond = max(low - x, x - high);
  let laps = floor(beyond / width);
  let turn = parity(laps);
  let rest = beyond - laps * width;
  let rise = displace(p, axis, exact3(vec3f(select(high - rest, low + rest, (x < low) == (turn > 0.0)))), trouble);
  let flip = 1.0 - axis * (1.0 + turn);
  (*p).v = Real3((*p).v.hi * flip, (*p).v.lo * flip);
#if ${electric}
  // The mirror image is at another potential, which the motion normal to the wall pays for if it can.
  let v = dot((*p).v.hi, axis);
  let left = v * v - 2.0 * rise;
  if (left > 0.0 && v != 0.0) { exchange(p, axis * (-2.0 * rise / (v + sign(v) * sqrt(left))), trouble); }
#endif
}
