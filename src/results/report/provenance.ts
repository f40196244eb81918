/** What a result was made from. */
import { stringify } from "smol-toml";
import { grouped } from "../../base/numbers.js";
import type { Summary } from "../summary.js";
import { type Content, html } from "./markup.js";
import { table } from "./page.js";

const MOST_CHARACTERS = 20_000;

export function provenance(summary: Summary): Content[] {
  const { version, backend, adapter, method, precision, seed, inputs, scenario } = summary;
  const text = stringify(scenario);
  const cut = text.length > MOST_CHARACTERS && " It is cut short here; summary.json has all of it.";
  const software = backend === "gpu" && adapter.software ? ", in software" : "";
  const files = inputs.map(({ path, bytes, sha256 }) => [path, grouped(bytes), html`<code>${sha256}</code>`]);
  return [
    table(
      [],
      [
        ["Version", `gyrosav ${version}`],
        ["Adapter", `${adapter.name} (${backend.toUpperCase()}${software})`],
        ["Method", `${method}, ${precision}`],
        ...(seed === undefined ? [] : [["Seed", seed]]),
      ],
    ),
    files.length > 0 && table(["Input file", "Bytes", "SHA-256"], files),
    html`<p class="faint">The scenario, with every default filled in.${cut}</p>
<pre>${text.slice(0, MOST_CHARACTERS)}</pre>\n`,
  ];
}
