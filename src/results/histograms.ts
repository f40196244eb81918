/** Histograms from the engines' counters. */
import { tabulate } from "../base/numbers.js";
import { counterCount } from "../engines/model.js";
import type { About } from "../study/about.js";
import type { SeriesRow } from "../study/run/findings.js";
import { unitOf } from "./tables.js";

/** The weight of the active particles in each bin, at each time of the series. */
export interface Histogram {
  readonly axes: readonly {
    readonly name: string;
    readonly unit: string;
    readonly edges: Float64Array;
    /** At each time, the weight below and above this axis's range, wherever it is along the other. */
    readonly underflow: Float64Array;
    readonly overflow: Float64Array;
  }[];
  /** Indexed by time, then by each axis in turn; the last is the fastest. */
  readonly counts: Float64Array;
  /** At each time, the weight in no bin: out of range, or where the quantity is not defined. */
  readonly outside: Float64Array;
}

export function histogramsOf(about: About, rows: readonly SeriesRow[]): Histogram[] {
  let offset = 0;
  return about.histograms.map((given) => {
    const bins = given.map((axis) => axis.bins);
    const size = counterCount(bins);
    // Each axis has a counter for what is below it, then its bins, and then one for what is above it.
    const columns = bins.length > 1 ? bins[1] + 2 : 1;
    const perTime = (): Float64Array => new Float64Array(rows.length);
    const axes = given.map(({ name, dimension, range: [low, high], bins: n }) => ({
      name,
      unit: unitOf(about, dimension),
      edges: Float64Array.from(tabulate(n + 1, (k) => low + ((high - low) * k) / n)),
      underflow: perTime(),
      overflow: perTime(),
    }));
    const counts = new Float64Array(rows.length * bins.reduce((a, b) => a * b));
    const outside = perTime();
    for (let time = 0, next = 0; time < rows.length; time++) {
      outside[time] = rows[time].counters[offset + size - 1];
      for (let counter = 0; counter < size - 1; counter++) {
        const weight = rows[time].counters[offset + counter];
        let inside = true;
        for (const [k, axis] of axes.entries()) {
          const slot = k === 0 ? Math.floor(counter / columns) : counter % columns;
          if (slot > 0 && slot <= bins[k]) continue;
          (slot === 0 ? axis.underflow : axis.overflow)[time] += weight;
          inside = false;
        }
        if (inside) counts[next++] = weight;
        else outside[time] += weight;
      }
    }
    offset += size;
    return { axes, counts, outside };
  });
}
