// What the Model tab reads of the session, and how it changes it.

import { computed } from "@preact/signals";
import type { DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import { present } from "../../src/run/settings.ts";
import { studyHeader } from "../../src/studies/study.ts";
import { unlessEmpty } from "../state/applying.ts";
import type { Overview } from "../state/overview.ts";
import { change, model, session, study } from "../state/store.ts";

const NONE: Overview = {};
export const overview = computed(() => session.value.overview ?? NONE);

export function changeOverview(parts: Overview): void {
  change({ overview: unlessEmpty(present({ ...overview.value, ...parts })) });
}

export const set = computed(() => study.value.set);
const figure = computed(() => overview.value.figure);

export const diagramStudy = computed(
  (): DiagramStudy => present({ ...studyHeader(model.value), kind: "diagram", set: set.value, figure: figure.value }),
);
