import { drawSample } from "../../analysis/statistics/sample.ts";
import type { Integration } from "../../engine/integration.ts";
import { Problem } from "../../engine/problem.ts";
import { reviewEquilibria, reviewModel, reviewTrajectories } from "../../engine/review.ts";
import type { Model } from "../../model/model.ts";
import { resized } from "../../model/parse.ts";
import { tidied } from "../../run/axes.ts";
import { type Grid, gridOf, type Sample } from "../../run/design.ts";
import { checkLimit } from "../../run/limits.ts";
import { badSetting, checkData, checkIntegration, checkSet, checkVaried } from "../../run/settings.ts";
import { levelsOf, statisticsFor } from "../../run/spread.ts";
import type { Plan } from "../kind.ts";
import { checkShown, isRt } from "./shown.ts";
import type { SimulationStudy } from "./study.ts";

export interface SimulationPlan extends Plan<SimulationStudy> {
  readonly problem: Problem;
  readonly integration: Integration & { readonly until: number };
  readonly times: Float64Array;
  readonly grid: Grid;
  /** The states, then what is shown. */
  readonly names: readonly string[];
  readonly sample?: Sample;
  /** With samples: for each name, the level of its `above`. */
  readonly levels: readonly (number | undefined)[];
}

/** The largest of 1, 2 or 5 times a power of ten that gives 200 intervals or more. */
function defaultSpacing(until: number): number {
  const [digits, exponent] = (until / 200).toExponential(12).split("e");
  return Number(`${[5, 2, 1].find((step) => step <= Number(digits))}e${exponent}`);
}

function outputTimes({ at, every, from = 0 }: SimulationStudy, until: number): Float64Array {
  if (at) {
    if (every !== undefined) badSetting("--at lists the output times, so --every cannot go with it");
    if (!at.length || !at.every((time) => time >= from)) badSetting(`--at needs times from ${from} on`);
    checkLimit("times", at.length, "list fewer");
    return Float64Array.from(at).sort();
  }
  const spacing = every ?? defaultSpacing(until - from);
  if (!(spacing > 0 && Number.isFinite(spacing))) badSetting(`--every must be above 0, not ${spacing}`);
  const intervals = Math.ceil((until - from) / spacing - 1e-14 * (until / spacing));
  checkLimit("times", intervals, "give a larger --every");
  return Float64Array.from({ length: intervals + 1 }, (_, k) => (k === intervals ? until : tidied(from + k * spacing)));
}

export function planSimulation(written: Model, asked: SimulationStudy): SimulationPlan {
  const model = resized(written, Object.entries(asked.set));
  const set = checkSet(model, asked.set);
  const data = asked.data && checkData(model, asked.data);
  const [axes, show] = [checkVaried(model, asked.axes), checkShown(model, asked.show)];
  const grid = gridOf(model, axes, set);
  const { settings, sample, warnings: ofSample } = drawSample(model, asked, grid.varied);
  const study = { ...asked, ...settings, set: Object.fromEntries(set), axes, show, ...(data && { data }) };
  const latest = study.at?.reduce((a, b) => Math.max(a, b), 0);
  const until = study.until ?? (latest === 0 ? 1 : (latest ?? study.data?.times.at(-1)));
  const integration = checkIntegration({ ...study, until }, latest);
  const times = outputTimes(study, integration.until);
  const names = [...model.states.map(({ name }) => name), ...study.show];
  const levels = levelsOf(
    study,
    names.map((name) => ({ name, threshold: isRt(model, name) ? 1 : undefined })),
  );
  // The samples of one curve are held at a time.
  const held = sample ? sample.count + grid.cells * statisticsFor(0).length : grid.cells;
  checkLimit(
    "traced",
    held * times.length * names.length,
    `ask for fewer times or ${sample ? "samples" : "curves"}, or sweep a metric instead`,
  );

  const problem = new Problem(model, set, [...grid.varied, ...(sample?.names ?? [])]);
  // For its errors alone: Rt follows the rates as they change.
  if (show.some((name) => isRt(model, name))) reviewEquilibria(problem, []);
  const warnings = [...reviewModel(problem), ...reviewTrajectories(problem, integration), ...ofSample];
  return { study, model, warnings, problem, integration, times, grid, names, sample, levels };
}
