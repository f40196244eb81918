/** The figure of a run's trajectories. */
import { grouped } from "../base/numbers.js";
import type { Outcome } from "../run/outcome.js";
import type { About } from "../study/about.js";
import { coordinateOf, type Plane, pointWidth, sideView } from "./coordinates.js";
import type { Content } from "./markup.js";
import { figure } from "./page.js";
import { planePlot } from "./plane-plot.js";
import { MOST_LINE_POINTS, type Series } from "./plot/series.js";

const MOST_ORBITS = 8;

function planesOf(about: About): Plane[] {
  if (!about.scenario.oscillator) return [["x", "y"], sideView(about)];
  return [["q1", "p1"], about.names.position.length === 2 ? ["q1", "q2"] : ["t", "q1"]];
}

/** The rows of each of the given particles, along the run. */
function pathsOf(pieces: readonly Float64Array[], width: number, ids: readonly number[]): Float64Array[][] {
  const paths = ids.map((): Float64Array[] => []);
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += width)
      paths[ids.indexOf(piece[at])]?.push(piece.subarray(at, at + width));
  }
  // A particle that has stopped is saved again and again.
  return paths.map((rows) =>
    rows.sort((a, b) => Math.abs(a[1]) - Math.abs(b[1])).filter((row, k) => k === 0 || row[1] !== rows[k - 1][1]),
  );
}

export function orbitFigure({ about, findings: { tracePoints } }: Outcome): Content {
  const traced = [...new Set(coordinateOf(about, tracePoints, "id"))].sort((a, b) => a - b);
  if (traced.length === 0) return false;
  const ids = traced.slice(0, MOST_ORBITS);
  const paths = pathsOf(tracePoints, pointWidth(about), ids);
  const longest = Math.max(...paths.map((rows) => rows.length));
  const stride = Math.max(1, Math.ceil((longest - 1) / (MOST_LINE_POINTS - 2)));
  const shown = paths.map((rows) => rows.filter((_, k) => k % stride === 0 || k === rows.length - 1));
  const plots = planesOf(about).map((plane) => {
    const lines = shown.map((rows, color): Series => {
      const [x, y] = plane.map((name) => coordinateOf(about, rows, name));
      return { name: `id ${ids[color]}`, x, y, color, weight: 0.8 };
    });
    const starts = lines.map(({ x, y, color }): Series => ({ x: [x[0]], y: [y[0]], color, style: "dots", weight: 7 }));
    return planePlot(about, plane, [...lines, ...starts]);
  });
  return figure(plots, [
    "A dot marks each start. Straight lines join the saved points, and miss any motion that is faster than diagnostics.trajectories saves.",
    about.scenario.boundary.length > 0 && "Walls are outlined where they are in view.",
    traced.length > ids.length && `These are the first ${ids.length} of ${grouped(traced.length)} saved orbits.`,
    stride > 1 && `They are thinned to one point in ${grouped(stride)}; diagnostics.h5 has them all.`,
  ]);
}
