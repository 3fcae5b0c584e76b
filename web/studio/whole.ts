// Any study, computed in one go. The latest is kept, so that a change of its look alone is not computed again.

import { parseModel } from "../../src/model/parse.ts";
import { illustrate } from "../../src/studies/illustrate.ts";
import type { Plan } from "../../src/studies/kind.ts";
import { isTiled, kindOf, planOf, type Result, type Study } from "../../src/studies/kinds.ts";
import { attemptAsync, type Outcome } from "../problems.ts";
import { onScreen, type Picture, pictureOf, type Screen, WIDEST_PANEL } from "./picture.ts";
import { isEnormous, keyOf, progressReporter, type Status } from "./status.ts";

export interface Shown<S extends Study = Study, Summary = unknown> {
  /** With its defaults filled in. */
  readonly study: S;
  /** What its kind stores of the result beside its table. */
  readonly summary: Summary;
  readonly picture: Outcome<Picture>;
}

interface Computed {
  readonly plan: Plan<Study>;
  readonly result: Result;
  readonly took: number;
}

let latest: (Computed & { readonly key: string }) | undefined;

export async function computed(study: Study, tell: (status: Status) => void = () => {}): Promise<Computed> {
  const key = keyOf(study);
  if (latest?.key === key) return latest;
  latest = undefined;
  const runner = await kindOf(study).runner();
  const begun = performance.now();
  const plan = runner.plan(parseModel(study.model), study);
  const { result } = await runner.run(plan, { onProgress: progressReporter(begun, 0, tell) });
  latest = { key, plan, result, took: performance.now() - begun };
  return latest;
}

const cellsOf = (plan: Plan<Study>): number => (isTiled(plan) ? plan.cells : 1);

/** If `cautious`, an enormous study is held back. */
export async function showWhole(
  study: Study,
  screen: Screen,
  cautious: boolean,
  tell: (status: Status) => void,
): Promise<{ status: Status; shown?: Shown }> {
  if (cautious && latest?.key !== keyOf(study)) {
    const plan = await planOf(parseModel(study.model), study);
    if (isEnormous(cellsOf(plan), plan.model.states.length)) return { status: { phase: "held", cells: cellsOf(plan) } };
  }
  const kind = kindOf(study);
  const [{ plan, result, took }, runner, plotter] = await Promise.all([
    computed(study, tell),
    kind.runner(),
    kind.plotter(),
  ]);
  const picture = await attemptAsync(async () => {
    const { blocks, facets } = plotter.countPanels(result.study, result.model, study.figure ?? {});
    const room = blocks * facets > 1 ? screen : { ...screen, width: Math.min(screen.width, WIDEST_PANEL) };
    return pictureOf(await illustrate(plotter, result, onScreen(study.figure, room)));
  });
  return {
    status: { phase: "done", cells: cellsOf(plan), took, warnings: result.warnings },
    shown: { study: result.study, summary: runner.summary?.of(result), picture },
  };
}
