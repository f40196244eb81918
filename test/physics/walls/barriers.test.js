import { toPointFunction } from "../../../src/base/expr/javascript.js";
import { checkBarriers } from "./barriers.js";

checkBarriers((program, rows) => {
  const evaluate = toPointFunction(program);
  return rows.map((row) => [...evaluate(Float64Array.from(row))]);
}, 1e-12);
