/** Worker threads for the CPU engine. They start only once a run has gone on long enough to repay them. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Task, Threads } from "../cpu/engine.js";
import type { Crossings } from "../model/engine.js";
import type { Model } from "../model/model.js";
import { packagePath } from "./package-root.js";

const PATIENCE_MS = 30;

/** The worker's next message. */
function reply<T>(worker: Worker): Promise<T> {
  return new Promise((resolve, reject) => {
    worker.once("error", reject);
    worker.once("message", (message) => {
      worker.off("error", reject);
      resolve(message);
    });
  });
}

export function createThreads(model: Model, count = availableParallelism()): Threads {
  const [workers, ready]: Worker[][] = [[], []];
  let firstUse: number | undefined;
  let fault: unknown;
  const start = (): void => {
    for (let k = 1; k < count; k++) {
      const worker = new Worker(packagePath("dist", "cpu-worker.js"), { workerData: model, execArgv: [] });
      workers.push(worker);
      reply(worker).then(
        () => ready.push(worker),
        (error) => (fault = error),
      );
    }
  };
  return {
    count,
    async share(task: Task): Promise<Crossings[]> {
      if (fault) throw fault;
      firstUse ??= performance.now();
      if (workers.length === 0 && performance.now() - firstUse > PATIENCE_MS) start();
      for (const worker of ready) worker.postMessage(task);
      return Promise.all(ready.map((worker) => reply<Crossings>(worker)));
    },
    async stop(): Promise<void> {
      await Promise.all(workers.map((worker) => worker.terminate()));
    },
  };
}
