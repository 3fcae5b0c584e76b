// What the Model tab reads of the session, and how it changes it.

import { computed } from "@preact/signals";
import type { DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import { present } from "../../src/run/settings.ts";
import { studyHeader } from "../../src/studies/study.ts";
import type { Overview } from "../state/overview.ts";
import { catalogName, change, model, session, study } from "../state/store.ts";

const NONE: Overview = {};
export const overview = computed(() => session.value.overview ?? NONE);

export function changeOverview(parts: Overview): void {
  const next = present({ ...overview.value, ...parts });
  change({ overview: Object.keys(next).length ? next : undefined });
}

export const set = computed(() => study.value.set);
const figure = computed(() => overview.value.figure);

export const diagramStudy = computed(
  (): DiagramStudy => present({ ...studyHeader(model.value), kind: "diagram", set: set.value, figure: figure.value }),
);

/** Of its files' names. */
export const stem = computed(() => catalogName.value ?? "model");
