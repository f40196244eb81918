import { deflateRawSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { nodeAt } from "../../src/formats/maps/axes.js";
import { readFieldMap } from "../../src/formats/maps/field-map.js";
import { npy } from "../physics/fields/load.js";
import { fixtureBytes, inputFile, refusal } from "./files.js";

const read = (bytes, options) => readFieldMap(inputFile(bytes, "m.npz"), { si: true, place: "field[0]", ...options });
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test.each(["stored", "zip64"])("NumPy's %s archive, with uneven and falling coordinates", async (name) => {
  const map = await read(fixtureBytes(`map-${name}.npz`));
  const [xs, ys, zs] = [
    [-1, -0.2, 0, 0.1, 1],
    [0, 0.5],
    [2, 2.25, 2.5, 3],
  ];
  expect(map.axes.map((axis) => Array.from({ length: axis.nodes }, (_, i) => nodeAt(axis, i)))).toEqual(
    [xs, ys, zs].map(near),
  );
  const rows = zs.flatMap((z) =>
    ys.flatMap((y) => xs.map((x) => [x + 10 * y + 100 * z, x * y - z, 2 + x * z, 5 * x - y * z])),
  );
  expect([...map.B, map.potential].map((values) => [...values])).toEqual(
    [0, 1, 2, 3].map((k) => near(rows.map((row) => row[k]))),
  );
  expect(map.notes.join()).toMatch(/not used: "(title, current|mask)"/);
});

test.each(["stored", "zip64"])(
  "a %s archive that is cut or altered is refused, or gives the same map",
  async (name) => {
    const whole = fixtureBytes(`map-${name}.npz`);
    const { axes, B, potential } = await read(whole);
    const wanted = JSON.stringify([axes, B, potential]);
    for (let at = 0; at < whole.length; at += at < whole.length - 100 ? 97 : 3) {
      await refusal(() => read(whole.subarray(0, at)));
      const altered = Uint8Array.from(whole).fill(at % 2 ? 0xff : whole[at] ^ 1, at, at + 1);
      const map = await read(altered).catch((error) => expect(error).toBeInstanceOf(InputError) && undefined);
      if (map) expect(JSON.stringify([map.axes, map.B, map.potential])).toBe(wanted);
    }
  },
);

/** An archive of one deflated member, whose directory claims `size` bytes for it. */
function claiming(size, packed) {
  const bytes = Buffer.from(zipSync({ "V.npy": packed }, { level: 0 }));
  const entry = bytes.lastIndexOf("PK\x01\x02");
  bytes.writeUInt16LE(8, entry + 10);
  bytes.writeUInt32LE(size, entry + 24);
  return bytes;
}

const padded = (shape, bytes) => Buffer.concat([deflateRawSync(npy(shape, Array(100).fill(0))), Buffer.alloc(bytes)]);
const pair = npy([2], [0, 1]);
test.each([
  ["a size that deflate cannot give", claiming(4e9, padded([20000, 25000], 0)), /claims 4000000000 bytes/],
  ["a grid past the limit", claiming(128 + 8 * 5000 ** 2, padded([5000, 5000], 2e5)), /limit is 16777216/],
  ["a size that is not the shape's", claiming(1e8, padded([10, 10], 1e5)), /takes 800 bytes/],
  ["less data than it claims", claiming(128 + 8e6, padded([1000, 1000], 1e6)), /does not unpack to/],
  ["more data than it claims", claiming(160, deflateRawSync(npy([2, 2], new Float64Array(1e6)))), /does not unpack to/],
  [
    "a component that is one number",
    zipSync({ "BR.npy": npy([], [1]), "BZ.npy": npy([2, 2], [1, 1, 1, 1]) }),
    /BR has the shape/,
  ],
  [
    "a repeated coordinate",
    zipSync({ "R.npy": pair, "Z.npy": npy([3], [0, 1, 1]), "V.npy": npy([2, 3], Array(6).fill(0)) }),
    /element \[2\]: Z = 1 is repeated/,
  ],
  ["no arrays", zipSync({ "sheet.xml": pair }), /zip archive/],
])("an archive with %s is refused", async (_, bytes, message) => {
  expect(await refusal(() => read(bytes, { axes: { R: [0, 1], Z: [0, 1] } }))).toMatch(message);
});
