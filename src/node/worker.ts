/** The entry of a worker thread: one of the CPU engine's, or the one that writes results. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { Task } from "../engines/cpu/engine.js";

const port = parentPort as MessagePort;
if (workerData) {
  const [{ workOn }, { pusherOf }] = await Promise.all([
    import("../engines/cpu/engine.js"),
    import("../physics/motions/motions.js"),
  ]);
  const pusher = pusherOf(workerData);
  port.on("message", (task: Task) => port.postMessage(workOn(pusher, task)));
} else await (await import("./writer-thread.js")).serveWriter(port);
port.postMessage({});
