import { describe, expect, test } from "vitest";
import { probe, run } from "../../../dist/node.js";
import { ENGINES, GPU, largestGap, one, stateOf } from "../../support/runs.js";
import { npy, range } from "./load.js";
import { MAPS, mapped, orbitsInMaps } from "./map-orbits.js";

describe.each(ENGINES)("on %s", orbitsInMaps);

describe.each(Object.entries(MAPS))("a %s map", (_, [formula, csv]) => {
  const files = { "map.csv": csv };
  const exact = { units: "normalized", field: [{ type: "formula", ...formula }] };

  test("has the fields that it was sampled from", async () => {
    const [got, wanted] = await Promise.all(
      [mapped, exact].map((scenario) => probe(scenario, [-0.7, -0.4, 0.3], { files })),
    );
    expect(largestGap([...got.B, ...got.E, got.potential], [...wanted.B, ...wanted.E, wanted.potential])).toBeLessThan(
      1e-6,
    );
    await expect(probe(mapped, [0.5, 0, 2.1], { files })).rejects.toThrow(/outside the field map/);
  });
});

test("a map of over a million nodes reaches the GPU whole", async () => {
  const n = 104;
  const squares = range(-1, 1, n).map((x) => (x * x) / 2);
  const potential = new Float64Array(n ** 3).map(
    (_, i) => squares[i % n] + squares[Math.floor(i / n) % n] + squares[Math.floor(i / n / n)],
  );
  const files = { "map.npy": npy([n, n, n], potential) };
  const axes = { x: [-1, 1], y: [-1, 1], z: [-1, 1] };
  const { particles } = await run(
    {
      units: "normalized",
      field: [{ type: "map", file: "map.npy", axes, quantities: ["potential"] }],
      particles: one([0.99, 0.99, 0.99], [0, 0, 0]),
      time: { step: 0.002, end: Math.PI },
    },
    { ...GPU, files },
  );
  expect(largestGap(stateOf(particles), [-0.99, -0.99, -0.99, 0, 0, 0])).toBeLessThan(1e-4);
});
