// What figures take from a sweep over samples.

import type { MetricColumn } from "../../../run/collect.ts";
import type { SweepResult } from "../study.ts";

/** In percent: where a chance gets a line. */
export const CHANCES = [5, 50, 95];

export interface Statistics {
  readonly median: MetricColumn;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** In percent. */
  readonly chance?: MetricColumn;
}

/** One for each metric, or none where there are no samples. */
export function statisticsOf({ metrics }: Pick<SweepResult, "metrics">): Statistics[] {
  return metrics.flatMap((median, k) => {
    if (median.statistic !== "median") return [];
    const [low, high, above] = metrics.slice(k + 1);
    const chance =
      above.statistic === "above" ? { ...above, values: above.values.map((share) => 100 * share) } : undefined;
    return { median, low: low.values, high: high.values, chance };
  });
}

/** The columns that get a panel of curves or dots, each median with its band. */
export function shownColumns(result: SweepResult): { metric: MetricColumn; band?: Statistics }[] {
  if (!result.study.uncertain?.length) return result.metrics.map((metric) => ({ metric }));
  return statisticsOf(result).flatMap((band) => [
    { metric: band.median, band },
    ...(band.chance ? [{ metric: band.chance }] : []),
  ]);
}
