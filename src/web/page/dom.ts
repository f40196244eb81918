/** Builds elements. Strings always become text nodes, so nothing from a scenario can become markup. */

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The element of index.html with this id. */
export function part<K extends keyof HTMLElementTagNameMap>(tag: K, id: string): HTMLElementTagNameMap[K] {
  const found = document.querySelector<HTMLElementTagNameMap[K]>(`${tag}#${id}`);
  if (!found) throw new Error(`The page has no ${tag} "${id}".`);
  return found;
}

/** Fills a list whose values are indices, and keeps the choice if one of that name is still there. */
export function offer(select: HTMLSelectElement, names: readonly string[], keep: boolean): void {
  const chosen = keep ? names.indexOf(select.selectedOptions[0]?.text) : 0;
  select.replaceChildren(...names.map((name) => element("option", {}, name)));
  select.selectedIndex = Math.max(chosen, 0);
}

/** An entry of a legend. */
export function key(colour: string, text: string, className = ""): HTMLElement {
  const sample = element("i", { className });
  sample.style.color = colour;
  return element("span", { className: "key" }, sample, text);
}

export function painted(target: HTMLElement, stops: readonly string[]): HTMLElement {
  target.style.background = `linear-gradient(to right, ${stops.join(", ")})`;
  return target;
}

export const canvasFont = (pixels: number): string => `${pixels}px ${getComputedStyle(document.body).fontFamily}`;

export function saveAs(name: string, data: Blob): void {
  const href = URL.createObjectURL(data);
  element("a", { href, download: name }).click();
  // The browser gives no sign of when it has begun to read.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
