import { describe, expect, test } from "vitest";
import { CONSTANTS } from "../../src/base/units.js";
import { readParticleFile } from "../../src/formats/particles/particle-file.js";
import { fixture, hdf5File, inputFile, refusal } from "./files.js";

const columns = { position: ["x", "y", "z"], velocity: ["vx", "vy", "vz"] };
const oscillator = { columns: { position: ["q1", "q2"], velocity: ["p1", "p2"] }, si: false, mass: 1, charge: 1 };
const electron = { mass: CONSTANTS.electronMass, charge: -CONSTANTS.e };
const proton = { mass: CONSTANTS.protonMass, charge: CONSTANTS.e };

const open = (file, options) =>
  readParticleFile(file.read ? file : inputFile(file, "p"), { columns, si: true, mass: 2, charge: 3, ...options });

async function read(file, options, first = 0) {
  const rows = await open(file, options);
  const arrays = Object.entries(rows.read(first, rows.count - first)).map(([name, values]) => [name, [...values]]);
  rows.close?.();
  return { ...Object.fromEntries(arrays), notes: rows.notes.join(" ") };
}

describe("tables", () => {
  const BODY = "1.5,-2,0.25,1000,-0.005,6\n0,1,2,3,4.5,5\n";
  const clean = `x,y,z,vx,vy,vz\n${BODY}`;
  const state = { position: [1.5, -2, 0.25, 0, 1, 2], velocity: [1000, -0.005, 6, 3, 4.5, 5] };
  const microns = "x (µm),y (µm),z (µm),vx,vy,vz\n1.5e6,-2e6,25e4,1000,-0.005,6\n0,1e6,2e6,3,4.5,5\n";

  test.each(
    Object.entries({
      "nothing unusual": clean,
      "a byte-order mark and CRLF": `\ufeff${clean.replaceAll("\n", "\r\n")}`,
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "big-endian UTF-16 with no mark": Buffer.from(clean, "utf16le").swap16(),
      "the micro sign": microns,
      "the micro sign in a legacy code page": Buffer.from(microns, "latin1"),
      tabs: clean.replaceAll(",", "\t"),
      spaces: clean.replaceAll(",", "   "),
      "semicolons and decimal commas": clean.replaceAll(",", ";").replaceAll(".", ","),
      "quoted cells": clean.replace(/[^,\n]+/g, '"$&"'),
      "header case and spacing": ` X , Y,Z ,V_x,v y,VZ\n${BODY}`,
      "a row of units": `x,y,z,vx,vy,vz\nm,m,m,m/s,m/s,m/s\n${BODY}`,
      "numpy.savetxt's header": `# x y z vx vy vz\n${BODY.replaceAll(",", " ")}`,
      "a title, comments and empty rows": `Beam 3, 2026\n\n# by hand\n${clean.replace("6\n", "6\n\n,,,,,\n# more\n")}`,
      "other columns and another order": 'vz,note,x,y,z,vy,vx\n6,"a, b",1.5,-2,.25,-.005,1e3\n5,,0,1,2,4.5,3',
      "Fortran exponents": clean.replace("1000", "1.0D+03").replace("-0.005", "-0.5-002"),
      "a typographic minus": clean.replaceAll("-", "−"),
    }),
  )("a table with %s", async (_, contents) => {
    expect(await read(contents)).toMatchObject(state);
  });

  test("each column has its own unit, and COMSOL's unit of length serves for positions only", async () => {
    const inUnits = await read("x [cm],y [km],z [mm],vx [km/s],vy [c],vz [cm/s]\n50,2,250,3,0.5,25\n");
    expect(inUnits).toMatchObject({ position: [0.5, 2000, 0.25], velocity: [3000, 149896229, 0.25] });
    const comsol = await read("% Length unit: km\nx,y,z,vx,vy,vz\n1,2,3,4,5,6\n");
    expect(comsol).toMatchObject({ position: [1000, 2000, 3000], velocity: [4, 5, 6] });
  });

  test("our own particles.csv", async () => {
    const text = `id,x,y,z,vx,vy,vz,r,status,t,weight,cause
0,1.5,-2,0.25,1000,-0.005,6,1.2,lost,1e-7,2,first wall
1,0,1,2,3,4.5,5,1.1,active,1e-6,0.5,
`;
    expect(await read(text)).toEqual({ ...state, weight: [2, 0.5], notes: expect.stringMatching(/1 of the 2/) });
  });

  test("an oscillator's columns", async () => {
    const text = "id,q1,q2,p1,p2,s,status,cause\n0,1,2,3,4,9,active,\n";
    expect(await read(text, oscillator)).toEqual({ position: [1, 2], velocity: [3, 4], notes: "" });
  });

  test("every digit survives, across the pieces that a large file is read in", async () => {
    const values = Array.from({ length: 20_000 }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 40) - 20));
    const text = `x,y,z,vx,vy,vz\r\n${values.map((value) => `${Array(6).fill(value)}\r\n`).join("")}`;
    const { velocity } = await read(text, {}, 3);
    expect(velocity.filter((_, k) => k % 3 === 2)).toEqual(values.slice(3));
  });

  test.each([
    ["no header", BODY, /line 1: .*no header/],
    ["no rows", "x,y,z,vx,vy,vz\n", /No rows/],
    ["a missing column", clean.replace("vz", "E"), /no column for vz/],
    ["a column named twice", clean.replace("vz", "X"), /Both "x" and "X"/],
    ["a short row", `${clean}1,2,3\n`, /line 4: .*3 values/],
    ["an empty cell", clean.replace("4.5", ""), /line 3: "vy" is empty/],
    ["NaN", clean.replace("4.5", "nan"), /line 3: "vy" is "nan"/],
    ["a comma that could mark thousands", "x;y;z;vx;vy;vz\n1;2;3;1,234;5;6\n", /line 2: .*1.234 or 1234/],
    ["a unit on one component only", clean.replace("x", "x [cm]"), /"y" has none/],
    ["an unknown unit", clean.replace("vx", "vx [keV]"), /"keV"/],
    ["a negative weight", "x,y,z,vx,vy,vz,weight\n1,2,3,4,5,6,-1\n", /line 2: .*negative/],
    ["a workbook", "PK\x03\x04", /zip archive/],
    ["units in a normalized scenario", microns, /normalized/, { si: false }],
    ["a species to choose", clean, /particles.species/, { species: "e" }],
  ])("%s is refused", async (_, text, message, options) => {
    expect(await refusal(() => read(text, options))).toMatch(message);
  });
});

describe("openPMD", () => {
  /** The particles of fixtures/input/make.py. */
  const each = (make) => [0, 1, 2, 3].flatMap(make);
  const velocity = each((i) => [1e5 * (1 + i), -2e5, 3e4 * i]);
  const within = (values, digits) => values.map((value) => expect.closeTo(value, digits));

  test("cell offsets, unitSI and the momentum of macroparticles", async () => {
    expect(await read(fixture("openpmd-cells.h5"), electron)).toEqual({
      position: within(
        each((i) => [0.25 + i, 0.5 - i, 0.75 + 2 * i].map((x) => x * 1e-6)),
        18,
      ),
      velocity: within(velocity, 1),
      weight: [10, 20, 30, 40],
      notes: expect.stringMatching(/no Lorentz factor/),
    });
  });

  test("a slice of the last iteration in two dimensions", async () => {
    expect(await read(fixture("openpmd-2d.h5"), { ...proton, species: "ions" }, 2)).toEqual({
      position: [2.25, 0, 104.75, 3.25, 0, 106.75],
      velocity: within(velocity.slice(6), 2),
      weight: [30, 40],
      notes: expect.stringMatching(/Iteration 100 .*position has no y/),
    });
  });

  test("a chosen iteration", async () => {
    const { position } = await read(fixture("openpmd-2d.h5"), { ...proton, iteration: 20 });
    expect(position[2]).toBe(20.75);
  });

  test.each([
    [proton, /particles.species to one of: electrons, ions/],
    [{ ...proton, species: "ion" }, /Did you mean "ions"/],
    [{ ...proton, iteration: 3 }, /Use one of: 20, 100/],
    [{ ...proton, species: "electrons" }, /mass, element 0: .*9.1.*1.67e-27/],
    [{ ...electron, charge: CONSTANTS.e, species: "electrons" }, /charge, element 0/],
  ])("a choice that the file does not meet is refused: %$", async (options, message) => {
    expect(await refusal(() => read(fixture("openpmd-2d.h5"), options))).toMatch(message);
  });

  const constant = (value, count = 2) => ({ "@value": value, "@shape": [count] });
  const ours = (records, root) =>
    hdf5File({
      "@openPMD": "1.1.0",
      "@software": "gyrosav",
      "@gyrosavFormatVersion": 1,
      "@gyrosavUnits": "si",
      ...root,
      data: {
        7: {
          particles: {
            ions: {
              position: { x: [1, 2], y: [3, 4], z: [5, 6] },
              positionOffset: { x: constant(0), y: constant(0), z: constant(0) },
              momentum: { x: [2, 4], y: [6, 8], z: constant(10) },
              weighting: [1, 2],
              status: [0, 1],
              mass: constant(2),
              charge: constant(3),
              ...records,
            },
          },
        },
      },
    });

  test("our own file", async () => {
    expect(await read(await ours())).toEqual({
      position: [1, 3, 5, 2, 4, 6],
      velocity: [1, 3, 5, 2, 4, 5],
      weight: [1, 2],
      notes: '1 of the 2 particles are not "active"; they are read all the same.',
    });
  });

  test("records of macroparticles are divided by ED-PIC's power of the weighting, or by their own", async () => {
    const macro = { "@macroWeighted": 1 };
    const records = {
      position: { ...macro, x: [1, 2], y: [3, 4], z: { ...constant(0.625), "@unitSI": 2 } },
      positionOffset: { ...macro, x: [10, 20], y: constant(0), z: constant(0) },
      momentum: { ...macro, x: [4, 8], y: [12, 16], z: constant(24) },
      weighting: { ...macro, ...constant(4) },
      mass: { ...macro, ...constant(8) },
      charge: { ...macro, ...constant(12) },
    };
    expect(await read(await ours(records))).toMatchObject({
      position: [11, 3, 1.25, 22, 4, 1.25],
      velocity: [0.5, 1.5, 3, 1, 2, 3],
      weight: [4, 4],
    });
    for (const [power, vx] of [
      [0.5, 1],
      [2, 0.125],
      [3, 1 / 32],
    ]) {
      const momentum = { ...records.momentum, "@weightingPower": power };
      expect((await read(await ours({ ...records, momentum }))).velocity[0]).toBe(vx);
    }
  });

  test("our own file of oscillators", async () => {
    const state = { position: { q1: [1, 2], q2: [3, 4] }, momentum: { p1: [5, 6], p2: [7, 8] } };
    const unit = { positionOffset: undefined, mass: constant(1), charge: constant(1) };
    const file = await ours({ ...state, ...unit }, { "@gyrosavUnits": "normalized" });
    expect(await read(file, oscillator)).toMatchObject({ position: [1, 3, 2, 4], velocity: [5, 7, 6, 8] });
    const smaller = { ...oscillator, columns: { position: ["q1"], velocity: ["p1"] } };
    expect(await refusal(() => read(file, smaller))).toMatch(/components of position are q1, q2/);
  });

  const many = { x: constant(1, 5e9) };
  const alone = {
    positionOffset: undefined,
    weighting: undefined,
    status: undefined,
    mass: undefined,
    charge: undefined,
  };
  test.each([
    ["a newer format", {}, { "@gyrosavFormatVersion": 2 }, /format version 2/],
    ["other units", {}, { "@gyrosavUnits": "normalized" }, /written with units = "normalized"/],
    ["openPMD 3", {}, { "@openPMD": "3.0.0" }, /openPMD "3.0.0"/],
    ["plain HDF5", {}, { "@openPMD": undefined }, /no "openPMD" attribute/],
    ["NaN", { momentum: { x: [1, Number.NaN] } }, {}, /momentum\/x, element 1: The value is NaN/],
    ["no momentum", { momentum: undefined }, {}, /There is no momentum/],
    ["cylindrical positions", { position: { r: [1, 2], z: [1, 2] } }, {}, /position are r, z/],
    ["a velocity as momentum", { momentum: { "@unitDimension": [1, 0, -1, 0, 0, 0, 0], x: [1, 2] } }, {}, /unitDim/],
    ["records of two lengths", { momentum: { x: [1, 2, 3] } }, {}, /3 values, and 2 in/],
    ["a negative weight", { weighting: [1, -1] }, {}, /weighting, element 1/],
    ["no weight at all", { weighting: [0, 0] }, {}, /Every weight is zero/],
    ["too many particles", { ...alone, position: many, momentum: many }, {}, /5000000000 particles/],
  ])("%s is refused", async (_, records, root, message) => {
    expect(await refusal(async () => read(await ours(records, root)))).toMatch(message);
  });
});
