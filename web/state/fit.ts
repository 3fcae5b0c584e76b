// The session's fit, and what its result can be used for.

import { computed } from "@preact/signals";
import { arrayOf } from "../../src/model/elements.ts";
import type { Joint } from "../../src/run/distribution.ts";
import { present } from "../../src/run/settings.ts";
import { picked } from "../../src/studies/fit/plots/panels.ts";
import type { FitResult, FitStudy, Unknown } from "../../src/studies/fit/study.ts";
import { attempt } from "../problems.ts";
import { dataIn, sharedOf, unlessEmpty } from "./applying.ts";
import type { Fitting } from "./session.ts";
import { change, changePart, model, session, study } from "./store.ts";
import { canVary, likelyAxes, usualAxis, withUncertainty } from "./studies.ts";
import { WholeRun } from "./whole.ts";

export type Estimates = Omit<FitResult, "kind" | "study" | "model">;

/** As many as the fitted model's file has. */
const DIGITS = 10;

export const fitting = computed((): Fitting => session.value.fitting ?? {});
export const changeFitting = (parts: Fitting, gesture?: string): void => changePart("fitting", parts, gesture);

/** What is estimated starts from `starts` and not from the shared values, so that using the estimates fits nothing anew. */
export const fitStudy = computed((): FitStudy => {
  const of = model.value;
  const { estimate: asked = [], loss = "squares", starts = {}, figure = {}, ...own } = fitting.value;
  const estimate = asked.filter(({ name }) => canVary(of, name));
  const isEstimated = ([name]: [string, number]): boolean => estimate.some((each) => each.name === name);
  const fixed = Object.entries(study.value.set).filter((entry) => !isEstimated(entry));
  const set = Object.fromEntries([...fixed, ...Object.entries(starts).filter(isEstimated)]);
  const data = dataIn(of, own.data);
  const fit: FitStudy = { ...sharedOf(study.value), ...own, kind: "fit", set, estimate, loss, data };
  const only = figure.only?.filter((word) => attempt(() => picked(fit, of, { only: [word] })).value);
  return present({ ...fit, figure: unlessEmpty(present({ ...figure, only: unlessEmpty(only) })) });
});

const isPosed = computed(() => Boolean(fitStudy.value.data && fitStudy.value.estimate.length));

export const fitRun = new WholeRun<FitStudy, Estimates>("fit", fitStudy, isPosed);

/** A name that is new to the list starts from its slider's value. */
export function changeUnknowns(estimate: readonly Unknown[]): void {
  const starts = Object.entries(fitStudy.value.set).filter(([name]) => estimate.some((each) => each.name === name));
  changeFitting({ estimate: unlessEmpty(estimate), starts: unlessEmpty(Object.fromEntries(starts)) });
}

const valuesOf = ({ estimates }: Estimates): [string, number][] =>
  Object.entries(estimates).map(([name, { value }]) => [name, Number(value.toPrecision(DIGITS))]);

export const areAdopted = (found: Estimates): boolean => {
  const set = new Map(Object.entries(study.value.set));
  return valuesOf(found).every(([name, value]) => set.get(name) === value);
};

/** Makes the estimates the shared values, and has the simulation draw the observations. */
export function adopt(found: Estimates): void {
  const set = Object.fromEntries([...Object.entries(study.value.set), ...valuesOf(found)]);
  const simulating = { ...session.value.simulating, data: fitStudy.value.data };
  change({ study: { ...study.value, set }, simulating }, "estimates");
}

export const isCarried = (joint: Joint): boolean =>
  [study.value, session.value.simulating].every((each) => JSON.stringify(each?.uncertain) === JSON.stringify([joint]));

/** Has the sweep and the simulation sample the estimates. Their axes make way, since an axis would overrule the fit. */
export function carry(found: Estimates, joint: Joint): void {
  adopt(found);
  const [of, { axes: before }, { simulating = {} }] = [model.value, study.value, session.value];
  const isFree = (name: string): boolean =>
    !joint.marginals.some((each) => [each.name, arrayOf(each.name)].includes(name));
  const spare = likelyAxes(of).filter(
    (name) => isFree(name) && !name.endsWith("(0)") && !before.some((axis) => axis.name === name),
  );
  const axes = before.flatMap((axis) =>
    isFree(axis.name) ? axis : spare.splice(0, 1).map((name) => usualAxis(of, name)),
  );
  // Where every parameter is estimated, one stays on its axis and the others are sampled.
  const swept = withUncertainty(
    { ...study.value, axes: axes.length ? axes : before.slice(0, 1) },
    { uncertain: [joint] },
  );
  const curves = unlessEmpty(simulating.axes?.filter(({ name }) => isFree(name)));
  change(
    {
      study: swept,
      simulating: present({ ...simulating, axes: curves, uncertain: [joint] }),
      selection: undefined,
      zoomedFrom: undefined,
    },
    "estimates",
  );
}
