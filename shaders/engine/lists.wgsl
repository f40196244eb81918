// Kernels that only move words.

// Lists the active particles, so that the others cost no more time. Their order does not matter.
@compute @workgroup_size(WORKGROUP)
fn compact(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < job.count && word(STATUS, id.x) == ACTIVE) { list[atomicAdd(&tally[LISTED], 1u)] = id.x; }
}

// `output` starts with `job.room` indices. The planes of those particles are put after them, a word an invocation.
@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < job.invocations) { output[job.room + id.x] = word(id.x / job.room, output[id.x % job.room]); }
}
