import type { Diagnostic } from "../../../model/diagnostic.ts";
import type { Ladder, Ladders, Probe } from "../design/ladders.ts";
import type { Indices } from "../result.ts";
import { agree, extrapolate, type Slope, scatterOf } from "../statistics/slope.ts";
import { type Estimate, noIndices, type Response } from "./method.ts";

/** A slope known less well than this is not given. */
const ROUGHEST = 1e-2;
/** A slope that cannot be told from zero is zero, if its elasticity is bound to be below this. */
const NEGLIGIBLE = 1e-7;

/** The slope to each side on which the metric has values, and the best estimate of all. */
function slopesOf({ ladders }: Probe, values: Float64Array, noise: number): { sides: Slope[]; best?: Slope } {
  const usable = ladders.filter(({ first }) => !Number.isNaN(values[first + 3]));
  const quotients = ({ first, steps }: Ladder): number[] =>
    steps.map((step, k) => (values[first + k] - values[0]) / step);
  const all = usable.map(quotients);
  const sides = usable.map(({ steps }, side) => extrapolate(steps, all[side], noise, false));
  const central = all[1]?.map((quotient, k) => (quotient + all[0][k]) / 2);
  const estimates = central ? [...sides, extrapolate(usable[1].steps, central, noise, true)] : [...sides];
  return { sides, best: estimates.sort((a, b) => (a.error < b.error ? -1 : 1))[0] };
}

/** `floor` is the least error that a value of the metric has, and `precision` what a slope should reach. */
export function localIndices(
  { probes }: Ladders,
  names: readonly string[],
  { name: metric, values }: Response,
  floor: number,
  precision: number,
): Estimate<Indices["local"]> {
  const own = values[0];
  if (Number.isNaN(own))
    return noIndices("no-value", `${metric} has no value at the model's own parameters, and so no derivatives`);
  const measured = probes.flatMap(({ value, ladders }) =>
    value ? ladders.map(({ first }) => scatterOf(values.subarray(first))) : [],
  );
  const noise = Math.max(floor, ...measured);
  const warnings: Diagnostic[] = [];
  const brief = (value: number): number => Number(value.toPrecision(6));

  const indices = probes.map((probe, k) => {
    const without = (reason: string): undefined => {
      warnings.push({
        code: "no-derivative",
        message: `${metric} has no derivative by ${names[k]} at ${probe.value}: ${reason}`,
      });
    };
    const { sides, best } = slopesOf(probe, values, noise);
    if (!best) return without("it has no value nearby");
    const isZero = ({ value, error }: Slope): boolean =>
      Math.abs(value) <= error && error * probe.scale <= Math.max(NEGLIGIBLE * Math.abs(own), 1e3 * noise);
    if (
      !sides.every(({ error }) => Number.isFinite(error)) ||
      !(isZero(best) || best.error <= ROUGHEST * Math.abs(best.value))
    )
      return without("it jumps there, or its slope does not settle");
    if (sides.length > 1 && !agree(sides[0], sides[1]))
      return without(`its slope is ${brief(sides[1].value)} below and ${brief(sides[0].value)} above`);
    const derivative = isZero(best) ? 0 : best.value;
    if (derivative && best.error > precision * Math.abs(derivative)) {
      const share = Number((best.error / Math.abs(derivative)).toPrecision(1)).toExponential();
      warnings.push({
        code: "rough-derivative",
        message: `the derivative of ${metric} by ${names[k]} may err by ${share} of its size`,
      });
    }
    return { derivative, elasticity: Math.abs(own) > 10 * noise ? (derivative / own) * probe.value + 0 : null };
  });

  if (indices.every((each) => each?.derivative === 0))
    warnings.push({ code: "constant-output", message: `${metric} is constant near the model's own values` });
  if (!(Math.abs(own) > 10 * noise))
    warnings.push({
      code: "zero-output",
      message: `${metric} is 0 at the model's own values, so it has no elasticities`,
    });
  return { indices, warnings };
}
