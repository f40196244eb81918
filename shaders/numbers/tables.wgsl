// Look-ups in `tables`, at grid coordinates. src/engines/gpu/tables.ts lays the data out; `at` is where a table starts.

// The data is a texture, whose reads llvmpipe vectorises. It reads a buffer one float at a time.
@group(0) @binding(2) var tables: texture_2d<f32>;

fn entry(i: u32) -> vec4f { return textureLoad(tables, vec2u(i & (${row}u - 1u), i >> countTrailingZeros(${row}u)), 0); }

// The four cubic B-splines that reach a point, and their derivatives. Past the ends the end cell's cubic continues.
struct Basis { cell: u32, value: vec4f, slope: vec4f }

fn cellOf(u: f32, cells: u32) -> u32 { return min(u32(clamp(u, 0.0, 1e9)), cells - 1u); }

fn basis(u: f32, cells: u32) -> Basis {
  let cell = cellOf(u, cells);
  let t = u - f32(cell);
  let s = 1.0 - t;
  let value = vec4f(s * s * s * (1.0 / 6.0), 2.0 / 3.0 + t * t * (0.5 * t - 1.0), 2.0 / 3.0 + s * s * (0.5 * s - 1.0), t * t * t * (1.0 / 6.0));
  return Basis(cell, value, vec4f(-0.5 * s * s, t * (1.5 * t - 2.0), s * (2.0 - 1.5 * s), 0.5 * t * t));
}

fn four(at: u32, stride: u32) -> mat4x4f {
  return mat4x4f(entry(at), entry(at + stride), entry(at + 2u * stride), entry(at + 3u * stride));
}

// A scalar's entry holds the four coefficients of a cell along the first axis. The result is the value, then its slopes.
fn scalar1(at: u32, cells: u32, u: f32) -> vec4f {
  let a = basis(u, cells);
  let c = entry(at + a.cell);
  return vec4f(dot(a.value, c), dot(a.slope, c), 0.0, 0.0);
}

fn scalarPatch(at: u32, row: u32, a: Basis, b: Basis) -> vec4f {
  let c = four(at + a.cell + row * b.cell, row);
  let along = c * b.value;
  return vec4f(dot(a.value, along), dot(a.slope, along), dot(a.value, c * b.slope), 0.0);
}

fn scalar2(at: u32, cells: vec2u, u: vec2f) -> vec4f {
  return scalarPatch(at, cells.x, basis(u.x, cells.x), basis(u.y, cells.y));
}

fn scalar3(at: u32, cells: vec3u, u: vec3f) -> vec4f {
  let a = basis(u.x, cells.x);
  let b = basis(u.y, cells.y);
  let c = basis(u.z, cells.z);
  let plane = cells.x * (cells.y + 3u);
  let first = at + plane * c.cell;
  let patches = mat4x4f(
    scalarPatch(first, cells.x, a, b),
    scalarPatch(first + plane, cells.x, a, b),
    scalarPatch(first + 2u * plane, cells.x, a, b),
    scalarPatch(first + 3u * plane, cells.x, a, b),
  );
  return vec4f((patches * c.value).xyz, (patches * c.slope).x);
}

// A vector's entry holds the three components of one coefficient.
fn vectorPatch(at: u32, row: u32, a: Basis, b: Basis) -> vec4f {
  let first = at + a.cell + row * b.cell;
  let rows = mat4x4f(
    four(first, 1u) * a.value,
    four(first + row, 1u) * a.value,
    four(first + 2u * row, 1u) * a.value,
    four(first + 3u * row, 1u) * a.value,
  );
  return rows * b.value;
}

fn vector2(at: u32, cells: vec2u, u: vec2f) -> vec4f {
  return vectorPatch(at, cells.x + 3u, basis(u.x, cells.x), basis(u.y, cells.y));
}

fn vector3(at: u32, cells: vec3u, u: vec3f) -> vec4f {
  let a = basis(u.x, cells.x);
  let b = basis(u.y, cells.y);
  let c = basis(u.z, cells.z);
  let row = cells.x + 3u;
  let plane = row * (cells.y + 3u);
  let first = at + plane * c.cell;
  let patches = mat4x4f(
    vectorPatch(first, row, a, b),
    vectorPatch(first + plane, row, a, b),
    vectorPatch(first + 2u * plane, row, a, b),
    vectorPatch(first + 3u * plane, row, a, b),
  );
  return patches * c.value;
}

fn cells2(at: u32, cells: vec2u, u: vec2f) -> vec4f {
  return entry(at + cellOf(u.x, cells.x) + cells.x * cellOf(u.y, cells.y));
}
