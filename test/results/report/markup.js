// Reads back what the plots and the pages have written.
import { crc32, inflateSync } from "node:zlib";
import { expect } from "vitest";

const ELEMENTS = new Set(
  `html head meta title style body h1 h2 h3 p div section figure figcaption strong b a code pre small ul li dl dt dd
  table tr th td svg rect path text tspan image`.split(/\s+/),
);

/** Every tag is a known one and is closed, nothing is fetched, and no number has gone wrong. */
export function expectSound(markup) {
  const open = [];
  const tags = /<(\/?)(\w+)((?:\s+[\w:-]+="[^"<]*")*)(\/?)>/g;
  for (const [, closing, name, attributes, empty] of markup.matchAll(tags)) {
    if (!ELEMENTS.has(name) || /\son\w+="| src="| href="(?!data:image\/png|#)/.test(attributes))
      throw new Error(`Unexpected <${name}${attributes}>`);
    if (closing) expect(open.pop()).toBe(name);
    else if (!empty && name !== "meta") open.push(name);
  }
  expect(open).toEqual([]);
  expect(
    markup
      .replace("<!doctype html>", "")
      .replace(tags, "")
      .match(/.{0,30}(<|&(?!#\d+;)).{0,30}/),
  ).toBeNull();
  const bare = markup.replace(/base64,[^"]*/g, "");
  expect(bare.match(/.{0,40}(NaN|Infinity|\[object|>undefined|"undefined|url\(|@import).{0,40}/)).toBeNull();
}

/** What a reader sees, with a space between elements and ^ before a power. */
export function textOf(markup) {
  return markup
    .replace(/<style>.*?<\/style>/gs, "")
    .replace(/<tspan[^>]*>/g, "^")
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

export const plotsOf = (page) => page.match(/<svg xmlns.*?<\/svg>.*?<\/svg>/gs);

export const plotNamed = (page, label) => plotsOf(page).find((plot) => plot.includes(`aria-label="${label}`));

/** The size of the area inside the axes, and the points of each path there. */
export function dataOf(plot) {
  const [, width, height, inside] = /<svg x="\d+" y="\d+" width="(\d+)" height="(\d+)">(.*?)<\/svg>/s.exec(plot);
  const paths = [...inside.matchAll(/ d="([^"]*)"/g)].map(([, d]) =>
    [...d.matchAll(/([ML])(-?[\d.]+) (-?[\d.]+)/g)].map(([, command, x, y]) => ({ command, x: +x, y: +y })),
  );
  return { width: +width, height: +height, paths };
}

/** The rows of palette indices of a plot's first image. */
export function pixelsOf(plot) {
  const file = Buffer.from(/base64,([^"]*)/.exec(plot)[1], "base64");
  const chunks = {};
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    const end = at + 8 + file.readUInt32BE(at);
    expect(file.readUInt32BE(end)).toBe(crc32(file.subarray(at + 4, end)));
    chunks[file.toString("latin1", at + 4, at + 8)] = file.subarray(at + 8, end);
  }
  const [width, height] = [0, 4].map((at) => chunks.IHDR.readUInt32BE(at));
  const lines = inflateSync(chunks.IDAT);
  return Array.from({ length: height }, (_, row) => [
    ...lines.subarray(row * (width + 1) + 1, (row + 1) * (width + 1)),
  ]);
}
