/** A thread of the CPU engine. */
import { parentPort, workerData } from "node:worker_threads";
import { type Task, workOn } from "../cpu/engine.js";
import { Pusher } from "../cpu/pusher.js";

const pusher = new Pusher(workerData);
parentPort?.on("message", (task: Task) => parentPort?.postMessage(workOn(pusher, task)));
parentPort?.postMessage("ready");
