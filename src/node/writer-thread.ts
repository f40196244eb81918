/** The result writer on a thread of its own, so that HDF5 and CSV are written while the next batch is pushed. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { MessagePort, Worker } from "node:worker_threads";
import { messageOf } from "../base/errors.js";
import type { ResultWriter } from "../results/files/writer.js";
import type { Summary } from "../results/summary.js";
import type { About } from "../study/about.js";
import type { IdRange, Outcome, Particles } from "../study/run/outcome.js";
import { loadHdf5 } from "./files.js";
import { reply, startWorker } from "./workers.js";

type Request =
  | {
      readonly kind: "open";
      readonly folder: string;
      readonly about: About;
      readonly range: IdRange;
      readonly csv: boolean;
    }
  | { readonly kind: "write"; readonly step: number; readonly particles: Particles }
  | { readonly kind: "finish"; readonly outcome: Outcome }
  | { readonly kind: "close" };

interface Answer {
  readonly summary?: Summary;
  /** An error's own fields do not survive the way between threads. */
  readonly fault?: { message: string };
  /** The thread has ended, and will answer nothing more. */
  readonly dead?: boolean;
}

/** The thread's side. */
export async function serveWriter(port: MessagePort): Promise<void> {
  const [h5, { ResultWriter }] = await Promise.all([loadHdf5(), import("../results/files/writer.js")]);
  const filesIn = (folder: string): ConstructorParameters<typeof ResultWriter>[0] => ({
    createHdf5: (name) => new h5.File(join(folder, name), "w"),
    append: (name, data) => appendFileSync(join(folder, name), data),
  });
  let writer: ResultWriter | undefined;
  const handle = (request: Request): Summary | undefined => {
    switch (request.kind) {
      case "open":
        writer = new ResultWriter(filesIn(request.folder), request.about, request.range, request.csv);
        return undefined;
      case "write":
        writer?.write(request.step, request.particles);
        return undefined;
      case "finish":
        return writer?.finish(request.outcome);
      case "close":
        writer?.close();
        writer = undefined;
        return undefined;
    }
  };
  port.on("message", (request: Request) => {
    try {
      port.postMessage({ summary: handle(request) });
    } catch (error) {
      port.postMessage({ fault: { ...(error as object), message: messageOf(error), stack: (error as Error).stack } });
    }
  });
}

interface Thread {
  readonly worker: Worker;
  /** The answer to the last request. It never rejects. */
  last: Promise<Answer>;
}

function nextAnswer(worker: Worker): Promise<Answer> {
  return reply<Answer>(worker).catch((error) => ({ fault: { message: messageOf(error) }, dead: true }));
}

/** It holds the process open only while an answer is awaited. */
function startThread(): Thread {
  const worker = startWorker();
  worker.unref();
  return { worker, last: nextAnswer(worker) };
}

/** A thread that no result is using. Loading HDF5 takes longer than a short run, so the next result takes this one. */
let idle: Thread | undefined;

export class WriterThread {
  private thread?: Thread;

  /** HDF5 begins to load now. A writer that is never opened need not be stopped. */
  constructor() {
    idle ??= startThread();
  }

  /** Queues a request. After a fault only "close" is sent. Particles are moved to the thread, not copied. */
  private send(request: Request): void {
    const thread = this.thread as Thread;
    const arrays = request.kind === "write" ? Object.values(request.particles).filter(ArrayBuffer.isView) : [];
    const buffers = arrays.map((array) => array.buffer as ArrayBuffer);
    thread.last = thread.last.then((before) => {
      if (before.dead || (before.fault && request.kind !== "close")) return before;
      thread.worker.postMessage(request, buffers);
      return nextAnswer(thread.worker);
    });
  }

  private async settled(): Promise<Answer> {
    const answer = await (this.thread as Thread).last;
    if (answer.fault) throw Object.assign(new Error(), answer.fault);
    return answer;
  }

  open(folder: string, about: About, range: IdRange, csv: boolean): void {
    this.thread = idle ?? startThread();
    idle = undefined;
    this.send({ kind: "open", folder, about, range, csv });
  }

  /** It waits for the particles before these, so that no more than two batches are ever held. */
  readonly write = async (step: number, particles: Particles): Promise<void> => {
    await this.settled();
    this.send({ kind: "write", step, particles });
  };

  async finish(outcome: Outcome): Promise<Summary> {
    this.send({ kind: "finish", outcome });
    return (await this.settled()).summary as Summary;
  }

  /** Closes the files. A thread that has met a fault is not used again. */
  async stop(): Promise<void> {
    const { thread } = this;
    if (!thread) return;
    const beforeClosing = await thread.last;
    this.send({ kind: "close" });
    const closed = await thread.last;
    this.thread = undefined;
    if (beforeClosing.fault || closed.fault || idle) await thread.worker.terminate();
    else idle = thread;
  }
}
