// What is recorded of a release. The fixtures and the tests are made by the same functions.

/** The type of every value under every key. A list stands for its first item. */
export function shapeOf(value) {
  if (ArrayBuffer.isView(value)) return value.constructor.name;
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== "object") return typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shapeOf(item)]));
}

/** A copy as JSON would give it back, with lists for typed arrays and a scenario's words for infinities. */
export function plain(value) {
  const replace = (_, item) => {
    if (item === Infinity) return "inf";
    if (item === -Infinity) return "-inf";
    return ArrayBuffer.isView(item) ? [...item] : item;
  };
  return JSON.parse(JSON.stringify(value, replace));
}

/** Each option in a command's help, with the name of its value if it takes one, and its choices. */
export function optionsIn(help) {
  const entries = help.split(/^ {2}(?=-)/m).slice(1);
  return entries.flatMap((entry) => {
    const [, flag, value] = /(--[a-z-]+)( <)?/.exec(entry);
    const choices = /\(choices:([^)]*)\)/.exec(entry)?.[1].match(/[a-z]+/g) ?? [];
    return [value ? `${flag} VALUE` : flag, ...choices.map((choice) => `${flag} ${choice}`)];
  });
}

/** JavaScript leaves the last bit of these functions to the engine. Equal sums show that two engines round alike. */
export function mathFingerprint() {
  const names = ["sin", "cos", "tan", "atan2", "exp", "log", "tanh", "pow", "cbrt", "hypot"];
  const bits = new DataView(new ArrayBuffer(8));
  return names.map((name) => {
    let sum = 0;
    for (let k = 1; k <= 5000; k++) {
      bits.setFloat64(0, Math[name](k / 997, 2.5));
      sum += bits.getUint32(4);
    }
    return sum;
  });
}

/** The arguments that put a run on an engine: "cpu", "mixed" or "single". */
export const engineArgs = (engine) =>
  engine === "cpu" ? ["--backend", "cpu"] : ["--backend", "gpu", "--set", `integrator.precision=${engine}`];
