// The session's simulation.

import { computed } from "@preact/signals";
import type { FigureOptions } from "../../src/figure/options.ts";
import { gathered } from "../../src/model/elements.ts";
import type { Model } from "../../src/model/model.ts";
import { present } from "../../src/run/settings.ts";
import { checkShown } from "../../src/studies/simulate/shown.ts";
import type { SimulationStudy } from "../../src/studies/simulate/study.ts";
import { attempt } from "../problems.ts";
import { dataIn, sharedOf, unlessEmpty } from "./applying.ts";
import { horizon } from "./horizon.ts";
import type { Simulating } from "./session.ts";
import { changePart, model, session, study } from "./store.ts";
import { canVary, uncertaintyIn } from "./studies.ts";
import { WholeRun } from "./whole.ts";

export const simulating = computed((): Simulating => session.value.simulating ?? {});
export const changeSimulating = (parts: Simulating): void => changePart("simulating", parts);

const canShow = (of: Model, name: string): boolean => !attempt(() => checkShown(of, [name])).problems;

/** A phase portrait leaves out what is for time courses. */
function lookOf(of: Model, { only, phase, panels, ...look }: FigureOptions): FigureOptions {
  if (phase?.every((name) => canShow(of, name))) return { ...look, phase };
  return present({ ...look, panels, only: unlessEmpty(only?.filter((name) => canShow(of, name))) });
}

export const simulationStudy = computed((): SimulationStudy => {
  const of = model.value;
  const { axes = [], show = [], from, until, at, every, ...own } = simulating.value;
  const [data, figure] = [dataIn(of, own.data), lookOf(of, own.figure ?? {})];
  const shown = show.filter((name) => canShow(of, name));
  return present({
    ...sharedOf(study.value),
    ...(!figure.phase &&
      uncertaintyIn(of, own, [...gathered(of.states), ...of.states.map(({ name }) => name), ...shown])),
    kind: "simulate",
    axes: axes.filter(({ name }) => canVary(of, name)),
    show: shown,
    from,
    until: until ?? (at || data ? undefined : horizon.value),
    at,
    every,
    data,
    figure: unlessEmpty(figure),
  });
});

const hasEnd = computed(() => {
  const { until, at, data } = simulationStudy.value;
  return (until ?? at ?? data) !== undefined;
});

export const simulationRun = new WholeRun("simulate", simulationStudy, hasEnd);
