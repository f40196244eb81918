/** A scenario in a link's fragment, which a browser sends to no server. */
import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import { EXAMPLES } from "../../library/examples/examples.js";
import { METHOD_NAMES, type MethodName } from "../../physics/methods/methods.js";
import { checkScenarioSize } from "../../study/scenario/text.js";

export interface Linked {
  readonly text: string;
  readonly compare?: MethodName;
}

async function packed(text: string): Promise<string> {
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpacked(code: string): Promise<string> {
  let size = 0;
  // A short link can inflate to gigabytes, so it is measured on the way.
  const measured = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      checkScenarioSize(size, "link");
      controller.enqueue(chunk);
    },
  });
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return await new Response(inflated.pipeThrough(measured)).text();
  } catch {
    checkScenarioSize(size, "link");
    throw new InputError("link", "It is damaged or cut short.", "Ask for the whole link, or for the scenario's file.");
  }
}

export async function fragmentOf({ text, compare }: Linked): Promise<string> {
  const example = EXAMPLES.find((candidate) => candidate.text === text)?.name;
  const fields: Record<string, string> = example ? { example } : { scenario: await packed(text) };
  return `#${new URLSearchParams(compare ? { ...fields, compare } : fields)}`;
}

/** With no scenario in it, a fragment means the first example. */
export async function readFragment(fragment: string): Promise<Linked> {
  const fields = new URLSearchParams(fragment.slice(1));
  const among = <T extends string>(name: string, choices: readonly T[]): T | undefined => {
    const given = fields.get(name);
    if (given === null || choices.includes(given as T)) return (given as T | null) ?? undefined;
    throw new InputError(
      "link",
      `Its ${name} "${given.slice(0, 60)}" is not known.`,
      suggest(given.slice(0, 60), choices),
    );
  };
  const compare = among("compare", METHOD_NAMES);
  const code = fields.get("scenario");
  if (code !== null) return { text: await unpacked(code), compare };
  const name = among(
    "example",
    EXAMPLES.map((example) => example.name),
  );
  return { text: (EXAMPLES.find((example) => example.name === name) ?? EXAMPLES[0]).text, compare };
}
