// What the two kinds of system, charged particles and oscillators, both give to the kernels.

// x[D], v[D] and the physical energy: the arguments of a formula.
alias Inputs = array<f32, 2u * D + 1u>;

struct View {
  inputs: Inputs,
  kinetic: f32,
  // All of the energy but the potential.
  quadratic: Real,
  potential: f32,
  gyrofrequency: f32,
  defined: bool,
}
