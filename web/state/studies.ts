// Studies to start from, and how a study follows its model's text.
import { defaultMetrics, type MetricKind, needsEquilibria, parseMetric } from "../../src/engine/metric.ts";
import { eachOf, elementsOf, gathered, scaleOf } from "../../src/model/elements.ts";
import { settableValues } from "../../src/model/evaluate.ts";
import type { Model, Range } from "../../src/model/model.ts";
import { spelledName } from "../../src/model/names.ts";
import { headCountTest } from "../../src/model/population.ts";
import { settableArrays, settableNames, wholeParameters } from "../../src/model/settable.ts";
import { type Axis, DEFAULT_COUNT, declaredRange, rough } from "../../src/run/axes.ts";
import type { Input, Joint, Uncertainty } from "../../src/run/distribution.ts";
import { checkVaried, present } from "../../src/run/settings.ts";
import { studyHeader } from "../../src/studies/study.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { attempt } from "../problems.ts";
import type { Session } from "./session.ts";

export const ownValues = (model: Model): Map<string, number> => settableValues(model, new Map());

/** The declared range, or else from nothing to about twice the model's own value. */
export function usualRange(model: Model, name: string, own: number): Range {
  const far = rough(2 * own) || 1;
  return declaredRange(model, name) ?? { from: Math.min(0, far), to: Math.max(0, far), log: false };
}

export function usualAxis(model: Model, name: string, count = DEFAULT_COUNT): Axis {
  const own = ownValues(model).get(name) || 0;
  const { from, to, log } = usualRange(model, name, own);
  // A rate of exactly zero often leaves nothing to measure.
  const start = own > 0 && !declaredRange(model, name) ? rough(own / 4) : from;
  return { name, from: start, to, count, ...(log && { log }) };
}

/** An array with more elements is offered only as a whole. */
const MOST_ELEMENTS = 32;

/** What gets a slider: an array has one, on its value if all elements share that, and else on its factor. */
export function wholeNames(model: Model): string[] {
  const own = ownValues(model);
  const names = [...wholeParameters(model), ...gathered(model.states).map((name) => `${name}(0)`)];
  return names.map((name) => (Number.isNaN(own.get(name)) ? scaleOf(name) : name));
}

/** What can be chosen for an axis. */
export function variableNames(model: Model): string[] {
  const few = settableArrays(model)
    .map((array) => elementsOf(model, array))
    .filter(({ length }) => length <= MOST_ELEMENTS);
  return [...new Set([...wholeNames(model), ...model.defaultAxes, ...few.flat()])];
}

/** The names to vary, the likeliest first. */
export function likelyAxes(model: Model): string[] {
  const [names, isHeadCount] = [wholeNames(model), headCountTest(model, ownValues(model))];
  const ranged = names.filter((name) => declaredRange(model, name));
  return [...new Set([...model.defaultAxes, ...ranged, ...names.filter((name) => !isHeadCount(name)), ...names])];
}

export const usualAxes = (model: Model): Axis[] =>
  likelyAxes(model)
    .slice(0, model.defaultAxes.length || 2)
    .map((name) => usualAxis(model, name));

export const usualUntil = ({ timeUnit }: Model): number => (timeUnit === "day" ? 365 : 100);

const usualMetrics = (model: Model): readonly string[] =>
  model.infected.length ? defaultMetrics(model) : [`final:${gathered(model.states)[0]}`];

export const integrates = (model: Model, metrics: readonly string[]): boolean =>
  metrics.some((name) => attempt(() => needsEquilibria(parseMetric(model, name))).value === false);

export const canVary = (model: Model, name: string): boolean =>
  !attempt(() =>
    checkVaried(
      model,
      eachOf(model, spelledName(name)).map((each) => ({ name: each })),
    ),
  ).problems;

export const isJoint = (each: Input | Joint): each is Joint => "marginals" in each;
export const namesIn = (each: Input | Joint): string[] =>
  (isJoint(each) ? each.marginals : [each]).map(({ name }) => name);

/** What applies to this model and to these quantities. Every key is there, so that it can replace what does not. */
export function uncertaintyIn(
  model: Model,
  { uncertain: asked = [], samples, seed, above }: Uncertainty,
  quantities: readonly string[],
): Uncertainty {
  const uncertain = asked.filter((each) => namesIn(each).every((name) => canVary(model, name)));
  if (!uncertain.length) return { uncertain: undefined, samples: undefined, seed: undefined, above: undefined };
  if (typeof above !== "object") return { uncertain, samples, seed, above };
  const levels = Object.entries(above).filter(([name]) => quantities.includes(name));
  return { uncertain, samples, seed, above: levels.length ? Object.fromEntries(levels) : undefined };
}

/** The names whose sliders would do nothing in the tab in view. A bare uncertain name is drawn around its value. */
export function variedIn({ view, study, sampling, simulating, fitting }: Session): string[] {
  const drawn = (all: Uncertainty["uncertain"] = []): string[] =>
    all.filter((each) => isJoint(each) || each.distribution).flatMap(namesIn);
  const names = (all: readonly { name: string }[] = []): string[] => all.map(({ name }) => name);
  if (!view) return [...names(study.table?.columns ?? study.axes), ...drawn(study.uncertain)];
  if (view === "sensitivity") return sampling?.method === "local" ? [] : drawn(sampling?.vary);
  if (view === "simulate")
    return [...names(simulating?.axes), ...(simulating?.figure?.phase ? [] : drawn(simulating?.uncertain))];
  return view === "fit" ? names(fitting?.estimate) : [];
}

/** Points along an axis, where a cell is a thousand runs, and where it is an optimal control. */
const [SAMPLED_COUNT, CONTROLLED_COUNT] = [40, 10];

const isCostly = (metrics: readonly string[]): boolean => metrics.includes("optimal-cost" satisfies MetricKind);

/** Of a new axis. */
export const countFor = ({ metrics, uncertain }: SweepStudy): number =>
  isCostly(metrics) ? CONTROLLED_COUNT : uncertain ? SAMPLED_COUNT : DEFAULT_COUNT;

/** With a coarser plane if its cells have just become dear. */
function affordable(study: SweepStudy, before: SweepStudy): SweepStudy {
  const most = countFor(study);
  if (most >= countFor(before)) return study;
  const axes = study.axes.map((axis) => ("count" in axis ? { ...axis, count: Math.min(most, axis.count) } : axis));
  return { ...study, axes };
}

export function withUncertainty(study: SweepStudy, parts: Uncertainty): SweepStudy {
  const whole = { ...study, ...parts };
  const { uncertain, samples, seed, above, ...certain } = whole;
  return affordable(uncertain?.length ? present(whole) : certain, study);
}

/** With an end time just where a metric needs one. */
export function withMetrics(model: Model, study: SweepStudy, metrics: readonly string[]): SweepStudy {
  const until = study.until ?? (study.data ? undefined : usualUntil(model));
  const window = integrates(model, metrics) ? { until } : { from: undefined, until: undefined };
  return affordable(present({ ...study, metrics, ...window, ...uncertaintyIn(model, study, metrics) }), study);
}

export function freshStudy(model: Model): SweepStudy {
  const study: SweepStudy = { ...studyHeader(model), kind: "sweep", set: {}, axes: usualAxes(model), metrics: [] };
  return withMetrics(model, study, usualMetrics(model));
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function followedAxes({ axes, uncertain = [] }: SweepStudy, before: Model, model: Model): readonly Axis[] {
  const names = settableNames(model).filter((name) => !model.sizes.includes(name));
  if (!same(before.defaultAxes, model.defaultAxes) && model.defaultAxes.length) return usualAxes(model);
  const taken = [...axes, ...uncertain].flatMap(namesIn);
  const spare = likelyAxes(model).filter((name) => !taken.includes(name));
  return axes.flatMap((axis) => {
    const name = names.includes(axis.name) ? axis.name : spare.shift();
    if (name === undefined) return [];
    const stays = name === axis.name && same(declaredRange(before, name), declaredRange(model, name));
    return stays ? axis : usualAxis(model, name, "count" in axis ? axis.count : undefined);
  });
}

/** Keeps every setting that still applies. Where the text has just changed a value or a range, the text wins. */
export function followText(study: SweepStudy, before: Model, model: Model): SweepStudy {
  const [old, own] = [ownValues(before), ownValues(model)];
  const set = Object.entries(study.set).filter(
    ([name]) => own.has(name) && !model.sizes.includes(name) && Object.is(own.get(name), old.get(name)),
  );
  const applies = (name: string): boolean =>
    (Boolean(model.objective) || !isCostly([name])) &&
    (model.infected.length ? Boolean(attempt(() => parseMetric(model, name)).value) : integrates(model, [name]));
  const metrics = same(study.metrics, usualMetrics(before)) ? [] : study.metrics.filter(applies);
  const axes = followedAxes(study, before, model);
  const followed = { ...study, model: model.text, set: Object.fromEntries(set), axes };
  return withMetrics(model, followed, metrics.length ? metrics : usualMetrics(model));
}
