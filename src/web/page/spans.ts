/** Where each key stands in the text of a TOML or JSON scenario. The parsers keep no positions. */

export interface Span {
  /** Where its key or its table's header starts. */
  readonly key: number;
  /** Its value, or else its header. */
  readonly start: number;
  readonly end: number;
  readonly header: boolean;
}

const TOKEN = /#.*|"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[[\]{}=:,]|[^\s[\]{}=:,#"']+/g;
const DEEPEST = 16;

/** `field[0].B` and `field.0.B` both become the second. */
export const dotted = (key: string): string => key.replace(/\[(\d+)\]/g, ".$1");

/** By dotted key. Of a text that is not valid, it finds what it can. */
export function spansOf(text: string): Map<string, Span> {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith("#"));
  const spans = new Map<string, Span>();
  let next = 0;
  const peek = (): string | undefined => tokens[next]?.[0];
  const here = (): number => tokens[next]?.index ?? text.length;
  const note = (path: readonly string[], key: number, start: number, header: boolean): void => {
    const last = tokens[Math.min(next, tokens.length) - 1];
    spans.set(path.join("."), { key, start, end: last.index + last[0].length, header });
  };

  function readKey(): string[] {
    const parts: string[] = [];
    for (let token = peek(); token !== undefined && !"=:]".includes(token); token = tokens[++next]?.[0])
      parts.push(...(/^["']/.test(token) ? [token.slice(1, -1)] : token.split(".").filter(Boolean)));
    next++;
    return parts;
  }

  function readPair(table: readonly string[]): void {
    const key = here();
    readValue([...table, ...readKey()], key);
  }

  function readValue(path: readonly string[], key: number): void {
    const start = here();
    const opening = peek();
    next++;
    if ((opening === "[" || opening === "{") && path.length < DEEPEST) {
      for (let index = 0; next < tokens.length && peek() !== (opening === "[" ? "]" : "}"); ) {
        if (peek() === ",") next++;
        else if (opening === "{") readPair(path);
        else readValue([...path, `${index++}`], here());
      }
      next++;
    }
    note(path, key, start, false);
  }

  if (peek() === "{") readValue([], 0);
  const entries = new Map<string, number>();
  for (let table: string[] = []; next < tokens.length; ) {
    if (peek() !== "[") {
      readPair(table);
      continue;
    }
    const start = here();
    const listed = tokens[++next]?.[0] === "[";
    if (listed) next++;
    const names = readKey();
    if (listed) {
      next++;
      entries.set(names.join("."), (entries.get(names.join(".")) ?? -1) + 1);
    }
    table = names.slice(0, DEEPEST).flatMap((name, k) => {
      const entry = entries.get(names.slice(0, k + 1).join("."));
      return entry === undefined ? name : [name, `${entry}`];
    });
    note(table, start, start, true);
  }
  return spans;
}

/** The line, from 0, that an error's place means: its own key's, or else that of the nearest table round it. */
export function lineOf(text: string, place: string): number | undefined {
  const numbered = /^scenario, line (\d+)$/.exec(place);
  if (numbered) return Number(numbered[1]) - 1;
  const spans = spansOf(text);
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length - 1;
  for (const path = dotted(place).split(/[.,]/); path.length > 0; path.pop()) {
    const span = spans.get(path.join(".")) ?? spans.get(`${path.join(".")}.0`);
    if (span) return lineAt(span.key);
  }
  // A fault within a file is shown where the file is named.
  const file = place.split(/[,:] /)[0];
  const naming = [...spans].find(
    ([key, { start, end }]) => key.endsWith(".file") && text.slice(start, end).includes(file),
  );
  return naming && lineAt(naming[1].key);
}
