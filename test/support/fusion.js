// What a compiler does that fuses a product into every sum that uses it, as LLVM's back ends for AMD and NVIDIA do.
// The software adapters do not, so it is written out: a product notes what its rounding took away, and a sum of the
// two-float arithmetic puts that back into each operand that no `opaque` stands before.

const FUNCTION = /^fn (?:accumulate|product|add|tidy|divide)(\d?)\((.*)\) -> .*\{\n[\s\S]*?^\}/gm;
const TYPES = { "": "f32", 2: "vec2f", 3: "vec3f" };

/** The arithmetic with its operands taken as they come, as in release 0.1.0. */
export const unguarded = (code) => code.replace(/let ([xy]) = opaque\d?\(([ab](?:\.hi)?)\);/g, "let $1 = $2;");

/** The position of the bracket that closes the one before `start`, and of the last + or - directly within it. */
function bracketed(text, start) {
  let operator;
  for (let at = start, depth = 0; ; at++) {
    if (text[at] === "(") depth++;
    if (text[at] === ")" && depth-- === 0) return { end: at, operator };
    if (depth === 0 && /^ [+-] /.test(text.slice(at - 1, at + 2))) operator = at;
  }
}

/** Rewrites each `opaque(p + q)` and `opaque(p - q)` that has one of the `exposed` names for an operand. */
function fuseSums(text, exposed, n) {
  const found = /opaque\d?\(/.exec(text);
  if (!found) return text;
  const start = found.index + found[0].length;
  const { end, operator } = bracketed(text, start);
  const inner = (from, to) => fuseSums(text.slice(from, to).trim(), exposed, n);
  let sum = inner(start, end);
  if (operator) {
    const [p, q] = [inner(start, operator), inner(operator + 1, end)];
    const sign = text[operator] === "-" ? "-" : "";
    const tail = (operand) => (exposed.includes(operand) ? `tailOf${n}(${operand})` : `${TYPES[n]}()`);
    if (exposed.includes(p) || exposed.includes(q))
      sum = `fusedSum${n}(${p}, ${sign}(${q}), ${tail(p)} + ${sign}${tail(q)})`;
  }
  return `${text.slice(0, start)}${sum})${fuseSums(text.slice(end + 1), exposed, n)}`;
}

function fuseArithmetic(code) {
  return code.replace(FUNCTION, (body, n) => {
    const aliases = [...body.matchAll(/let (\w+) = [ab](?:\.hi)?;/g)].map((match) => match[1]);
    return fuseSums(body, ["a", "b", "a.hi", "b.hi", ...aliases], n);
  });
}

/** `noted(slot, p, q)` is p * q, and `tailOf` gives what its rounding took away, for as long as the slot holds it. */
function helpers(slots) {
  const lookups = Array.from({ length: slots }, (_, k) => {
    const same = (sign) => `vec3f(products[${k}] == vec3f(${sign}a))`;
    return `dot(tails[${k}], ${same("")} - ${same("-")}) / max(dot(vec3f(1.0), ${same("")} + ${same("-")}), 1.0)`;
  });
  const sums = Object.entries(TYPES).map(
    ([n, type]) => `fn fusedSum${n}(given: ${type}, other: ${type}, tail: ${type}) -> ${type} {
  let p = opaque${n}(given);
  let q = opaque${n}(other);
  let sum = opaque${n}(p + q);
  let fromQ = opaque${n}(sum - p);
  return sum + opaque${n}(opaque${n}(p - opaque${n}(sum - fromQ)) + opaque${n}(q - fromQ) + tail);
}`,
  );
  return `
var<private> products: array<vec3f, ${slots}>;
var<private> tails: array<vec3f, ${slots}>;
fn noted(slot: u32, p: vec3f, q: vec3f) -> vec3f {
  let rounded = opaque3(p * q);
  let p1 = head3(p);
  let q1 = head3(q);
  let p2 = opaque3(opaque3(p) - p1);
  let q2 = opaque3(opaque3(q) - q1);
  products[slot] = rounded;
  tails[slot] = opaque3(opaque3(opaque3(p1 * q1 - rounded) + p1 * q2) + p2 * q1) + p2 * q2;
  return rounded;
}
fn tailOf(a: f32) -> f32 { return ${lookups.join(" + ")}; }
fn tailOf2(a: vec2f) -> vec2f { return vec2f(tailOf(a.x), tailOf(a.y)); }
fn tailOf3(a: vec3f) -> vec3f { return vec3f(tailOf(a.x), tailOf(a.y), tailOf(a.z)); }
${sums.join("\n")}`;
}

/** Fuses a shader whose products are written as `noted(slot, p, q)`. */
export const fused = (code, slots) => fuseArithmetic(code) + helpers(slots);

/** The products that a splitting method hands to the arithmetic: the kick g, and the tangent of either rotation. */
const PRODUCTS = [
  [/(let g(?:_\d)? = )(hE\w*) \* (inverseSqrt\(\w+\));/g, (slot) => `$1noted(${slot}u, $2, vec3f($3));`],
  [/(turned\(v, )(turn\.q) \* (\(1\.0 \/ select\(.*\)\))\);/g, (slot) => `$1noted(${slot}u, $2, vec3f($3)));`],
  // A GPU divides by multiplying with the reciprocal.
  [/above \/ below,/g, (slot) => `noted(${slot}u, vec3f(above), vec3f(1.0 / below)).x,`],
];

/** Fuses the kernels of a splitting method in mixed precision, and leaves any other shader as it is. */
export function fusedKernels(code) {
  const present = PRODUCTS.filter(([pattern]) => code.match(pattern));
  if (!code.includes("fn head3") || present.length === 0) return code;
  const marked = present.reduce((text, [pattern, replacement], slot) => text.replace(pattern, replacement(slot)), code);
  return fused(marked, present.length);
}
