// How long a time course on the page runs, where nobody has said.

import { evaluate } from "../../src/model/evaluate.ts";
import type { Model } from "../../src/model/model.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { attemptAsync } from "../problems.ts";
import { freshStudy, usualUntil } from "../state/studies.ts";
import { sweepOf } from "./point.ts";

/** How many usual spans ahead a slow epidemic's peak is looked for. */
const FORESIGHT = 100;
/** How many are shown of a model that has a period. Its highest peak may come at any time. */
const PERIODS = 10;

/** Long enough to see the infected rise and fall. */
export async function spanFor(model: Model, cell: SweepStudy): Promise<number> {
  const usual = usualUntil(model);
  if (model.period)
    return Number((PERIODS * evaluate(model, model.period, new Map(Object.entries(cell.set)))).toPrecision(2));
  if (!model.infected.length || model.events.length) return usual;
  const far = FORESIGHT * usual;
  const { value } = await attemptAsync(() => sweepOf(model, { ...cell, metrics: ["peak-time"], until: far }));
  const peak = value?.metrics[0].values[0] ?? 0;
  return peak > usual / 2 && peak < far ? Number((2.5 * peak).toPrecision(1)) : usual;
}

/** Until the model has settled, but not past its first wave: births and deaths take lifetimes to settle. */
export async function endTimeOf(text: string): Promise<number> {
  const model = parseModel(text);
  const { horizonOf } = await import("../../src/studies/horizon.ts");
  const settled = await horizonOf(model, new Map());
  if (model.events.length || !model.infected.length) return settled;
  return Math.min(settled, await spanFor(model, { ...freshStudy(model), axes: [] }));
}
