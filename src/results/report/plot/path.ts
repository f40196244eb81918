import { Markup } from "../markup.js";

/** A point further out than this many pixels is drawn here. */
const FAR = 1e6;
const MINUS = "-".charCodeAt(0);
const POINT = ".".charCodeAt(0);
const ZERO = "0".charCodeAt(0);

/** The data of an SVG path. It is gathered as bytes, since joining strings would take most of a plot's time. */
export class Path {
  private bytes = new Uint8Array(256);
  private length = 0;

  private put(byte: number): void {
    if (this.length === this.bytes.length) {
      const larger = new Uint8Array(4 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
  }

  private digits(whole: number): void {
    if (whole >= 10) this.digits((whole / 10) | 0);
    this.put(ZERO + (whole % 10));
  }

  private number(value: number): void {
    const tenths = (10 * Math.min(Math.abs(value), FAR) + 0.5) | 0;
    if (value < 0) this.put(MINUS);
    this.digits((tenths / 10) | 0);
    this.put(POINT);
    this.put(ZERO + (tenths % 10));
  }

  /** Adds commands as they are written. */
  add(commands: string): void {
    for (let i = 0; i < commands.length; i++) this.put(commands.charCodeAt(i));
  }

  /** Moves, or draws a line, to a point in pixels. */
  to(command: "M" | "L", x: number, y: number): void {
    this.add(command);
    this.number(x);
    this.add(" ");
    this.number(y);
  }

  markup(): Markup {
    return new Markup(new TextDecoder().decode(this.bytes.subarray(0, this.length)));
  }
}
