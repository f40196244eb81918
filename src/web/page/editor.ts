/** The scenario's text, coloured, with the line at fault marked. */
import type { Fault } from "../shared/protocol.js";
import { element, part } from "./dom.js";
import { lineOf } from "./spans.js";

const SYNTAX = /(#.*)|(^\s*\[\[?[\w.]+\]\]?)|("[^"]*"|'[^']*')|((?<!\w)-?\d[\d_.]*(?:e[+-]?\d+)?)/;
const CLASSES = ["", "comment", "table", "string", "number"];
/** Past this, colouring at each key press would be felt. */
const MOST_COLOURED = 20_000;
const TYPING_MS = 400;

function coloured(line: string): (Node | string)[] {
  return line
    .split(SYNTAX)
    .flatMap((piece, k) => (piece ? element("span", { className: CLASSES[k % CLASSES.length] }, piece) : []));
}

export class Editor {
  private readonly area = part("textarea", "text");
  private readonly lines = part("div", "lines");
  private shown: string[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  /** `onEdit` comes once typing has paused. */
  constructor(onEdit: () => void, onApply: () => void) {
    const apply = (): void => {
      clearTimeout(this.timer);
      onApply();
    };
    this.area.addEventListener("input", () => {
      this.render();
      clearTimeout(this.timer);
      this.timer = setTimeout(onEdit, TYPING_MS);
    });
    this.area.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) apply();
    });
    part("button", "apply").addEventListener("click", apply);
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    clearTimeout(this.timer);
    this.area.value = text;
    this.render();
  }

  private render(): void {
    const { text, lines } = this;
    const next = text.split("\n");
    for (const [k, line] of next.entries()) {
      if (line === this.shown[k]) continue;
      const row = k < this.shown.length ? lines.children[k] : lines.appendChild(element("div"));
      row.replaceChildren(...(text.length > MOST_COLOURED ? [line] : coloured(line)));
    }
    for (let extra = this.shown.length - next.length; extra > 0; extra--) lines.lastChild?.remove();
    this.shown = next;
  }

  showFault(fault?: Fault): void {
    part("div", "problem").textContent = fault?.message ?? "";
    this.area.ariaInvalid = `${fault !== undefined}`;
    this.lines.querySelector(".faulty")?.classList.remove("faulty");
    const line = fault?.place === undefined ? undefined : lineOf(this.text, fault.place);
    if (line === undefined) return;
    const row = this.lines.children[Math.min(line, this.shown.length - 1)];
    row.classList.add("faulty");
    if (document.activeElement !== this.area) row.scrollIntoView({ block: "nearest" });
  }

  showEdited(edited: boolean): void {
    part("span", "edited").textContent = edited ? "Edited. Ctrl+Enter applies it." : "";
  }
}
