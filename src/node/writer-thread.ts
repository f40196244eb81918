/** The result writer on a thread of its own, so that HDF5 and CSV are written while the next batch is pushed. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { MessagePort } from "node:worker_threads";
import { messageOf } from "../base/errors.js";
import type { ResultWriter } from "../results/files/writer.js";
import type { Summary } from "../results/summary.js";
import type { About } from "../study/about.js";
import type { IdRange, Outcome, Particles } from "../study/run/outcome.js";
import { loadHdf5 } from "./files.js";
import { reply, startWorker } from "./workers.js";

type Request =
  | ["open", folder: string, About, IdRange, csv: boolean]
  | ["write", step: number, Particles]
  | ["finish", Outcome]
  | ["close"];

interface Answer {
  readonly summary?: Summary;
  /** An error's own fields do not survive the way between threads. */
  readonly fault?: { message: string };
  readonly dead?: boolean;
}

/** The thread's side. */
export async function serveWriter(port: MessagePort): Promise<void> {
  const [h5, { ResultWriter }] = await Promise.all([loadHdf5(), import("../results/files/writer.js")]);
  let writer: ResultWriter | undefined;
  const handle = (request: Request): Summary | undefined => {
    if (request[0] === "finish") return writer?.finish(request[1]);
    if (request[0] === "write") writer?.write(request[1], request[2]);
    else if (request[0] === "close") writer?.close();
    else {
      const [, folder, about, range, csv] = request;
      const createHdf5 = (name: string): InstanceType<typeof h5.File> => new h5.File(join(folder, name), "w");
      writer = new ResultWriter(
        { createHdf5, append: (name, data) => appendFileSync(join(folder, name), data) },
        about,
        range,
        csv,
      );
    }
    return undefined;
  };
  port.on("message", (request: Request) => {
    try {
      port.postMessage({ summary: handle(request) });
    } catch (error) {
      port.postMessage({ fault: { ...(error as object), message: messageOf(error), stack: (error as Error).stack } });
    }
  });
}

export class WriterThread {
  private readonly worker = startWorker();
  /** The answer to the last request. It never rejects. */
  private last = this.answer();

  private answer(): Promise<Answer> {
    return reply<Answer>(this.worker).catch((error) => ({ fault: { message: messageOf(error) }, dead: true }));
  }

  /** Queues a request. After a fault only "close" is sent. Particles are moved to the thread, not copied. */
  private send(...request: Request): void {
    const arrays = request[0] === "write" ? Object.values(request[2]).filter(ArrayBuffer.isView) : [];
    this.last = this.last.then((before) => {
      if (before.dead || (before.fault && request[0] !== "close")) return before;
      this.worker.postMessage(
        request,
        arrays.map((array) => array.buffer as ArrayBuffer),
      );
      return this.answer();
    });
  }

  private async settled(): Promise<Answer> {
    const answer = await this.last;
    if (answer.fault) throw Object.assign(new Error(), answer.fault);
    return answer;
  }

  open(folder: string, about: About, range: IdRange, csv: boolean): void {
    this.send("open", folder, about, range, csv);
  }

  /** It waits for the particles before these, so that no more than two batches are ever held. */
  readonly write = async (step: number, particles: Particles): Promise<void> => {
    await this.settled();
    this.send("write", step, particles);
  };

  async finish(outcome: Outcome): Promise<Summary> {
    this.send("finish", outcome);
    return (await this.settled()).summary as Summary;
  }

  async stop(): Promise<void> {
    this.send("close");
    await this.last;
    await this.worker.terminate();
  }
}
