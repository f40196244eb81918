// The buffers, and a particle's place in them. src/engines/rows.ts describes the columns, and src/engines/state.ts the planes.

const D = ${dimension}u;
const S = 2u * D;
const ENERGY0 = S + 1u;
const BASE = S + 2u;
const KINETIC0 = S + 3u;
const WEIGHT = S + 4u;
const STEP = S + 5u;
const STATUS = S + 6u;
const CROSSINGS = S + 7u;
const LOW = S + 8u;
const PLANES = LOW + BASE;

const ACTIVE = 0u;
const LOST = 1u;
const SINGULAR = 2u;
const OVERFLOW = 3u;
const SHALLOW = 4u;
const LARGEST = ${largest};

struct Job {
  // Always 0; see `opaque`.
  zero: u32,
  // Particles in the batch, entries of `list`, and invocations that share them.
  count: u32,
  listed: u32,
  invocations: u32,
  // The step to reach, the most turns to take towards it, and the first step of this length.
  goal: u32,
  turns: u32,
  first: u32,
  // Records that `output` has room for.
  room: u32,
  // The step's length, and that of the step before `first`.
  h: f32,
  previous: f32,
  // Brings the batch's weights to at most 1.
  perWeight: f32,
  // For each of an oscillator's modes, pairs of floats: see oscillator.wgsl.
  modes: array<vec4f, 4u * D>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> state: array<u32>;
// Binding 2 is in tables.wgsl.
@group(0) @binding(3) var<storage, read_write> list: array<u32>;
@group(0) @binding(4) var<storage, read_write> tally: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> output: array<u32>;

var<private> zeroBits: u32;

fn word(plane: u32, i: u32) -> u32 { return state[plane * job.count + i]; }
fn number(plane: u32, i: u32) -> f32 { return bitcast<f32>(word(plane, i)); }
fn setWord(plane: u32, i: u32, value: u32) { state[plane * job.count + i] = value; }

// A coordinate keeps its low part in either precision.
fn coordinate(plane: u32, i: u32) -> Real { return Real(number(plane, i), number(LOW + plane, i)); }
fn real(plane: u32, i: u32) -> Real { return stored(number(plane, i), number(LOW + plane, i)); }

fn setReal(plane: u32, i: u32, value: Real) {
  setWord(plane, i, bitcast<u32>(value.hi));
  setWord(LOW + plane, i, bitcast<u32>(value.lo));
}

// Whether a sum of magnitudes is too large, infinite or NaN. Its bits tell, which a comparison of floats need not.
fn overflows(size: f32) -> bool { return bitcast<u32>(size) >= bitcast<u32>(f32(LARGEST)); }
