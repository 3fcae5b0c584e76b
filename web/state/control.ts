// The session's optimal control.

import { computed } from "@preact/signals";
import { arrayOf, gathered } from "../../src/model/elements.ts";
import { present } from "../../src/run/settings.ts";
import type { ControlStudy } from "../../src/studies/control/study.ts";
import { studyHeader } from "../../src/studies/study.ts";
import type { Optimum } from "../studio/whole.ts";
import { unlessEmpty } from "./applying.ts";
import { horizon } from "./horizon.ts";
import type { Controlling } from "./session.ts";
import { changePart, model, session, study } from "./store.ts";
import { WholeRun } from "./whole.ts";

export const controlling = computed((): Controlling => session.value.controlling ?? {});
export const changeControlling = (parts: Controlling): void => changePart("controlling", parts);

/** What can have a panel. */
export const panelNames = computed(() => [...(model.value.objective?.controls ?? []), ...gathered(model.value.states)]);

/** It chooses its own steps and tolerances, and so shares only the model and its values. */
export const controlStudy = computed((): ControlStudy => {
  const { until = horizon.value, figure = {}, ...own } = controlling.value;
  const known = panelNames.value.map(arrayOf);
  const only = unlessEmpty(figure.only?.filter((name) => known.includes(arrayOf(name))));
  const look = unlessEmpty(present({ ...figure, only }));
  return present({ ...studyHeader(model.value), kind: "control", set: study.value.set, ...own, until, figure: look });
});

const isPosed = computed(() => Boolean(model.value.objective) && controlStudy.value.until !== undefined);

export const controlRun = new WholeRun<ControlStudy, Optimum>("control", controlStudy, isPosed);
