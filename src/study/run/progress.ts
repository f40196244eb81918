export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  /** Of active particles, since this process began to push. */
  readonly particleStepsPerSecond: number;
  readonly secondsLeft: number;
}

/** How long the run loop may keep the thread before it lets signals, timers and a page have their turn. */
const TURN_MS = 50;

/** Shares the thread. */
export class Turns {
  private since = performance.now();

  /** A promise to wait for, if it is time that others had their turn. */
  yieldIfDue(): Promise<void> | undefined {
    if (performance.now() - this.since < TURN_MS) return undefined;
    return new Promise((resolve) => setTimeout(resolve)).then(() => {
      this.since = performance.now();
    });
  }
}

/** Measures progress in steps of particles, lost ones too. */
export class Meter {
  private readonly started = performance.now();
  private readonly turns = new Turns();
  private done = 0;
  private marked = 0;
  private pushed = 0;

  constructor(
    private readonly whole: number,
    private readonly doneBefore: number,
    private readonly report?: (progress: Progress) => void,
  ) {}

  async add(done: number, pushed: number): Promise<void> {
    this.done += done;
    this.pushed += pushed;
    const seconds = (performance.now() - this.started) / 1000;
    const left = Math.max(0, this.whole - this.doneBefore - this.done);
    if (done > 0) {
      this.report?.({
        fraction: 1 - left / this.whole,
        particleStepsPerSecond: this.pushed / seconds,
        secondsLeft: (seconds * left) / this.done,
      });
    }
    await this.turns.yieldIfDue();
  }

  /** Notes that the work so far will not have to be done again. */
  mark(): Promise<void> {
    this.marked = this.done;
    return this.add(0, 0);
  }

  rewind(): void {
    this.done = this.marked;
  }
}
