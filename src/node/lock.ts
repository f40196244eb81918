/** Keeps a second process out of a result folder. */
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RunError } from "../base/errors.js";
import { codeOf } from "./files.js";

const HEARTBEAT_MS = 10_000;
/** A process on another machine counts as dead once its lock has not been touched for this long. */
const SILENCE_MS = 120_000;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that nobody has waited for yet still has its id.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Who holds the lock, if anyone still does. */
function holder(path: string): string | undefined {
  try {
    const { pid, host } = JSON.parse(readFileSync(path, "utf8"));
    const isLocal = host === hostname();
    const isFresh = (): boolean => Date.now() - statSync(path).mtimeMs < SILENCE_MS;
    const alive = isLocal ? pid !== process.pid && isAlive(pid) : isFresh();
    return alive ? `process ${pid} on ${host}` : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the function that unlocks the folder. */
export async function lockFolder(folder: string): Promise<() => void> {
  const path = join(folder, ".lock");
  for (let tries = 0; ; tries++) {
    try {
      writeFileSync(path, JSON.stringify({ pid: process.pid, host: hostname() }), { flag: "wx" });
      break;
    } catch (error) {
      if (codeOf(error) !== "EEXIST" || tries > 5) throw error;
    }
    // Its holder may be just writing it, or another process may be just clearing it.
    await sleep(50 + 100 * Math.random());
    const other = holder(path);
    if (other)
      throw new RunError(
        `${folder} is in use by another gyrosav, ${other}. Wait for it, or use another folder. If it is gone, delete ${path}.`,
      );
    rmSync(path, { force: true });
  }
  const touch = (): void => {
    if (statSync(path, { throwIfNoEntry: false })) utimesSync(path, new Date(), new Date());
  };
  const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}
