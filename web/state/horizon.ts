// The end time of a tab in which none is given. It is the sweep's, or follows from the text: no slider moves an axis.

import { computed, effect, signal } from "@preact/signals";
import { LARGE_MODEL } from "../../src/model/limits.ts";
import { Studio } from "../studio/client.ts";
import { model, study, view } from "./store.ts";
import { usualUntil } from "./studies.ts";

const finder = new Studio();
const found = signal<{ readonly of: string; readonly until: number } | undefined>(undefined);

/** Undefined while it is looked for. The search takes many runs, which a large model is spared. */
export const horizon = computed((): number | undefined => {
  if (study.value.until !== undefined) return study.value.until;
  if (model.value.states.length > LARGE_MODEL) return usualUntil(model.value);
  return found.value?.of === model.value.text ? found.value.until : undefined;
});

const isNeeded = computed(() => ["simulate", "control"].includes(view.value) && horizon.value === undefined);

effect(() => {
  if (!isNeeded.value) return;
  const asked = model.value;
  if (finder.isBusy) finder.end();
  void finder
    .ask((remote) => remote.endTime(asked.text))
    .then(({ value = usualUntil(asked) }) => {
      if (model.peek() === asked) found.value = { of: asked.text, until: value };
    });
});
