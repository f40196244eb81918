/** Sets a key in a scenario's text, and keeps the comments and the layout of the rest. */
import { stringify } from "smol-toml";
import { parseScenario, setKey } from "../../study/scenario/text.js";
import { scenarioExtension } from "../shared/files.js";
import { spansOf } from "./spans.js";

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A value as TOML on one line. */
export function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (isTable(value)) return `{ ${pairs(value).join(", ")} }`;
  return typeof value === "number" ? `${value}`.replace("Infinity", "inf") : JSON.stringify(value);
}

const pairs = (table: object): string[] => Object.entries(table).map(([key, value]) => `${key} = ${inline(value)}`);

/** The same for the same content, whatever the order of its keys. */
const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, item) =>
    isTable(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );

/** Replaces the table or the list of tables under a top-level key. */
function withSection(text: string, key: string, value: unknown): string {
  const written = [value]
    .flat()
    .map((table) => [Array.isArray(value) ? `[[${key}]]` : `[${key}]`, ...pairs(table as object)].join("\n"));
  const own = [...spansOf(text)].filter(([path]) => path.split(".")[0] === key).map(([, span]) => span);
  if (own.length === 0) return `${text.trimEnd()}\n\n${written.join("\n\n")}\n`;
  const end = own.reduce((last, span) => Math.max(last, span.end), 0);
  return text.slice(0, own[0].key) + written.join("\n\n") + text.slice(end).replace(/^.*/, "");
}

function patched(text: string, key: string, value: unknown): string {
  const spans = spansOf(text);
  const path = key.split(".");
  const own = spans.get(key);
  const name = path.at(-1);
  const parent = path.slice(0, -1).join(".");
  if (own && !own.header) return text.slice(0, own.start) + inline(value) + text.slice(own.end);
  if (path.length === 1) return withSection(text, key, value);
  const table = spans.get(parent);
  const pair = `${name} = ${inline(value)}`;
  if (!table) return `${text.trimEnd()}\n\n[${parent}]\n${pair}\n`;
  if (!table.header) return `${text.slice(0, table.start + 1)} ${pair},${text.slice(table.start + 1)}`;
  return text.slice(0, table.end) + text.slice(table.end).replace(/^.*/, (rest) => `${rest}\n${pair}`);
}

/** `key` is dotted. The text must parse. Where it cannot be patched, it is written afresh. */
export function withKey(text: string, key: string, value: unknown): string {
  const wanted = parseScenario(text);
  setKey(wanted, key, value);
  const candidate = patched(text, key, value);
  try {
    if (canonical(parseScenario(candidate)) === canonical(wanted)) return candidate;
  } catch {
    // The patch does not suit this layout.
  }
  return scenarioExtension(text) === "json" ? `${JSON.stringify(wanted, null, 2)}\n` : stringify(wanted);
}
