/** HTML and SVG as text. Whatever goes into a template is escaped, unless it is itself markup. */

export class Markup {
  constructor(readonly text: string) {}
}

/** `false` and `undefined` give nothing, so that a part can be written as `condition && html`...``. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.reduce<string>((text, part) => text + textOf(part), "");
  if (typeof content === "number") return `${content}`;
  // XML has no way to write control characters or half a surrogate pair.
  return content
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** Attribute values must be in quotes. */
export function html(pieces: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(pieces.reduce((text, piece, k) => text + textOf(contents[k - 1]) + piece));
}
