// The cases of test/physics/fields/ that add a shader to compile, and little else.
import { describe, test } from "vitest";
import { orbitsInMaps } from "../physics/fields/map-orbits.js";
import { followsCpu, OTHER_STARTS } from "../physics/fields/scales.js";
import { textbookOrbits } from "../physics/fields/theory.js";
import { ENGINES } from "../support/runs.js";

describe.each(ENGINES.filter(([name]) => name === "single"))("on %s", (engine, runOn) => {
  textbookOrbits(engine, runOn);
  orbitsInMaps(engine, runOn);
});

test.each(OTHER_STARTS)("in %j an electron from %j follows the CPU", followsCpu);
