import { InputError, messageOf } from "../../base/errors.js";
import { DeviceError } from "../../engines/engine.js";
import type { Fault } from "./protocol.js";

const CURES = {
  lost: "Press Reset to start again on a new device. If that fails or it happens again, restart the browser and use fewer particles.",
  memory: "Lower the count of particles, or close other tabs that use the GPU.",
} as const;

/** An error as it is shown. The engine leaves a device's faults without a cure, since that depends on the platform. */
export function faultOf(error: unknown): Fault {
  if (error instanceof InputError) return { message: error.message, place: error.place };
  if (error instanceof DeviceError) return { message: `${error.message} ${CURES[error.kind]}` };
  if (error instanceof RangeError && /alloc|array length/i.test(error.message))
    return { message: "This tab has run out of memory. Use fewer particles, or the command line." };
  return { message: messageOf(error) };
}
