import { exp, log } from "../../model/portable-math.ts";
import type { Distribution } from "../../run/distribution.ts";
import { normalQuantile } from "./probability.ts";

/** From a probability strictly between 0 and 1 to the value that has it below. */
export function quantileFunction(of: Distribution): (p: number) => number {
  if (of.distribution === "normal") return (p) => of.mean + of.sd * normalQuantile(p);
  if (of.distribution === "log-normal") return (p) => exp(of.meanlog + of.sdlog * normalQuantile(p));
  const { from, to } = of;
  const width = to - from;
  if (of.distribution === "triangular") {
    const [rise, fall] = [of.mode - from, to - of.mode];
    return (p) => (p * width < rise ? from + Math.sqrt(p * width * rise) : to - Math.sqrt((1 - p) * width * fall));
  }
  if (of.distribution === "uniform") return (p) => Math.min(to, from + p * width);
  const span = log(to / from);
  return (p) => Math.min(to, from * exp(p * span));
}
