// A sweep's metrics at one point, which need not be a cell of its grid.
import { arrayOf, elementsOf, scaledBy } from "../../src/model/elements.ts";
import type { Model } from "../../src/model/model.ts";
import { planSweep } from "../../src/studies/sweep/plan.ts";
import { runSweep } from "../../src/studies/sweep/run.ts";
import type { SweepResult, SweepStudy } from "../../src/studies/sweep/study.ts";
import { modelOf, type Point } from "../state/session.ts";
import { namesIn } from "../state/studies.ts";
import { type Readout, readoutOf } from "./readout.ts";

export const sweepOf = (model: Model, study: SweepStudy): Promise<SweepResult> => runSweep(planSweep(model, study));

/** What to set for the values that a cell has by being varied. */
function setAt(model: Model, set: SweepStudy["set"], point: Point): Map<string, number> {
  const varied = new Map(point.map(({ name, value }) => [name, value]));
  const values = new Map([...Object.entries(set).filter(([name]) => !varied.has(arrayOf(name))), ...varied]);
  for (const [factor, size] of [...values].filter(([name]) => scaledBy(name))) {
    // A factor spares an element that is varied, but not one that is set.
    for (const element of elementsOf(model, factor))
      if (varied.has(element)) values.set(element, (varied.get(element) as number) / size);
  }
  return values;
}

export function studyAt(model: Model, { table, figure, ...shared }: SweepStudy, point: Point): SweepStudy {
  // An estimate of a fit is drawn unless it is on an axis.
  const drawn = shared.uncertain?.flatMap(namesIn) ?? [];
  const axes = point.flatMap(({ name, value }) => (drawn.includes(name) ? { name, values: [value] } : []));
  return { ...shared, axes, set: Object.fromEntries(setAt(model, shared.set, point)) };
}

export async function readoutAt(study: SweepStudy, point: Point): Promise<Readout> {
  const model = modelOf(study.model, study.set);
  return { ...readoutOf(await sweepOf(model, studyAt(model, study, point)), []), point };
}
