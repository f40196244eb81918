// Diagnostics. Each invocation reduces a few hundred particles to one sample (see src/engines/sample.ts), and the host
// merges those in float64. Histograms are counted in `tally`.

// Where a place along a histogram's axis is counted: 0 is below the range, and bins + 1 above it.
fn slot(place: f32, bins: u32) -> u32 {
  return select(min(u32(clamp(place + 1.0, 0.0, 2e6)), bins), bins + 1u, place > f32(bins));
}

fn count(counter: u32, weight: f32) {
#if ${weighted}
  // Weights are added as 64-bit fixed point, which is exact in any order.
  let units = u32(round(weight * 2147483648.0));
  if (atomicAdd(&tally[2u * counter], units) > ~units) { atomicAdd(&tally[2u * counter + 1u], 1u); }
#else
  atomicAdd(&tally[2u * counter], 1u);
#endif
}

// A one-dimensional histogram has 0 for its second number of bins.
fn record(first: u32, bins: vec2u, place: vec2f, defined: bool, weight: f32) {
  let columns = select(1u, bins.y + 2u, bins.y > 0u);
  let counter = slot(place.x, bins.x) * columns + select(0u, slot(place.y, bins.y), bins.y > 0u);
  let finite = bitcast<u32>(abs(place.x) + abs(place.y)) < 0x7f800000u;
  count(first + select((bins.x + 2u) * columns, counter, defined && finite), weight);
}

const MEANS = 16u;

// Welford's running mean and sum of squared deviations. `share` is the new weight's part of all so far.
fn welford(moments: vec2f, value: f32, weight: f32, share: f32) -> vec2f {
  let gap = value - moments.x;
  return moments + vec2f(share * gap, weight * (1.0 - share) * gap * gap);
}

fn putMoments(at: u32, k: u32, moments: vec2f) {
  output[at + MEANS + k] = bitcast<u32>(moments.x);
  output[at + MEANS + 2u * D + k] = bitcast<u32>(moments.y);
}

@compute @workgroup_size(64)
fn observe(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.invocations) { return; }
  zeroBits = job.zero;
  var counts = vec3f();
  var weights = vec4f();
  var maxima = vec4f();
  var energies = vec3f();
  var errors = vec2f();
  let at = id.x * (MEANS + 4u * D);
#if ${inRegisters}
  var moments = array<vec2f, 2u * D>();
#else
  for (var k = 0u; k < 2u * dimensions(); k++) { putMoments(at, k, vec2f()); }
#endif
  for (var i = id.x; i < job.count; i += job.invocations) {
    let status = word(STATUS, i);
    let weight = number(WEIGHT, i) * job.perWeight;
    if (status != ACTIVE) {
      let lost = f32(status == LOST);
      counts += vec3f(0.0, lost, 1.0 - lost);
      weights += lost * vec4f(0.0, weight, 0.0, weight * weight);
      continue;
    }
    let p = load(i);
    var seen = view(p, job.previous);
    let physical = seen.quadratic.hi + seen.potential;
    if (!seen.defined || bitcast<u32>(abs(physical) + seen.gyrofrequency) >= 0x7f000000u) {
      counts.z += 1.0;
      continue;
    }
    counts.x += 1.0;
    weights += vec4f(weight, 0.0, weight * weight, 0.0);

#if ${sav}
    let modified = add(seen.quadratic, heldEnergy(p.r));
#else
    let modified = add(seen.quadratic, exact(seen.potential));
#endif
    let modifiedGap = subtract(modified, p.energy0);
    let physicalGap = subtract(add(seen.quadratic, exact(seen.potential)), p.energy0);
    let size = max(max(abs(p.energy0.hi), number(KINETIC0, i)), max(seen.kinetic, 1e-30));
    let error = abs(vec2f(modifiedGap.hi + modifiedGap.lo, physicalGap.hi + physicalGap.lo)) / size;
    maxima = max(maxima, vec4f(error, seen.kinetic, seen.gyrofrequency));

    let share = weight / max(weights.x, TINY);
    energies += share * (vec3f(seen.kinetic, modified.hi, physical) - energies);
    errors += share * (error - errors);
#if ${inRegisters}
    for (var k = 0u; k < 2u * D; k++) { moments[k] = welford(moments[k], seen.inputs[k], weight, share); }
#else
    for (var k = 0u; k < 2u * dimensions(); k++) {
      let before = bitcast<vec2f>(vec2u(output[at + MEANS + k], output[at + MEANS + 2u * D + k]));
      putMoments(at, k, welford(before, work(k), weight, share));
    }
#endif
    seen.inputs[2u * D] = physical;
    ${histograms}
  }

  var head = array(vec4f(counts, weights.x), vec4f(weights.yzw, maxima.x), vec4f(maxima.yzw, energies.x), vec4f(energies.yz, errors));
  for (var k = 0u; k < MEANS; k++) { output[at + k] = bitcast<u32>(head[k / 4u][k % 4u]); }
#if ${inRegisters}
  for (var k = 0u; k < 2u * D; k++) { putMoments(at, k, moments[k]); }
#endif
}
