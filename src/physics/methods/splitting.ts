/** The SAV splitting methods of section 3 of the paper: the two subflows in turn, as a composition says. */
import source from "../../../shaders/methods/splitting.wgsl";
import { floatLiteral } from "../../base/expr/wgsl.js";
import { BLOCK, type Stepper } from "../../engines/cpu/dynamics.js";
import { fill, type Values } from "../../engines/gpu/template.js";
import type { Forces } from "../motions/full-orbit/forces.js";
import { WIDTH } from "../motions/full-orbit/row.js";
import type { Composition } from "./compositions.js";
import type { Method } from "./method.js";
import { electricSubflow, magneticSubflow, midpoints } from "./subflows.js";

class SplittingStepper implements Stepper {
  /** The length of each subflow in turn. */
  private readonly lengths: Float64Array;
  private readonly c0: Float64Array;
  private readonly middle = new Float64Array(3 * BLOCK);
  private readonly B = new Float64Array(3 * BLOCK);
  private readonly EU = new Float64Array(4 * BLOCK);
  private readonly rotations = new Float64Array(BLOCK);

  constructor(
    private readonly composition: Composition,
    private readonly forces: Forces,
  ) {
    this.lengths = new Float64Array(2 * composition.stages.length);
    this.c0 = Float64Array.of(forces.c0 ?? Number.NaN);
  }

  setStep(h: number, previous: number): void {
    const { stages, lastRotation } = this.composition;
    for (let k = 0; k < stages.length; k++) {
      this.lengths[2 * k] = stages[k].magnetic * h;
      this.lengths[2 * k + 1] = stages[k].electric * h;
    }
    this.lengths[0] += lastRotation * previous;
  }

  step(rows: Float64Array, count: number): void {
    const { forces, lengths, middle, B, EU } = this;
    for (let k = 0; k < lengths.length; k += 2) {
      forces.magnetic(rows, WIDTH, count, B);
      magneticSubflow(rows, count, B, lengths, k, 0);
      midpoints(rows, count, lengths, k + 1, middle);
      forces.electric(middle, 3, count, EU);
      electricSubflow(rows, count, EU, lengths, k + 1, this.c0);
    }
  }

  synchronize(rows: Float64Array, count: number, lengths: Float64Array): void {
    for (let i = 0; i < count; i++) this.rotations[i] = this.composition.lastRotation * lengths[i];
    this.forces.magnetic(rows, WIDTH, count, this.B);
    magneticSubflow(rows, count, this.B, this.rotations, 0, 1);
  }
}

function composedShader({ stages, lastRotation }: Composition, traits: Values): string {
  const call = (subflow: string, fraction: number): string => `${subflow}(p, ${floatLiteral(fraction)} * h, trouble);`;
  const subflows = stages.flatMap(({ magnetic, electric }) => [
    call("magneticSubflow", magnetic),
    call("electricSubflow", electric),
  ]);
  return fill(source, {
    ...traits,
    firstRotation: floatLiteral(stages[0].magnetic),
    lastRotation: floatLiteral(lastRotation),
    otherSubflows: subflows.slice(1).join("\n  "),
  });
}

export function splitting(order: number, composition: Composition): Method {
  return {
    order,
    sav: true,
    implicit: false,
    evaluations: composition.stages.length,
    rotations: { first: composition.stages[0].magnetic, last: composition.lastRotation },
    steps: {
      "full-orbit": {
        float64: (forces) => new SplittingStepper(composition, forces),
        shader: {
          code: (traits) => composedShader(composition, traits),
          inLanes: ["takeStep", "magneticSubflow", "electricSubflow"],
        },
      },
    },
  };
}
