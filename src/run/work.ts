import { reviewControl } from "../engine/control/system.ts";
import type { Measurement } from "../engine/courses.ts";
import { type Integration, type Observations, samplingOf } from "../engine/integration.ts";
import { isControlled, type Metric, needsEquilibria, parseMetric, reads, traitsOf } from "../engine/metric.ts";
import { Problem } from "../engine/problem.ts";
import { reviewEquilibria, reviewModel, reviewTrajectories } from "../engine/review.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { type Design, runsOf, type Sample } from "./design.ts";
import type { Uncertainty } from "./distribution.ts";
import type { Sampling } from "./ensemble.ts";
import { type ModelJob, modelJob } from "./service.ts";
import { badSetting, checkData, checkIntegration, checkSet, present } from "./settings.ts";
import { levelsOf, statisticName, statisticsFor } from "./spread.ts";

/** What a study says of its model's values and of how to compute them. */
export interface Setup extends Integration {
  /** Values that replace the model's own. Look names up with `Object.entries`: `__proto__` is a legal one. */
  readonly set: Readonly<Record<string, number>>;
  readonly data?: Observations;
}

/** What a worker needs to compute any cell of a study. */
export interface Job extends Measurement, ModelJob {
  readonly set: ReadonlyMap<string, number>;
  /** The design's names, then the sample's. */
  readonly varied: readonly string[];
  readonly sampling?: Sampling;
}

/** A checked study, ready to be computed tile by tile. */
export interface Work extends Design {
  readonly model: Model;
  readonly problem: Problem;
  readonly job: Job;
  /** One for each column. */
  readonly metrics: readonly Metric[];
  /** Where each cell is many runs. */
  readonly runs?: Design;
  /** Depends on the study alone. Only the last tile may be smaller. */
  readonly tileSize: number;
  readonly tiles: number;
  /** What is known before any cell is computed. */
  readonly warnings: readonly Diagnostic[];
}

/** Small enough to share out evenly and to lose little at a kill, large enough that messages cost nothing. */
function tileSizeOf(cells: number, states: number, metrics: readonly Metric[]): number {
  const largest = (metrics.every(needsEquilibria) ? 2 ** 22 : 2 ** 20) / Math.max(8, states) ** 2;
  // A cell of optimal control takes milliseconds.
  if (metrics.some(isControlled)) return 32;
  let size = 32;
  while (2 * size <= Math.min(largest, cells / 32)) size *= 2;
  return size;
}

function statisticsOf(metrics: readonly Metric[], study: Uncertainty): Metric[][] {
  const category = metrics.find((metric) => traitsOf(metric).categories);
  if (category)
    badSetting(`${category.kind} is a category and no number, so it has no median`, "ask for r0 or endemic");
  const levels = levelsOf(
    study,
    metrics.map((metric) => ({ name: metric.name, threshold: traitsOf(metric).threshold })),
  );
  return metrics.map((metric, k) =>
    statisticsFor(levels[k]).map((statistic) =>
      present({
        ...metric,
        name: statisticName(statistic, metric.name),
        statistic,
        level: statistic === "above" ? levels[k] : undefined,
      }),
    ),
  );
}

export function prepareWork(
  model: Model,
  study: Setup & Pick<Uncertainty, "above">,
  metricNames: readonly string[],
  design: Design,
  sample?: Sample,
): Work {
  const set = checkSet(model, study.set);
  const metrics = metricNames.map((name) => parseMetric(model, name));
  if (!metrics.length) badSetting("no metric is asked for", "give one, as in --metric r0");
  const twice = metricNames.find((name, k) => metricNames.indexOf(name) < k);
  if (twice) badSetting(`the metric ${twice} is asked for twice`);
  const data = metrics.some((metric) => traitsOf(metric).needsData) ? checkObserved(model, study) : undefined;
  const integrates = !metrics.every(needsEquilibria);
  // The periodic R0 runs for one period, and takes the tolerance alone.
  const forPeriod = model.period ? checkIntegration({ rtol: study.rtol }, 1) : {};
  const integration = integrates ? checkIntegration(study, study.data?.times.at(-1)) : forPeriod;

  const sampling = sample && { sample, statistics: statisticsOf(metrics, study) };
  const runs = sample && runsOf(design, sample);
  const { varied, cells } = runs ?? design;
  const problem = new Problem(model, set, varied);
  const warnings = [
    ...reviewModel(problem),
    ...(metrics.some(needsEquilibria) ? reviewEquilibria(problem, metrics) : []),
    ...(integrates ? reviewTrajectories(problem, integration) : []),
    ...(metrics.some(isControlled) ? reviewControl(problem) : []),
    ...unusedSettings(study, metrics, data !== undefined),
  ];
  const job = { ...modelJob(model), set, varied, metrics, data, sampling, ...integration };
  const tileSize = Math.ceil(tileSizeOf(cells, model.states.length, metrics) / (sample?.count ?? 1));
  const tiles = Math.ceil(design.cells / tileSize);
  const columns = sampling?.statistics.flat() ?? metrics;
  return { ...design, model, problem, job, metrics: columns, runs, tileSize, tiles, warnings };
}

function checkObserved(model: Model, study: Setup): Measurement["data"] {
  const data = study.data && checkData(model, study.data);
  if (samplingOf(data).observed.every(Number.isNaN)) badSetting("misfit needs observations", "give them with --data");
  return data;
}

function unusedSettings({ from, until, data }: Setup, metrics: readonly Metric[], fits: boolean): Diagnostic[] {
  const unused = (flag: string, metric: string): Diagnostic => ({
    code: "unused-setting",
    message: `none of the metrics uses ${flag}`,
    fix: `add one that does, as in --metric ${metric}`,
  });
  return [
    ...(from && !metrics.some(reads("peak", "peak-time", "integral", "trough", "cycle"))
      ? [unused("--from", "mean")]
      : []),
    ...(until !== undefined && metrics.every(needsEquilibria) ? [unused("--until", "peak")] : []),
    ...(data && !fits ? [unused("--data", "misfit")] : []),
  ];
}
