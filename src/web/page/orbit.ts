/** Moves the camera by pointer, wheel and keys. */
import { clamp } from "../../base/numbers.js";
import { type Camera, homeCamera } from "../shared/camera.js";

const RADIANS_PER_PIXEL = 0.008;
const KEY_PIXELS = 16;
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-KEY_PIXELS, 0],
  ArrowRight: [KEY_PIXELS, 0],
  ArrowUp: [0, -KEY_PIXELS],
  ArrowDown: [0, KEY_PIXELS],
};
const ZOOMS: Readonly<Record<string, number>> = { "+": 1.25, "=": 1.25, "-": 0.8 };

export class Orbit {
  camera: Camera = homeCamera(false);
  private flat = false;

  constructor(
    surface: HTMLElement,
    private readonly onMove: () => void,
  ) {
    surface.tabIndex = 0;
    let last = [0, 0];
    surface.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
      surface.setPointerCapture(pointerId);
      last = [clientX, clientY];
    });
    surface.addEventListener("pointermove", ({ pointerId, clientX, clientY, shiftKey, buttons, isPrimary }) => {
      if (!isPrimary || !surface.hasPointerCapture(pointerId)) return;
      this.drag(clientX - last[0], clientY - last[1], shiftKey || buttons > 1);
      last = [clientX, clientY];
    });
    surface.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const about = [event.offsetX - surface.clientWidth / 2, surface.clientHeight / 2 - event.offsetY];
        this.zoom(Math.exp(-0.0015 * clamp(event.deltaY, -200, 200)), about);
      },
      { passive: false },
    );
    surface.addEventListener("contextmenu", (event) => event.preventDefault());
    surface.addEventListener("dblclick", () => this.home());
    surface.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in ARROWS) this.drag(...ARROWS[event.key], event.shiftKey);
      else if (event.key in ZOOMS) this.zoom(ZOOMS[event.key], [0, 0]);
      else if (event.key === "Home") this.home();
      else return;
      event.preventDefault();
    });
  }

  private move(change: Partial<Camera>): void {
    this.camera = { ...this.camera, ...change };
    this.onMove();
  }

  home(flat = this.flat): void {
    this.flat = flat;
    this.move(homeCamera(flat));
  }

  private drag(right: number, down: number, pans: boolean): void {
    const { yaw, elevation, pan } = this.camera;
    const tilted = clamp(elevation + RADIANS_PER_PIXEL * down, -Math.PI / 2, Math.PI / 2);
    if (pans || this.flat) this.move({ pan: [pan[0] + right, pan[1] - down] });
    else this.move({ yaw: yaw - RADIANS_PER_PIXEL * right, elevation: tilted });
  }

  /** What is at the pixel `about` stays there. */
  private zoom(by: number, about: readonly number[]): void {
    const { zoom, pan } = this.camera;
    const next = clamp(zoom * by, 0.02, 200);
    const [x, y] = about.map((fixed, k) => fixed + ((pan[k] - fixed) * next) / zoom);
    this.move({ zoom: next, pan: [x, y] });
  }
}
