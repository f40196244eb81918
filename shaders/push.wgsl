// The push kernel: many steps with the state in registers. A step is first a trial, and is taken only if nothing went
// wrong in it. So a particle that stops keeps its last good state, and the host finds the exact crossing from there.
//
// An invocation may carry several particles, its lanes, whose arithmetic a CPU then overlaps.

// Entries of `tally`.
const STOPPED = 0u;
const BEHIND = 1u;
const CROSSED = 2u;

struct Lane {
  p: Particle,
  index: u32,
  step: u32,
  // The step to reach, or 0 if the lane is idle.
  goal: u32,
  // What the last trial met. A stopped lane repeats that trial for as long as the others go on.
  trouble: Trouble,
  overflow: bool,
  outside: bool,
}

fn enter(slot: u32) -> Lane {
  let i = list[min(slot, job.listed - 1u)];
  var lane = Lane(load(i), i, word(STEP, i), 0u, Trouble(), false, false);
  lane.goal = select(0u, job.goal, slot < job.listed && word(STATUS, i) == ACTIVE && lane.step < job.goal);
  return lane;
}

#if ${section}
// Saves the particle if its step crosses the Poincare section. False if there is no room, and the step must wait.
fn saveCrossing(lane: Lane, before: f32, after: vec2f) -> bool {
  let wanted = select(${falling}, ${rising}, after.x >= 0.0) && after.y > 0.0;
  if ((before >= 0.0) == (after.x >= 0.0) || !wanted) { return true; }
  let left = word(CROSSINGS, lane.index);
  if (left == 0u) { return true; }
  let record = atomicAdd(&tally[CROSSED], 1u);
  if (record >= job.room) { return false; }
  setWord(CROSSINGS, lane.index, left - 1u);
  save(lane);
  for (var plane = 0u; plane < PLANES; plane++) { output[record * (PLANES + 1u) + plane] = word(plane, lane.index); }
  output[record * (PLANES + 1u) + PLANES] = lane.index;
  return true;
}
#endif

// Ends a trial, and takes the step if it is good. True if the lane has more to do.
fn conclude(lane: ptr<function, Lane>, trial: Particle, met: Trouble) -> bool {
  var p = trial;
  var trouble = met;
  let overflow = overflows(sizeOf(p) + abs(p.r.s.hi));
  let outside = confine(&p, &trouble);
  var taken = !(trouble.singular | trouble.shallow | overflow | outside) & ((*lane).step < (*lane).goal);
#if ${section}
  taken = taken && saveCrossing(*lane, section(inputsOf((*lane).p)).value.x, section(inputsOf(trial)).value);
#endif
  *lane = Lane(choose((*lane).p, p, taken), (*lane).index, (*lane).step + u32(taken), (*lane).goal, trouble, overflow, outside);
  return taken;
}

fn save(lane: Lane) {
  store(lane.index, lane.p);
  setReal(S, lane.index, lane.p.r.s);
  setWord(BASE, lane.index, bitcast<u32>(lane.p.r.base));
  setWord(STEP, lane.index, lane.step);
}

fn leave(given: Lane) {
  if (given.goal == 0u) { return; }
  var lane = given;
  var status = select(select(ACTIVE, LOST, lane.outside), OVERFLOW, lane.overflow);
  status = select(select(status, SHALLOW, lane.trouble.shallow), SINGULAR, lane.trouble.singular);
  status = select(status, ACTIVE, lane.step == lane.goal);
#if ${automatic}
  // The step is tried again, with a higher C0, in the next dispatch.
  if (status == SHALLOW) {
    lane.p.r = raised(lane.p.r);
    status = select(ACTIVE, OVERFLOW, lane.p.r.base >= LARGEST);
  }
#endif
  save(lane);
  setWord(STATUS, lane.index, status);
  if (lane.step < lane.goal) { atomicAdd(&tally[select(STOPPED, BEHIND, status == ACTIVE)], 1u); }
}

@compute @workgroup_size(64)
fn push(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.invocations) { return; }
  zeroBits = job.zero;
  let h = job.h;
  let first = job.first;
  let turns = job.turns;
  // The first rotation of a step includes the last one of the step before.
  let regularLead = ${lead} * h + ${closing} * h;
  let firstLead = select(${lead} * h + ${closing} * job.previous, regularLead, job.previous == h);
  var lane$k = enter(id.x + $ku * job.invocations);
  for (var turn = 0u; turn < turns; turn++) {
    var p$k = lane$k.p;
    var trouble$k = Trouble();
    let lead$k = select(regularLead, firstLead, lane$k.step == first);
    ${stages}
    var going = false;
    going |= conclude(&lane$k, p$k, trouble$k);
    if (!going) { break; }
  }
  leave(lane$k);
}
