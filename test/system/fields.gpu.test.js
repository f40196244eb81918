// The cases of test/physics/fields/ that add a shader to compile, and little else.
import { test } from "vitest";
import { followsCpu, OTHER_STARTS } from "../physics/fields/scales.js";

test.each(OTHER_STARTS)("in %j an electron from %j follows the CPU", followsCpu);
