import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/library/examples/examples.ts";
import { parseScenario, setKey } from "../../src/study/scenario/text.ts";
import { withKey } from "../../src/web/page/rewrite.ts";
import { lineOf } from "../../src/web/page/spans.ts";

const comments = (text) => text.match(/#.*/g);

test.each(EXAMPLES)("settings keep the comments of $name", ({ text }) => {
  const own = parseScenario(text).oscillator ? { "oscillator.eps": 0.5 } : { "field.0.center": ["1 cm", 0, -Infinity] };
  const changes = {
    "particles.count": 7,
    "particles.seed": 3,
    "integrator.precision": "single",
    "time.step": "1 ns",
    ...own,
  };
  const wanted = parseScenario(text);
  let edited = text;
  for (const [key, value] of Object.entries(changes)) {
    setKey(wanted, key, value);
    edited = withKey(edited, key, value);
  }
  expect(parseScenario(edited)).toEqual(wanted);
  expect(comments(edited)).toEqual(comments(text));
});

test("values are found in inline tables, under dotted keys, in later list entries and in JSON", () => {
  const text = 'time.step = 1 # "a" = [\n[[field]]\nB0 = 1\n[[field]]\n"B0" = 1\nparams = { a = "#]", eps = 1 }\n';
  expect(withKey(text, "time.step", 2)).toBe(text.replace("step = 1", "step = 2"));
  expect(withKey(text, "field.1.B0", 2)).toBe(text.replace('"B0" = 1', '"B0" = 2'));
  expect(withKey(text, "field.1.params.eps", 2)).toBe(text.replace("eps = 1", "eps = 2"));
  expect(withKey('{"time": {"step":1}}', "time.step", "2 ns")).toBe('{"time": {"step":"2 ns"}}');
});

test("a text that cannot be patched is written afresh in its own format", () => {
  expect(JSON.parse(withKey('{"time": {"step": 1}}', "particles.count", 5))).toEqual({
    time: { step: 1 },
    particles: { count: 5 },
  });
  expect(parseScenario(withKey("time.step = 1\ntime.end = 2", "time.steps", 5))).toEqual({
    time: { step: 1, steps: 5 },
  });
});

test("an error's place gives the line of its key, of the nearest table, or where its file is named", () => {
  const text = '[[field]]\ntype = "map"\nfile = "a.csv"\n\n[[field]]\nB = [\n  "0",\n  "x +",\n]\n[time]\n';
  const places = ["field[1].B[1]", "field[1].potential", "time.step", "a.csv, line 9", "scenario, line 3", "species"];
  expect(places.map((place) => lineOf(text, place))).toEqual([7, 4, 9, 2, 2, undefined]);
});

test("no broken text hangs or trips the search", () => {
  const { text } = EXAMPLES[0];
  for (let end = 0; end < text.length; end++) expect(lineOf(text.slice(0, end), "oscillator.eps")).toBeUndefined();
  expect(lineOf(`a = ${"[{".repeat(50_000)}`, "a")).toBe(0);
});
