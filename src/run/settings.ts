// Checks of the parts that every kind of study shares.

import type { Integration, Observations } from "../engine/integration.ts";
import { checkQuantity } from "../engine/metric.ts";
import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { checkSettable, whyNotVaried } from "../model/settable.ts";
import { checkLimit } from "./limits.ts";

export function badSetting(message: string, fix?: string): never {
  throw new InputError({ code: "bad-setting", message, fix });
}

/** Callers in plain JavaScript have no types to stop them, and a misspelt option must not pass for a default. */
export function checkCall(model: Model, unknown: object = {}): void {
  if (typeof model?.text !== "string") badSetting("the first argument is not a model", "pass what loadModel returns");
  const [name] = Object.keys(unknown);
  if (name !== undefined) badSetting(`"${name}" is not a setting that episweep knows`);
}

/** The values to set, under their spelled names. */
export function checkSet(model: Model, set: Readonly<Record<string, number>> = {}): Map<string, number> {
  const values = new Map<string, number>();
  for (const [typed, value] of Object.entries(set)) {
    const name = checkSettable(model, typed);
    if (values.has(name)) badSetting(`${name} is set twice`);
    if (typeof value !== "number") badSetting(`${name} must be set to a number, not a ${typeof value}`);
    if (!Number.isFinite(value)) badSetting(`${name} must be set to a finite number, not ${value}`);
    values.set(name, value);
  }
  return values;
}

/** The same axes or columns under their spelled names, none of them twice. */
export function checkVaried<T extends { readonly name: string }>(model: Model, varied: readonly T[]): T[] {
  const seen = new Set<string>();
  return varied.map((each) => {
    const name = checkSettable(model, each.name);
    if (model.sizes.includes(name)) throw new InputError(whyNotVaried(name));
    if (seen.has(name)) badSetting(`${name} is varied twice`);
    seen.add(name);
    return { ...each, name };
  });
}

export function checkData(model: Model, data: Observations): Observations {
  const { times } = data;
  if (!times.every((time, k) => Number.isFinite(time) && time >= (times[k - 1] ?? 0))) {
    badSetting("the times of the observations must start at 0 or later, and never fall");
  }
  const series = data.series.map((each) => ({ ...each, of: checkQuantity(model, each.of) }));
  const uneven = series.find(({ values }) => values.length !== times.length);
  if (uneven)
    badSetting(`there are ${times.length} times of observation, but ${uneven.values.length} values of ${uneven.of}`);
  const { start } = data;
  if (start !== undefined && !(/^\d{4}-\d\d-\d\d/.test(start) && Number.isFinite(Date.parse(start))))
    badSetting(`the start of the observations must be a date such as 2020-03-02, not ${start}`);
  return present({ times, series, start });
}

/** The settings alone, without those that are absent. `last` is the latest time that something is asked for. */
export function checkIntegration(settings: Integration, last: number | undefined): Integration & { until: number } {
  const { from, solver, step, maxStep, rtol, atol, until = last } = settings;
  if (until === undefined) return badSetting("a trajectory needs an end time", "give one, as in --until 365");
  for (const [flag, value] of Object.entries({ step, "max-step": maxStep, rtol, atol })) {
    if (value !== undefined && !(value > 0 && Number.isFinite(value)))
      badSetting(`--${flag} must be above 0, not ${value}`);
  }
  if (!(until > 0 && until < 1e100))
    badSetting(`the end time must be above 0 and finite, not ${until}`, "give --until");
  if (from !== undefined && !(from >= 0 && from < until))
    badSetting(`--from must be from 0 to below the end time ${until}, not ${from}`);
  if (last !== undefined && last > until)
    badSetting(`--until ${until} ends before t = ${last}, which is asked for`, "leave out --until");
  if (rtol !== undefined && (rtol < 1e-14 || rtol > 0.1)) badSetting(`--rtol must be from 1e-14 to 0.1, not ${rtol}`);
  if (solver === "rk4" && step === undefined)
    badSetting("--solver rk4 takes steps of a fixed size", "give it, as in --step 0.1");
  if (solver !== "rk4" && step !== undefined)
    badSetting("--step is the fixed step of rk4", "add --solver rk4, or use --max-step");
  if (solver === "rk4" && (rtol ?? atol) !== undefined)
    badSetting("rk4 has no error control for --rtol or --atol to act on", "shorten --step instead");
  checkLimit("steps", until / Math.min(step ?? until, maxStep ?? until), "give a longer step or an earlier end");
  return { ...present({ from, solver, step, maxStep, rtol, atol }), until };
}

/** Without the keys whose value is undefined. */
export function present<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

export function checkSampling(samples: number | undefined, seed: number): void {
  if (samples !== undefined && !(Number.isInteger(samples) && samples >= 2))
    badSetting(`--samples must be a whole number, at least 2, not ${samples}`);
  if (seed >>> 0 !== seed) badSetting(`--seed must be a whole number from 0 to 4294967295, not ${seed}`);
}
