// Any study, computed in one go. The latest is kept, so that a change of its look alone is not computed again.

import type { Block } from "../../src/io/document/blocks.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { parseModel } from "../../src/model/parse.ts";
import { axisCounts } from "../../src/run/axes.ts";
import type { RunOptions } from "../../src/run/tiles.ts";
import type { ControlResult } from "../../src/studies/control/study.ts";
import { illustrate } from "../../src/studies/illustrate.ts";
import type { Plan } from "../../src/studies/kind.ts";
import { isTiled, kindOf, planOf, type Result, type Study } from "../../src/studies/kinds.ts";
import { attemptAsync, type Outcome } from "../problems.ts";
import { onScreen, type Picture, pictureOf, type Screen, WIDEST_PANEL } from "./picture.ts";
import { ENORMOUS_MS, isEnormous, keyOf, progressReporter, type Status } from "./status.ts";

export interface Shown<S extends Study = Study, Summary = unknown> {
  /** With its defaults filled in. */
  readonly study: S;
  /** What its kind stores of the result beside its table, or an `Optimum`. */
  readonly summary: Summary;
  /** What its kind writes of the result for a paper. */
  readonly blocks: readonly Block[];
  readonly warnings: readonly Diagnostic[];
  readonly picture: Outcome<Picture>;
}

export type Optimum = Pick<ControlResult, "status" | "cost" | "baseline" | "optimality" | "budgets">;

interface Computed {
  readonly plan: Plan<Study>;
  readonly result: Result;
  readonly took: number;
}

/** Before this, the pace says more about the compiler than about the study. */
const SETTLED_MS = 2000;
/** A fit's profiles take about this many runs for the cube of the number of its estimates. */
const PROFILE_RUNS = 500;

let latest: (Computed & { readonly key: string }) | undefined;
let showing: AbortController | undefined;

const planFor = (study: Study): Promise<Plan<Study>> => planOf(parseModel(study.model), study);

async function compute(study: Study, plan: Plan<Study>, options?: RunOptions): Promise<Computed> {
  latest = undefined;
  const runner = await kindOf(study).runner();
  const begun = performance.now();
  const { result } = await runner.run(plan, options ?? {});
  latest = { key: keyOf(study), plan, result, took: performance.now() - begun };
  return latest;
}

const kept = (study: Study): Computed | undefined => (latest?.key === keyOf(study) ? latest : undefined);

export const computed = async (study: Study): Promise<Computed> => kept(study) ?? compute(study, await planFor(study));

/** In what its tab counts: runs, a fit's estimates, or the schedules that an optimal control looks for. */
function sizeOf(plan: Plan<Study>): number {
  const { study, model } = plan;
  if (study.kind === "simulate") return axisCounts(study).reduce((a, b) => a * b, study.samples ?? 1);
  if (study.kind === "fit") return study.estimate.length;
  if (study.kind === "control" && study.strategies) return 2 ** (model.objective?.controls.length ?? 0);
  return isTiled(plan) ? plan.cells : 1;
}

/** If `cautious`, a study that is or proves to be enormous gives the status that holds it back. */
async function computeOrHold(
  study: Study,
  cautious: boolean,
  tell: (status: Status) => void,
  controller: AbortController,
): Promise<Computed | Status> {
  const plan = await planFor(study);
  const [cells, isFit] = [sizeOf(plan), study.kind === "fit"];
  if (cautious && isEnormous(isFit ? PROFILE_RUNS * cells ** 3 : cells, plan.model.states.length))
    return { phase: "held", cells };
  const begun = performance.now();
  let held: Status | undefined;
  const report = progressReporter(begun, 0, (status) => {
    const estimate = (status.phase === "computing" && status.progress?.remaining) || 0;
    if (!cautious || estimate < ENORMOUS_MS || performance.now() - begun < SETTLED_MS) return tell(status);
    held = { phase: "held", cells, estimate };
    controller.abort();
  });
  // A fit only guesses at the work that is left.
  const options = { signal: controller.signal, onProgress: isFit ? undefined : report };
  return compute(study, plan, options).catch((error: unknown) => held ?? Promise.reject(error));
}

function optimumOf(result: Result): Optimum | undefined {
  if (result.kind !== "control") return undefined;
  const { status, cost, baseline, optimality, budgets } = result;
  return { status, cost, baseline, optimality, budgets };
}

export async function showWhole(
  study: Study,
  screen: Screen,
  cautious: boolean,
  tell: (status: Status) => void,
): Promise<{ status: Status; shown?: Shown }> {
  showing = new AbortController();
  const { signal } = showing;
  const kind = kindOf(study);
  const [found, runner, plotter] = await Promise.all([
    kept(study) ?? computeOrHold(study, cautious, tell, showing),
    kind.runner(),
    kind.plotter(),
  ]);
  if ("phase" in found) return { status: found };
  const { plan, result, took } = found;
  const picture = await attemptAsync(async () => {
    const { blocks, facets } = plotter.countPanels(result.study, result.model, study.figure ?? {});
    const room = blocks * facets > 1 ? screen : { ...screen, width: Math.min(screen.width, WIDEST_PANEL) };
    return pictureOf(await illustrate(plotter, result, onScreen(study.figure, room), { signal }));
  });
  // An abandoned drawing is no problem to show.
  if (picture.problems) signal.throwIfAborted();
  const { warnings } = result;
  const [summary, blocks] = [runner.summary?.of(result) ?? optimumOf(result), (await runner.blocks?.(result)) ?? []];
  return {
    status: { phase: "done", cells: sizeOf(plan), took, warnings },
    shown: { study: result.study, summary, blocks, warnings, picture },
  };
}

export const abandonWhole = (): void => showing?.abort();

/** What the command line writes to a file with this extension. */
export async function written(study: Study, format: "json" | "epi"): Promise<Blob> {
  const [{ result }, runner] = await Promise.all([computed(study), kindOf(study).runner()]);
  const pieces = format === "json" ? runner.json?.(result) : runner.modelText && [runner.modelText(result)];
  if (!pieces) throw new Error(`${kindOf(study).noun} is not written as .${format}`);
  return new Blob([...pieces]);
}
