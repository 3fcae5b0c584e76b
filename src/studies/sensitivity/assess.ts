// From the runs of a sensitivity analysis to its indices.

import { isFixed } from "../../analysis/statistics/factors.ts";
import { needsEquilibria } from "../../engine/metric.ts";
import { STATUSES, type Status, statusCode, WITH_VALUE, WITHOUT_VALUE } from "../../engine/status.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { withCommas } from "../../model/limits.ts";
import type { MetricColumn } from "../../run/collect.ts";
import { Hypercube } from "./design/hypercube.ts";
import { Ladders } from "./design/ladders.ts";
import type { Radial } from "./design/radial.ts";
import { localIndices } from "./methods/local.ts";
import { type Estimate, noIndices } from "./methods/method.ts";
import { morrisIndices } from "./methods/morris.ts";
import { prccIndices } from "./methods/prcc.ts";
import { sobolIndices } from "./methods/sobol.ts";
import { noiseOf } from "./noise.ts";
import type { SensitivityPlan } from "./plan.ts";
import { type Indices, type SensitivityResult, type Summary, UNDEFINED } from "./result.ts";
import { unitOf } from "./statistics/moments.ts";
import { orderOf, ranksOf } from "./statistics/ranks.ts";
import type { Method } from "./study.ts";
import { drawsOf, summaryOf } from "./summary.ts";

type Assessed = Estimate<Indices[Method]> & { readonly summary?: Summary | null };

function flaggedRuns({ name, status }: MetricColumn): Diagnostic[] {
  const counts = new Float64Array(STATUSES.length);
  for (let run = 0; run < status.length; run++) counts[status[run]]++;
  const told = (statuses: readonly Status[], code: string, what: string): Diagnostic[] => {
    const kinds = statuses
      .map((each): [Status, number] => [each, counts[statusCode(each)]])
      .filter(([, count]) => count);
    const total = withCommas(kinds.reduce((sum, [, count]) => sum + count, 0));
    const parts = kinds.map(([kind, count]) => `${withCommas(count)} ${kind}`).join(", ");
    return kinds.length
      ? [{ code, message: `in ${total} of ${withCommas(status.length)} runs (${parts}) ${name} ${what}` }]
      : [];
  };
  return [
    ...told(WITHOUT_VALUE, "missing-samples", "has no value, and they are left out"),
    ...told(
      WITH_VALUE.slice(WITH_VALUE.indexOf("unstable")),
      "flagged-samples",
      "is flagged, and they are used as they are",
    ),
  ];
}

function constancy(plan: SensitivityPlan, metric: MetricColumn): Estimate<never> | undefined {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const { name, values } = metric;
  for (let run = 0; run < values.length; run++) {
    if (values[run] < low) low = values[run];
    if (values[run] > high) high = values[run];
  }
  const size = low === high ? 0 : unitOf(values);
  if (low > high || high - low > Math.max(1e-10 * size, 10 * noiseOf(plan, metric, size))) return undefined;
  const solved = high - low > 1e-10 * size && !needsEquilibria(metric);
  const but = low === high ? "" : solved ? " to within the solver's tolerance" : " but for rounding";
  const message = `${name} is constant${but}, at ${Number(high.toPrecision(6))}, so it has no indices`;
  return noIndices("constant-output", message, solved ? "if so small a change matters, lower --rtol" : undefined);
}

function assessSamples(plan: SensitivityPlan, layout: Hypercube | Radial, metric: MetricColumn): Assessed {
  const draws = drawsOf(plan.study, metric.values);
  const drawn =
    draws.length === plan.cells ? metric.values : new Float64Array(draws.length).map((_, k) => metric.values[draws[k]]);
  const order = orderOf(drawn);
  const names = plan.factors.map((factor) => (isFixed(factor) ? undefined : factor.name));
  const estimate = (): Assessed => {
    if (!names.some(Boolean)) return { indices: [], warnings: [] };
    if (layout instanceof Hypercube) return prccIndices(layout, names, metric, draws, ranksOf(drawn, order));
    return (plan.study.method === "sobol" ? sobolIndices : morrisIndices)(layout, metric);
  };
  const { indices, warnings } = constancy(plan, metric) ?? estimate();
  return {
    indices: names.map((name, k) => (name === undefined ? undefined : indices[k])),
    warnings: [...flaggedRuns(metric), ...warnings],
    summary: summaryOf(metric, drawn, order),
  };
}

function assessSteps(plan: SensitivityPlan, layout: Ladders, metric: MetricColumn): Assessed {
  const noise = noiseOf(plan, metric, Math.abs(metric.values[0]));
  const accuracy = needsEquilibria(metric) && !plan.model.period ? 1e-6 : 1e-4;
  const { indices, warnings } = localIndices(layout, plan.varied, metric, noise, accuracy);
  const status = STATUSES[metric.status[0]];
  const message = `${metric.name} has the status ${status} at the model's own values`;
  return {
    indices,
    warnings: WITH_VALUE.slice(0, WITH_VALUE.indexOf("unstable")).includes(status)
      ? warnings
      : [{ code: "flagged-samples", message }, ...warnings],
  };
}

/** `remarks` are the warnings of the runs themselves. */
export function assess(
  plan: SensitivityPlan,
  metrics: readonly MetricColumn[],
  remarks: readonly Diagnostic[],
): SensitivityResult {
  const { study, model, layout, factors, varied, cells } = plan;
  const isLocal = layout instanceof Ladders;
  const assessed = metrics.map((metric) =>
    isLocal ? assessSteps(plan, layout, metric) : assessSamples(plan, layout, metric),
  );
  const byMetric = <T>(value: (k: number) => T): Record<string, T> =>
    Object.fromEntries(metrics.map(({ name }, k) => [name, value(k)]));
  const valuesOf = (input: string): Float64Array => {
    if (!varied.includes(input)) throw new RangeError(`${input} is none of the inputs`);
    const values = new Float64Array(cells);
    layout.fill(varied.indexOf(input), 0, values);
    return values;
  };
  return {
    kind: "sensitivity",
    study,
    model,
    method: study.method,
    inputs: isLocal ? factors.map(({ name, value }) => ({ name, value })) : factors,
    runs: cells,
    results: byMetric((k) =>
      Object.fromEntries(varied.map((name, input) => [name, assessed[k].indices[input] ?? UNDEFINED[study.method]])),
    ),
    ...(isLocal
      ? { values: byMetric((k) => (Number.isNaN(metrics[k].values[0]) ? null : metrics[k].values[0])) }
      : { distributions: byMetric((k) => assessed[k].summary ?? null) }),
    warnings: [...remarks, ...assessed.flatMap(({ warnings }) => warnings)],
    samples: { metrics, valuesOf },
  };
}
