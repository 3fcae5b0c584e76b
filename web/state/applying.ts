// What still applies of a tab's settings, which outlast an edit of the model's text.

import type { Observations } from "../../src/engine/integration.ts";
import { checkQuantity } from "../../src/engine/metric.ts";
import type { Model } from "../../src/model/model.ts";
import { present } from "../../src/run/settings.ts";
import type { StudyBase } from "../../src/studies/study.ts";
import { attempt } from "../problems.ts";

/** What every tab takes from the sweep's study. */
export const sharedOf = ({ format, version, model, set, solver, step, maxStep, rtol, atol }: StudyBase): StudyBase =>
  present({ format, version, model, set, solver, step, maxStep, rtol, atol });

/** The series that the model has a quantity for, if there are any. */
export function dataIn(model: Model, data: Observations | undefined): Observations | undefined {
  const series = data?.series.filter(({ of }) => attempt(() => checkQuantity(model, of)).value);
  return data && series?.length ? { ...data, series } : undefined;
}

export const unlessEmpty = <T extends object>(parts: T | undefined): T | undefined =>
  parts && Object.keys(parts).length ? parts : undefined;
