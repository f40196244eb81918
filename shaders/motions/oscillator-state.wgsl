// Where an oscillator's 2D normal coordinates are, and `work`, a vector of as many floats.
//
// A few dimensions fit in registers, where compilers unroll the loops over them. Many do not: they stay in the state
// buffer, whose planes from TRIAL on are scratch space.
// Lists over the dimensions are written out when the kernel is assembled, so that no index is a variable.

#if ${inRegisters}
struct Particle { z: array<Real, 2u * D>, r: Auxiliary, energy0: Real, energyScale: f32 }
var<private> workspace: Inputs;

fn coordinateOf(p: ptr<function, Particle>, k: u32) -> Real { return (*p).z[k]; }
fn setTrial(p: ptr<function, Particle>, k: u32, value: Real) { (*p).z[k] = value; }
fn endTrial(p: ptr<function, Particle>) {}
fn work(k: u32) -> f32 { return workspace[k]; }
fn setWork(k: u32, value: f32) { workspace[k] = value; }

fn load(i: u32) -> Particle {
  var p = Particle(array<Real, 2u * D>(), Auxiliary(number(BASE, i), real(S, i)), real(ENERGY0, i), number(ENERGY_SCALE, i));
  for (var k = 0u; k < 2u * D; k++) { p.z[k] = coordinate(k, i); }
  return p;
}

fn store(i: u32, given: Particle) {
  var p = given;
  for (var k = 0u; k < 2u * D; k++) { setReal(k, i, p.z[k]); }
}

fn choose(p: Particle, next: Particle, taken: bool) -> Particle {
  if (taken) { return next; }
  return p;
}
#else
const TRIAL = PLANES;
const WORK = TRIAL + 2u * D + LOW;

// `planes` is 0, or TRIAL for a step that is not yet taken.
struct Particle { planes: u32, r: Auxiliary, energy0: Real, energyScale: f32 }
var<private> own: u32;

fn coordinateOf(p: ptr<function, Particle>, k: u32) -> Real { return coordinate((*p).planes + k, own); }
fn setTrial(p: ptr<function, Particle>, k: u32, value: Real) { setReal(TRIAL + k, own, value); }
fn endTrial(p: ptr<function, Particle>) { (*p).planes = TRIAL; }
fn work(k: u32) -> f32 { return number(WORK + k, own); }
fn setWork(k: u32, value: f32) { setWord(WORK + k, own, bitcast<u32>(value)); }

fn load(i: u32) -> Particle {
  own = i;
  return Particle(0u, Auxiliary(number(BASE, i), real(S, i)), real(ENERGY0, i), number(ENERGY_SCALE, i));
}

// Each step that is taken is in place at once.
fn store(i: u32, p: Particle) {}

fn choose(p: Particle, next: Particle, taken: bool) -> Particle {
  if (!taken) { return p; }
  for (var k = 0u; k < 2u * D + zeroBits; k++) { setReal(k, own, coordinate(TRIAL + k, own)); }
  return Particle(0u, next.r, next.energy0, next.energyScale);
}
#endif

// The bound of a loop over the dimensions. In the buffer it is hidden, so that the loop is not unrolled.
fn dimensions() -> u32 { return select(D + zeroBits, D, ${inRegisters}); }

fn sizeOf(given: Particle) -> f32 {
  var p = given;
  var size = 0.0;
  for (var k = 0u; k < 2u * dimensions(); k++) { size += abs(coordinateOf(&p, k).hi); }
  return size;
}

fn inputsOf(given: Particle) -> Inputs {
  var p = given;
  return Inputs(${eachCoordinate}, 0.0);
}

fn workAsInputs() -> Inputs { return Inputs(${eachOfWork}, 0.0); }

// work = factor * values. The half that belongs to p is left alone, unless V depends on p.
fn scaleIntoWork(factor: f32, values: Inputs) {
  ${scaleEach}
}

// Multiplies the first half of `work`, or both, by the matrix of modes (0) or by its transpose (1).
fn changeBasis(matrix: u32, both: bool) {
#if ${coupled}
  const BLOCKS = (D + 3u) / 4u;
  for (var half = 0u; half < select(D, 2u * D, both); half += dimensions()) {
    let given = array(${eachOfHalf});
    for (var i = 0u; i < dimensions(); i++) {
      let row = (matrix * D + i) * BLOCKS;
      setWork(half + i, ${rowTimesGiven});
    }
  }
#endif
}
