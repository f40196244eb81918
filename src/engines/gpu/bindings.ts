/** Bind groups of compute kernels, whose bindings count from 0. */
const COMPUTE_STAGE = 4;

export function layoutFor(device: GPUDevice, types: readonly (GPUBufferBindingType | "tables")[]): GPUBindGroupLayout {
  const entries = types.map(
    (type, binding): GPUBindGroupLayoutEntry => ({
      binding,
      visibility: COMPUTE_STAGE,
      ...(type === "tables" ? { texture: { sampleType: "unfilterable-float" } } : { buffer: { type } }),
    }),
  );
  return device.createBindGroupLayout({ entries });
}

export function bind(
  device: GPUDevice,
  layout: GPUBindGroupLayout,
  resources: readonly (GPUBuffer | GPUTexture)[],
): GPUBindGroup {
  const entries = resources.map((one, binding) => ({
    binding,
    resource: "createView" in one ? one.createView() : { buffer: one },
  }));
  return device.createBindGroup({ layout, entries });
}
