/**
 * Makes lanes from WGSL that is written for one particle. llvmpipe waits on each result unless an invocation has
 * independent work to overlap, so there an invocation carries several particles, and takes each statement for all of
 * them in turn.
 *
 * A function that is given lanes has one statement on each line, and no branch on a particle's values but
 * `if (...) { break; }`, which is taken once it holds for every lane.
 */
import { tabulate } from "../../base/numbers.js";

const NAME = /(?<![.\w])[A-Za-z]\w*/g;

/** The name of a function's twin with lanes, which takes the arguments of the first lane, then of the second, and so on. */
export const inLanes = (name: string): string => `${name}InLanes`;

function withLanes(code: string, name: string, others: readonly string[], lanes: number): string {
  const found = new RegExp(`^fn ${name}\\((.*)\\) \\{\\n([^]*?)^\\}`, "m").exec(code);
  if (!found) throw new Error(`The shaders have no function ${name} to give lanes to.`);
  const [, parameters, body] = found;
  /** The names that each lane has its own of: the parameters, and the variables that the body declares. */
  const own = new Set(
    [...`${parameters}\n${body}`.matchAll(/(\w+): |^\s*(?:let|var) (\w+)/gm)].map((m) => m[1] ?? m[2]),
  );
  const forEachLane = (text: string): string[] =>
    tabulate(lanes, (lane) => text.replace(NAME, (word) => (own.has(word) ? `${word}_${lane}` : word)));

  const spread = (line: string): string[] => {
    const [, callee, given] = /^(\w+)\((.*)\);$/.exec(line) ?? [];
    if (others.includes(callee)) return [`${inLanes(callee)}(${forEachLane(given).join(", ")});`];
    const [, condition] = /^if \((.*)\) \{ break; \}$/.exec(line) ?? [];
    if (condition) return [`if ((${forEachLane(condition).join(") & (")})) { break; }`];
    if (line.endsWith(";")) return forEachLane(line);
    // What is left opens or closes a block, which all lanes share. A name of one lane there would not compile.
    return [line];
  };
  const statements = body.split("\n").flatMap((line) => spread(line.trim()));
  return `fn ${inLanes(name)}(${forEachLane(parameters).join(", ")}) {\n${statements.join("\n")}}`;
}

/** The code, followed by a twin with lanes of each function in `names`. The twins call each other. */
export function addLanes(code: string, names: readonly string[], lanes: number): string {
  const bare = code.replace(/\/\/.*/g, "");
  return [code, ...names.map((name) => withLanes(bare, name, names, lanes))].join("\n");
}
