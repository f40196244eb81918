// A polygon in (R, Z), turned about the z axis. Lengths are in cells of its grid, whose coordinates are (u, v).
// src/base/polygon-paths.ts does the same in float64.
//
// From `at` on, the table has an entry for each cell, one for each row of cells, and the edges as (u0, v0, u1, v1).

const POLYGON_CELLS = ${polygonCells}u;

// Where, counted from `at`, the row's list of edges starts and ends, and where those of later rows alone start.
struct PolygonRow { start: u32, end: u32, later: u32 }

fn polygonRow(at: u32, v: f32) -> PolygonRow {
  let row = vec4u(entry(at + POLYGON_CELLS * POLYGON_CELLS + cellOf(v, POLYGON_CELLS)));
  return PolygonRow(row.x, row.y, row.z);
}

fn distanceToEdge(edge: vec4f, point: vec2f) -> f32 {
  let span = edge.zw - edge.xy;
  let offset = point - edge.xy;
  return length(offset - span * fraction(dot(offset, span), dot(span, span)));
}

// Whether the edge crosses the ray from the point towards +u.
fn crossesRay(edge: vec4f, point: vec2f) -> bool {
  let leftOf = (point.x - edge.x) * (edge.w - edge.y) < (point.y - edge.y) * (edge.z - edge.x);
  return (edge.y > point.y) != (edge.w > point.y) && leftOf == (edge.w > edge.y);
}

// At most the depth inside the polygon, and then at most that outside it. A cell's entry is a plane below each: see
// src/base/polygon-planes.ts.
fn polygonDistance(at: u32, point: vec2f) -> vec4f {
  let plane = cells2(at, vec2u(POLYGON_CELLS), point);
  let centre = floor(clamp(point, vec2f(), vec2f(f32(POLYGON_CELLS - 1u)))) + 0.5;
  let rise = dot(plane.xy, clamp(point - centre, vec2f(-0.5), vec2f(0.5)));
  return max(vec4f(plane.z + rise, plane.w - rise, 0.0, 0.0), vec4f());
}

// A straight segment in x, y and v. The z axis is at u = `axis`.
struct PolygonSegment { start: vec3f, chord: vec3f, axis: f32 }

// The distance from the edge to the point that is the share `t` along the segment.
fn gapAt(edge: vec4f, segment: PolygonSegment, t: f32) -> f32 {
  let point = segment.start + t * segment.chord;
  return distanceToEdge(edge, vec2f(segment.axis + length(point.xy), point.z));
}

// Whether the segment is within `touch` of the edge at the share `t`, having been further than `clear` from it.
fn arrivesAt(edge: vec4f, segment: PolygonSegment, t: f32, touch: f32, clear: f32) -> bool {
  let gap = gapAt(edge, segment, t);
  let earlier = max(gapAt(edge, segment, 0.0), gapAt(edge, segment, 0.5 * t));
  return t > 0.0 && gap <= touch && earlier > max(gap, clear);
}

// The edge's line, alpha R + beta Z = constant, turns into a cone, which the segment's line meets at the roots of a
// quadratic. A root counts by its distance from the edge, so that false and ill-conditioned roots do no harm.
fn meetsEdge(edge: vec4f, segment: PolygonSegment, touch: f32, clear: f32) -> bool {
  let p = segment.start.xy;
  let d = segment.chord.xy;
  let R = length(p);
  let alpha = edge.w - edge.y;
  let beta = edge.x - edge.z;
  // At the share t, the cone has alpha R = cone - rise t.
  let height = opaque(alpha * opaque(segment.axis + R - edge.x) + beta * (segment.start.z - edge.y));
  let cone = alpha * R - height;
  let rise = beta * segment.chord.z;
  // a t^2 + 2 b t + c = 0. The discriminant is written so that it does not cancel for a level edge.
  let a = alpha * alpha * dot(d, d) - rise * rise;
  let b = alpha * alpha * dot(p, d) + cone * rise;
  let c = height * (alpha * R + cone);
  let along = cone * d + rise * p;
  let around = alpha * (p.x * d.y - p.y * d.x);
  let root = abs(alpha) * sqrt(max(dot(along, along) - around * around, 0.0));
  let q = select(-root - b, root - b, b < 0.0);
  return arrivesAt(edge, segment, fraction(q * sign(a), abs(a)), touch, clear)
    || arrivesAt(edge, segment, fraction(c * sign(q), abs(q)), touch, clear)
    || arrivesAt(edge, segment, 1.0, touch, clear);
}

// The first number is negative if the segment meets the outside of the polygon, and the second if the inside.
// `size` is that of the largest coordinates.
fn polygonPassage(at: u32, axis: f32, size: f32, start: vec3f, end: vec3f, rounding: f32) -> vec4f {
  let segment = PolygonSegment(start, end - start, axis);
  let reach = length(segment.chord);
  // `touch` exceeds `clear`, so that a segment which stops short of an edge leaves the next one clear of it.
  let clear = rounding * size;
  let touch = 2.0 * rounding * (size + reach);
  let endPoint = vec2f(axis + length(end.xy), end.z);
  // One loop visits each edge of the rows that the segment spans once, so that the edges' number bounds its turns.
  let lowest = polygonRow(at, min(start.z, end.z));
  let listed = lowest.end - lowest.start;
  let later = polygonRow(at, max(start.z, end.z)).later - lowest.later;
  var met = false;
  var endsOnEdge = false;
  var endsInside = false;
  for (var k = 0u; k < listed + later; k++) {
    let edge = entry(at + select(lowest.later + k - listed, lowest.start + k, k < listed));
    let endGap = distanceToEdge(edge, endPoint);
    endsOnEdge |= endGap <= clear;
    endsInside = endsInside != crossesRay(edge, endPoint);
    if (endGap <= reach + touch) { met |= meetsEdge(edge, segment, touch, clear); }
  }
  let meetsOutside = met || (!endsInside && !endsOnEdge);
  let meetsInside = met || (endsInside && !endsOnEdge);
  return vec4f(select(1.0, -1.0, meetsOutside), select(1.0, -1.0, meetsInside), 0.0, 0.0);
}
