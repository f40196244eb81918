// Whether a step's path meets a wall that absorbs.

fn chordMeets(a: vec3f, b: vec3f) -> bool { return passage(Inputs(a.x, a.y, a.z, b.x, b.y, b.z, 0.0)).value < 0.0; }

#if ${periodic}
// Cuts the chord at periodic faces, and tests each part where it is in the box. Other axes have their faces far away.
fn meetsInCells(a: vec3f, b: vec3f) -> bool {
  let low = ${periodicLow};
  let high = ${periodicHigh};
  var start = clamp(a - (high - low) * floor((a - low) / (high - low)), low, high);
  var rest = b - a;
  var met = false;
  for (var cell = 0u; cell < MOST_CELLS; cell++) {
    let end = start + rest;
    let leaves = (end < low) | (end > high);
    let shares = select(vec3f(1.0), (clamp(end, low, high) - start) / select(vec3f(1.0), rest, leaves), leaves);
    // In the last cell it slides along the faces to its end.
    let share = select(min(shares.x, min(shares.y, shares.z)), 1.0, cell == MOST_CELLS - 1u);
    let stop = clamp(start + share * rest, low, high);
    met |= chordMeets(start, stop);
    if (!any(leaves)) { break; }
    start = select(stop, select(high, low, rest > vec3f()), leaves & (shares <= vec3f(share)));
    rest *= 1.0 - share;
  }
  return met;
}
#endif

fn pointAt(path: Path, t: f32) -> vec3f {
  let point = select(path.start + offsetAt(path, t), path.end, t == 1.0);
#if ${reflecting}
  // What lies behind a reflecting face, such as the edge of a map, is out of reach.
  return clamp(point, REFLECTING_LOW, REFLECTING_HIGH);
#else
  return point;
#endif
}

// Tests the path up to the share `until` of it. The bound of the loop is hidden, so that it is not unrolled.
fn meetsWall(path: Path, until: f32) -> bool {
  var met = false;
  var a = pointAt(path, 0.0);
  for (var n = 1u; n <= CHORDS + zeroBits; n++) {
    let b = pointAt(path, until * (f32(n) / f32(CHORDS)));
#if ${periodic}
    met |= meetsInCells(a, b);
#else
    met |= chordMeets(a, b);
#endif
    a = b;
  }
  return met;
}
