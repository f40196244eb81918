import { describe } from "vitest";
import { ENGINES } from "../../support/runs.js";
import { textbookOrbits } from "./theory.js";

describe.each(ENGINES)("on %s", textbookOrbits);
