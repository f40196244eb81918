// Turns a batch's state into marks: a place in the scene, and a shade. src/web/scene/marks.ts fills in the formulas.

struct Share {
  // Always 0; see `opaque`.
  zero: u32,
  // Particles in the batch, and how many of them go to one mark.
  count: u32,
  stride: u32,
  // The batch's first mark.
  first: u32,
}

@group(0) @binding(0) var<uniform> share: Share;
@group(0) @binding(1) var<storage, read> state: array<u32>;
// Binding 2 is in tables.wgsl.
@group(0) @binding(3) var<storage, read_write> marks: array<vec4f>;

var<private> zeroBits: u32;

fn plane(k: u32, i: u32) -> f32 { return bitcast<f32>(state[k * share.count + i]); }

@compute @workgroup_size(${workgroup})
fn mark(@builtin(global_invocation_id) id: vec3u) {
  zeroBits = share.zero;
  let i = id.x * share.stride;
  if (i >= share.count) { return; }
  ${body}
  let status = state[${status}u * share.count + i];
  // A shade is from 0 to 1. In its place, 2 says that it is not defined, 3 is lost and 4 failed.
  let shade = select(2.0, clamp(${shade}, 0.0, 1.0), margin > 0.0);
  marks[share.first + id.x] = vec4f(${place}, select(2.0 + f32(min(status, 2u)), shade, status == 0u));
}
