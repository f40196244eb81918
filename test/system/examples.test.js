import { test } from "vitest";
import { EXAMPLES } from "../../src/library/examples/examples.js";
import { expectCleanRun } from "../cli/examples.js";

test.each(EXAMPLES)("$name runs with 500 particles and no warning", ({ name }) => expectCleanRun(name, 500));
