/** Run, pause, step and reset, and how far the run has come. */
import { grouped, short } from "../../base/numbers.js";
import type { Description, Pace, Request, Status } from "../shared/protocol.js";
import { part } from "./dom.js";

function rateText(rate: number): string {
  if (rate < 1e6) return rate > 0 ? grouped(Math.round(Number(rate.toPrecision(3)))) : "–";
  return rate < 1e9 ? `${short(rate / 1e6)} million` : `${short(rate / 1e9)} billion`;
}

export class Transport {
  private readonly play = part("button", "play");
  private readonly step = part("button", "step");
  private readonly progress = part("progress", "progress");
  private description?: Description;
  private state: "idle" | "running" | "paused" | "done" = "idle";

  constructor(send: (request: Request) => void, restart: (running: boolean) => void) {
    const pace = part("select", "pace");
    const sendPace = (): void => send({ type: "pace", pace: pace.value as Pace });
    pace.addEventListener("change", sendPace);
    this.play.addEventListener("click", () =>
      this.state === "done" ? restart(true) : send({ type: "play", running: this.state !== "running" }),
    );
    this.step.addEventListener("click", () => send({ type: "step" }));
    part("button", "reset").addEventListener("click", () => restart(false));
    addEventListener("keydown", (event) => {
      // On a control, these keys are the control's own.
      const free = event.target === document.body || event.target === part("div", "particles");
      const button = { " ": this.play, ".": this.step }[event.key];
      if (!free || !button) return;
      event.preventDefault();
      button.click();
    });
  }

  private enter(state: Transport["state"]): void {
    if (state === this.state) return;
    this.state = state;
    document.body.dataset.state = state;
    this.play.textContent = { idle: "Run", paused: "Run", running: "Pause", done: "Run again" }[state];
    this.play.disabled = state === "idle";
    this.step.disabled = state === "idle" || state === "done";
  }

  /** There is no run, or a share of one has been set up. */
  idle(fraction = 0): void {
    this.description = undefined;
    this.progress.value = fraction;
    for (const id of ["time", "steps", "rate"]) part("dd", id).textContent = "–";
    this.enter("idle");
  }

  show(description: Description): void {
    const { name, software } = description.adapter;
    const text = software ? `${name} (software)` : name;
    this.description = description;
    Object.assign(part("dd", "adapter"), { textContent: text, title: text });
  }

  update({ running, step, time, particleStepsPerSecond: rate }: Status): void {
    if (!this.description) return;
    const { steps, time: clock } = this.description;
    this.progress.value = steps > 0 ? step / steps : 1;
    part("dd", "time").textContent =
      `${time === clock.high ? short(time) : time.toPrecision(3)} of ${short(clock.high)} ${clock.unit}`;
    part("dd", "steps").textContent = `${grouped(step)} of ${grouped(steps)}`;
    part("dd", "rate").textContent = rateText(rate);
    if (running) this.enter("running");
    else this.enter(step === steps ? "done" : "paused");
  }
}
