import { THRESHOLD_ROUNDING } from "../../../assembly/abi.ts";
import { type Metric, traitsOf } from "../../engine/metric.ts";
import type { Summary } from "./result.ts";
import { momentsOf } from "./statistics/moments.ts";
import type { SensitivityStudy } from "./study.ts";

const PROBABILITIES = [0, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 1];

/** The runs that are independent draws from the inputs, and that have a value. */
export function drawsOf({ method, samples = 1 }: SensitivityStudy, values: Float64Array): Int32Array {
  const width = values.length / samples;
  const draws = new Int32Array((method === "sobol" ? 2 : 1) * samples);
  let count = 0;
  for (let start = 0; start < values.length; start += width) {
    if (!Number.isNaN(values[start])) draws[count++] = start;
    if (method === "sobol" && !Number.isNaN(values[start + width - 1])) draws[count++] = start + width - 1;
  }
  return draws.subarray(0, count);
}

/** `order` lists the values from the least to the greatest. Quantiles interpolate linearly, as in R and NumPy. */
export function summaryOf(metric: Metric, values: Float64Array, order: Int32Array): Summary | null {
  const count = values.length;
  if (!count) return null;
  const quantile = (p: number): number => {
    const place = p * (count - 1);
    const [below, above] = [Math.floor(place), Math.ceil(place)].map((rank) => values[order[rank]]);
    return below + (place % 1) * (above - below);
  };
  const { threshold } = traitsOf(metric);
  const limit = (threshold ?? 0) * (1 + THRESHOLD_ROUNDING);
  let above = 0;
  for (let k = 0; k < count; k++) if (values[k] > limit) above++;
  return {
    count,
    ...momentsOf(values),
    quantiles: Object.fromEntries(PROBABILITIES.map((p) => [p, quantile(p)])),
    ...(threshold !== undefined && { aboveOne: above / count }),
  };
}
