import { Worker } from "node:worker_threads";
import type { Model } from "../physics/model.js";
import { packagePath } from "./package-root.js";

/** Starts a thread that pushes particles of `model`, or with none, one that writes results. */
export function startWorker(model?: Model): Worker {
  return new Worker(packagePath("dist", "worker.js"), { workerData: model, execArgv: [] });
}

/** The worker's next message. */
export function reply<T>(worker: Worker): Promise<T> {
  return new Promise((resolve, reject) => {
    worker.once("error", reject);
    worker.once("message", (message) => {
      worker.off("error", reject);
      resolve(message);
    });
  });
}
