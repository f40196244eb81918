// Loaded before the command line, to make the real device misbehave in one way.
import { isMainThread } from "node:worker_threads";
import { globals } from "webgpu";
import { REWRITES } from "./rewrites.js";

const [fault, amount] = process.env.GYROSAV_TEST_FAULT.split(":");

function wrap(prototype, name, replacement) {
  const original = prototype[name];
  prototype[name] = function (...args) {
    return replacement(original.bind(this), ...args, this);
  };
}

const device = globals.GPUDevice.prototype;
if (fault in REWRITES) {
  let rewritten = false;
  wrap(device, "createShaderModule", (create, { code }) => {
    const faulty = REWRITES[fault](code);
    rewritten ||= faulty !== code;
    return create({ code: faulty });
  });
  // A test must not take a sound kernel for a faulty one.
  process.on("exit", () => {
    if (rewritten || !isMainThread) return;
    console.error(`The fault ${fault} matched nothing in any shader.`);
    process.exitCode = 99;
  });
}

let encoders = 0;
if (fault === "lost" || fault === "always-lost") {
  wrap(device, "createCommandEncoder", (create, owner) => {
    if (fault === "lost" ? ++encoders === Number(amount) : ++encoders % 5 === 0) owner.destroy();
    return create();
  });
}

// WebGPU throws a RangeError where it cannot allocate at once.
if (fault === "memory") {
  wrap(device, "createBuffer", (create, descriptor) => {
    if (descriptor.size > Number(amount)) throw new RangeError("out of memory");
    return create(descriptor);
  });
}

if (fault === "no-adapter") globals.GPU.prototype.requestAdapter = async () => null;
