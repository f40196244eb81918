// test/system/fields.gpu.test.js repeats these in single precision, where the fields' code is the same.
import { describe } from "vitest";
import { ENGINES } from "../../support/runs.js";
import { textbookOrbits } from "./theory.js";

describe.each(ENGINES.filter(([name]) => name !== "single"))("on %s", textbookOrbits);
