import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, text } from "./cli.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

/** The fenced blocks of one language. */
export function blocks(language, pages = PAGES) {
  const fenced = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms");
  return pages.flatMap((page) => [...text(ROOT, page).matchAll(fenced)].map(([, code]) => ({ page, code })));
}
