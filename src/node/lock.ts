/** Keeps a second process out of a result folder. */
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RunError } from "../base/errors.js";
import { discard } from "./disk.js";
import { codeOf } from "./files.js";

const HEARTBEAT_MS = 10_000;
/** A process on another machine counts as dead once its lock has not been touched for this long. */
const SILENCE_MS = 120_000;
const WATCH_MS = 500;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that nobody has waited for yet still has its id.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/**
 * Whether a process on another machine still touches the lock. It is watched until that shows, since a task that is
 * submitted again may start on a new node moments after it was killed on the old one.
 */
async function isTouched(path: string, signal?: AbortSignal): Promise<boolean> {
  const touchedAt = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = touchedAt() ?? 0;
  // The two machines' clocks may differ.
  const deadline = Math.min(first, Date.now()) + SILENCE_MS;
  while (Date.now() < deadline) {
    await sleep(WATCH_MS);
    signal?.throwIfAborted();
    const latest = touchedAt();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

function ownerOf(path: string): { pid: number; host: string } | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

/** Who holds the lock, if anyone still does. */
async function holder(path: string, signal?: AbortSignal): Promise<string | undefined> {
  const owner = ownerOf(path);
  if (!owner) return undefined;
  const { pid, host } = owner;
  const alive = host === hostname() ? pid !== process.pid && isAlive(pid) : await isTouched(path, signal);
  return alive ? `process ${pid} on ${host}` : undefined;
}

/** Gives the function that unlocks the folder. */
export async function lockFolder(folder: string, signal?: AbortSignal): Promise<() => void> {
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
    const other = await holder(path, signal);
    if (other)
      throw new RunError(
        `${folder} is in use by another gyrosav, ${other}. Wait for it, or use another folder. If it is gone, delete ${path}.`,
      );
    rmSync(path, { force: true });
  }
  const touch = (): void => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A missed beat is no reason to stop the run.
    }
  };
  const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    discard(path);
  };
}
