// What a figure will hold, which is known before the run.

import type { FigureOptions } from "../../figure/options.ts";
import { badOption } from "../../figure/refuse.ts";
import { arrayOf, eachOf, gathered } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";

/** With more, only the controls and the infected are drawn. */
const MOST_PANELS = 12;

/** A panel for each. An array of states is its sum. */
export function namesOf(model: Model, { only }: FigureOptions): string[] {
  const controls = model.objective?.controls ?? [];
  const all = [...controls, ...gathered(model.states)];
  const asked = only?.flatMap((name) => eachOf(model, name));
  const unknown = asked?.find((name) => !all.includes(name) && !model.states.some((state) => state.name === name));
  if (unknown) badOption(`--only names '${unknown}', which is no control or state`, `use some of ${all.join(", ")}`);
  const infected = model.infected.map(arrayOf);
  return (
    asked ??
    (all.length > MOST_PANELS
      ? all.filter((name) => controls.includes(name) || infected.includes(name)).slice(0, MOST_PANELS)
      : all)
  );
}
