/** What the page has to say, over the view. */
import { part } from "./dom.js";

const TOAST_MS = 6000;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Says why there is no run to see, until it is called with no text. */
export function notice(text = "", fault = false): void {
  Object.assign(part("div", "notice"), { textContent: text, hidden: text === "", className: fault ? "fault" : "" });
}

/** Says something in passing. */
export function toast(text: string): void {
  part("div", "toast").textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => part("div", "toast").replaceChildren(), TOAST_MS + 40 * text.length);
}
