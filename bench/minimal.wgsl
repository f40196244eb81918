// The same step as a minimal kernel: float32, one particle an invocation, no compensated position and no checks.

const h = 0.01;
const eps = 0.1;
const c0 = 1.0;

struct Particle { x: vec3f, r: f32, v: vec3f }

@group(0) @binding(0) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(1) var<uniform> steps: u32;

// The tangent of the half angle is its series, which is enough for the angles of this problem.
fn rotated(x: vec3f, v: vec3f, time: f32) -> vec3f {
  let a = time / (2.0 * eps) * length(x.xy);
  let t = a * (1.0 + a * a * (1.0 / 3.0 + a * a * (2.0 / 15.0)));
  let u = v.xy + t * vec2f(v.y, -v.x);
  return vec3f(v.xy + 2.0 * t / (1.0 + t * t) * vec2f(u.y, -u.x), v.z);
}

@compute @workgroup_size(64)
fn push(@builtin(global_invocation_id) id: vec3u) {
  var p = particles[id.x];
  var lead = h / 2.0;
  let count = steps;
  for (var step = 0u; step < count; step++) {
    p.v = rotated(p.x, p.v, lead);
    lead = h;
    let m = p.x + h / 2.0 * p.v;
    let inverse = inverseSqrt(dot(m.xy, m.xy));
    let U = 0.01 * inverse;
    let g = m.xy * (h * U * inverse * inverse * inverseSqrt(U + c0));
    let middle = (p.r - dot(p.v.xy, g) / 4.0) / (1.0 + dot(g, g) / 8.0);
    p.v += vec3f(g * middle, 0.0);
    p.r = 2.0 * middle - p.r;
    p.x = m + h / 2.0 * p.v;
  }
  p.v = rotated(p.x, p.v, h / 2.0);
  particles[id.x] = p;
}
