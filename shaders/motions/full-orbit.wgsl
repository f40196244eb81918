// A charged particle in registers.

struct Particle { x: Real3, v: Real3, r: Auxiliary, energy0: Real, energyScale: f32 }

fn numbers(plane: u32, i: u32) -> vec3f { return vec3f(number(plane, i), number(plane + 1u, i), number(plane + 2u, i)); }
fn component(a: Real3, k: u32) -> Real { return Real(a.hi[k], a.lo[k]); }
fn spread(a: Real) -> Real3 { return Real3(vec3f(a.hi), vec3f(a.lo)); }
fn total(a: Real3) -> Real { return add(add(component(a, 0u), component(a, 1u)), component(a, 2u)); }
fn kineticEnergy(p: Particle) -> Real { return shift(total(multiply3(p.v, p.v)), 0.5); }

fn load(i: u32) -> Particle {
  let x = Real3(numbers(0u, i), numbers(LOW, i));
  let v = stored3(numbers(D, i), numbers(LOW + D, i));
  return Particle(x, v, Auxiliary(number(BASE, i), real(S, i)), real(ENERGY0, i), number(ENERGY_SCALE, i));
}

fn store(i: u32, p: Particle) {
  setReal(0u, i, component(p.x, 0u));
  setReal(1u, i, component(p.x, 1u));
  setReal(2u, i, component(p.x, 2u));
  setReal(3u, i, component(p.v, 0u));
  setReal(4u, i, component(p.v, 1u));
  setReal(5u, i, component(p.v, 2u));
#if ${movesEnergy0}
  setReal(ENERGY0, i, p.energy0);
#endif
}

// `next` if it is taken, with no branch.
fn choose(p: Particle, next: Particle, taken: bool) -> Particle {
  let r = Auxiliary(p.r.base, either(p.r.s, next.r.s, taken));
  let energy0 = either(p.energy0, next.energy0, taken);
  let energyScale = select(p.energyScale, next.energyScale, taken);
  return Particle(either3(p.x, next.x, taken), either3(p.v, next.v, taken), r, energy0, energyScale);
}

fn sizeOf(p: Particle) -> f32 { return dot(abs(p.x.hi) + abs(p.v.hi), vec3f(1.0)); }

fn inputsOf(p: Particle) -> Inputs { return Inputs(p.x.hi.x, p.x.hi.y, p.x.hi.z, p.v.hi.x, p.v.hi.y, p.v.hi.z, 0.0); }

// The effects that act between steps.
fn afterStep(p: ptr<function, Particle>, trouble: ptr<function, Trouble>) {
  ${effects}
#if ${electric}
  (*p).energyScale = max((*p).energyScale, 0.5 * dot((*p).v.hi, (*p).v.hi));
#endif
}

// What the diagnostics see of a particle whose last step had the length `previous`.
fn view(staggered: Particle, previous: f32) -> View {
  let B = magneticField(staggered.x.hi);
  let U = potential(staggered.x.hi);
  var p = staggered;
  p.v = synchronized(p.v, B.value, previous);
  let kinetic = kineticEnergy(staggered);
  return View(inputsOf(p), kinetic.hi, kinetic, U.value, length(B.value), B.defined && U.defined);
}
