import { type Integration, type Observations, samplingOf } from "../../engine/integration.ts";
import { Problem } from "../../engine/problem.ts";
import { reviewModel, reviewTrajectories } from "../../engine/review.ts";
import { PLACES } from "../../io/sheet/places.ts";
import { type Diagnostic, InputError } from "../../model/diagnostic.ts";
import { eachOf, scaleOf } from "../../model/elements.ts";
import { settableValues } from "../../model/evaluate.ts";
import { counted, pastLimit } from "../../model/limits.ts";
import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";
import { resized } from "../../model/parse.ts";
import { declaredRange } from "../../run/axes.ts";
import { badSetting, checkData, checkIntegration, checkSampling, checkSet, checkVaried } from "../../run/settings.ts";
import type { Plan } from "../kind.ts";
import { warningsOfR0 } from "../steady.ts";
import { Coordinate } from "./coordinate.ts";
import { LOSS } from "./losses.ts";
import type { FitStudy, Unknown } from "./study.ts";

/** The profiles take the cube of this in runs. */
const MOST_ESTIMATES = 40;
const DEFAULT_SEED = 1;

export interface FitPlan extends Plan<FitStudy> {
  readonly problem: Problem;
  readonly integration: Integration & { readonly until: number };
  readonly data: Observations;
  /** For each time a value of each series, or NaN. */
  readonly observed: readonly number[];
  readonly coordinates: readonly Coordinate[];
  readonly seed: number;
  readonly hasR0: boolean;
}

function coordinateOf(model: Model, { name, from, to }: Unknown, own: number | undefined): Coordinate {
  if (own === undefined || Number.isNaN(own))
    badSetting(`the elements of ${name} differ`, `estimate one, or their factor ${scaleOf(name)}`);
  if ((from === undefined) !== (to === undefined)) badSetting(`${name} needs both of its bounds, or neither`);
  const range = from === undefined ? declaredRange(model, name) : { from, to: to as number };
  if (range && !(range.from < range.to && Number.isFinite(range.to - range.from)))
    badSetting(`the bounds of ${name} must rise, and be finite`, `write ${name}=low:high`);
  if (!range && own < 0) badSetting(`${name} is negative, and so needs bounds`, `write ${name}=low:high`);
  return new Coordinate(name, own, range);
}

function checkObserved({ loss, data: given }: FitStudy, data: Observations, observed: readonly number[]): void {
  const width = data.series.length;
  const refusals = observed.flatMap((value, at): Diagnostic[] => {
    const what = Number.isNaN(value) ? undefined : LOSS[loss].refuses(value);
    if (!what) return [];
    const [series, row] = [at % width, Math.floor(at / width)];
    const message = `the loss ${loss} cannot take ${what}: ${data.series[series].of} is ${value} at t = ${data.times[row]}`;
    const fix = "correct it, leave the cell empty, or use --loss squares";
    return [{ code: "bad-observation", message, fix, ...(given && PLACES.get(given)?.(series, row)) }];
  });
  if (refusals.length) throw new InputError(...refusals.slice(0, 10));
}

export function planFit(written: Model, asked: FitStudy): FitPlan {
  const model = resized(written, Object.entries(asked.set));
  const set = checkSet(model, asked.set);
  const { seed = DEFAULT_SEED } = asked;
  checkSampling(undefined, seed);
  if (!asked.data) badSetting("a fit needs observations", "give them with --data");
  if (!asked.estimate.length) badSetting("nothing is to be estimated", "name it, as in --estimate beta,gamma");
  if (asked.from) badSetting("--from has no meaning in a fit", "leave out early rows with --start");
  const each = asked.estimate.flatMap((unknown) =>
    eachOf(model, spelledName(unknown.name)).map((name) => ({ ...unknown, name })),
  );
  const estimate = checkVaried(model, each);
  if (estimate.length > MOST_ESTIMATES) badSetting(pastLimit("the fit", MOST_ESTIMATES, "estimates"));
  const data = checkData(model, asked.data);
  const { observed } = samplingOf(data);
  checkObserved(asked, data, observed);
  const count = observed.filter((value) => !Number.isNaN(value)).length;
  if (count <= estimate.length + Number(asked.loss === "negative-binomial"))
    badSetting(
      `${counted(count, "observation")} cannot determine ${counted(estimate.length, "estimate")} and their scatter`,
    );
  const integration = checkIntegration(asked, data.times.at(-1));
  const values = settableValues(model, set);
  const coordinates = estimate.map((unknown) => coordinateOf(model, unknown, values.get(unknown.name)));
  const problem = new Problem(
    model,
    set,
    estimate.map(({ name }) => name),
  );
  const ofR0 = model.infected.length ? warningsOfR0(problem) : undefined;
  const warnings = [...reviewModel(problem), ...reviewTrajectories(problem, integration), ...(ofR0 ?? [])];
  const study = { ...asked, set: Object.fromEntries(set), estimate, data };
  return { study, model, warnings, problem, integration, data, observed, coordinates, seed, hasR0: ofR0 !== undefined };
}
