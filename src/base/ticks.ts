/** Round values for the axes of the report and the app. */
import { scaleLinear, scaleLog } from "d3-scale";

/** Round values that cut the range into no more than about `parts`. */
export function ticks(low: number, high: number, parts: number): number[] {
  if (!(high > low)) return [];
  const scale = scaleLinear().domain([low, high]);
  // d3 takes the count as a hint, and may give so many more that their labels would touch.
  for (let hint = parts; ; hint *= 0.8) {
    const values = scale.ticks(hint);
    if (values.length < 3 || values[1] - values[0] >= (0.99 * (high - low)) / parts) return values;
  }
}

/** For a logarithmic axis that spans a factor of five or more: powers of ten, and on a short axis twice and five times them. */
export function logTicks(low: number, high: number, parts: number): number[] {
  const leadingDigits = Math.log10(high / low) < 2.2 ? "125" : "1";
  return scaleLog()
    .domain([low, high])
    .ticks(Math.max(parts, 3))
    .filter((value) => leadingDigits.includes(value.toExponential(0)[0]));
}

/** The range, widened to round ends. */
export function roundRange(low: number, high: number): number[] {
  return scaleLinear().domain([low, high]).nice().domain();
}

/** A round number without the noise of binary fractions, and with a true minus sign. */
export function tickText(value: number): string {
  const clean = Number(value.toPrecision(14));
  const plain = clean === 0 || (Math.abs(clean) >= 1e-3 && Math.abs(clean) < 1e6);
  return (plain ? `${clean}` : clean.toExponential().replace("e+", "e")).replaceAll("-", "−");
}
