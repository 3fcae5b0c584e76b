import { host } from "#host";
import { aligned, short } from "../../analysis/text.ts";
import { Findings } from "../../engine/findings.ts";
import { statusOfRun } from "../../engine/outcome.ts";
import { storedWarnings } from "../../io/json.ts";
import { type Diagnostic, InputError } from "../../model/diagnostic.ts";
import { counted } from "../../model/limits.ts";
import { revalued } from "../../model/revalue.ts";
import { canonical } from "../../run/canonical.ts";
import type { RunOptions } from "../../run/tiles.ts";
import type { Runner } from "../kind.ts";
import { assess } from "./assess.ts";
import { distributionOf } from "./distribution.ts";
import { estimate } from "./estimate.ts";
import { Objective } from "./objective.ts";
import { type FitPlan, planFit } from "./plan.ts";
import { Predictor } from "./predictor.ts";
import type { FitResult, FitStudy, Interval } from "./study.ts";
import { valueName } from "./table.ts";

/** Between two looks at a signal to stop. */
const PAUSE_MS = 50;

function remarksAt(predictor: Predictor, values: readonly number[]): Diagnostic[] {
  const findings = new Findings();
  statusOfRun(predictor.runsAt([values]), 0, findings);
  return findings.warnings();
}

async function search(plan: FitPlan, { signal, onProgress }: RunOptions): Promise<FitResult> {
  const predictor = await Predictor.of(await host.runtime(), plan);
  const objective = new Objective(plan);
  const rounds = estimate(objective, plan.coordinates.length, plan.seed);
  let state = rounds.next();
  for (let done = 0, paused = performance.now(); !state.done; ) {
    signal?.throwIfAborted();
    done += state.value.length;
    state = rounds.next(predictor.predict(state.value));
    if (performance.now() - paused < PAUSE_MS) continue;
    // How many runs are left is not known, so it is guessed from those that are under way.
    onProgress?.({ done, total: done + (state.done ? 0 : 20 * state.value.length) });
    await host.pause();
    paused = performance.now();
  }
  const found = state.value;
  const remarks = remarksAt(predictor, objective.valuesAt(found?.best.u ?? plan.coordinates.map(({ own }) => own)));
  if (!found)
    throw new InputError(
      { code: "no-fit", message: "the model gives no values for the data at any start" },
      ...remarks,
    );
  const assessed = assess(plan, objective, found, remarks);
  return { ...assessed, distribution: distributionOf(assessed, found, objective, predictor) };
}

const stored = ({ kind, study, model, warnings, ...rest }: FitResult): object => ({
  ...rest,
  warnings: storedWarnings(warnings),
});

function report({ model, loss, value, aic, dispersion, estimates, derived: { r0 } }: FitResult): string {
  const ends = (interval: Interval): string =>
    interval.map((end) => (end === null ? "open" : short(end, 5))).join(" to ");
  const rows = Object.entries(estimates).map(([name, each]) => [
    name,
    short(each.value),
    each.se === null ? "" : short(each.se, 3),
    ends(each.interval),
    each.identifiable ? "" : "not determined",
  ]);
  const table = [
    ["", "estimate", "standard error", "95% interval", ""],
    ...rows,
    ...(r0 ? [["R0", short(r0.value), "", ends(r0.interval), ""]] : []),
  ];
  const summary = `Loss ${loss}: ${valueName(loss)} ${short(value)}, AIC ${short(aic)}${dispersion === null ? "" : `, dispersion ${short(dispersion, 4)}`}`;
  return [
    ...(model.title ? [model.title, ""] : []),
    ...aligned(table).map((line) => line.trimEnd()),
    "",
    summary,
    "",
  ].join("\n");
}

export const runner: Runner<FitStudy, FitResult, FitPlan> = {
  plan: planFit,
  run: async (plan, options) => ({
    result: await search(plan, options),
    made: counted(plan.coordinates.length, "estimate"),
  }),
  json: (result) => [
    `${JSON.stringify({ format: "episweep-result", version: 1, ...stored(result), study: canonical(result.study) }, null, 2)}\n`,
  ],
  report,
  modelText({ model, study, estimates }) {
    const fitted = Object.entries(estimates).map(([name, { value }]): [string, number] => [
      name,
      Number(value.toPrecision(10)),
    ]);
    return revalued(model, new Map([...Object.entries(study.set), ...fitted]));
  },
  summary: {
    of: stored,
    restore: ({ study, model }, rest) => ({
      result: { ...(rest as FitResult), kind: "fit", study, model },
      made: "the stored fit",
    }),
  },
};
