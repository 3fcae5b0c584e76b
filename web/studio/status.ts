import type { Diagnostic } from "../../src/model/diagnostic.ts";
import type { Progress } from "../../src/run/tiles.ts";
import type { StudyBase } from "../../src/studies/study.ts";

export type Status =
  /** A run that has gone on for a while tells how far it is. `remaining` is in milliseconds. */
  | { readonly phase: "computing"; readonly progress?: { readonly share: number; readonly remaining: number } }
  | { readonly phase: "done"; readonly cells: number; readonly took: number; readonly warnings: readonly Diagnostic[] }
  | { readonly phase: "held"; readonly cells: number; readonly estimate?: number }
  | { readonly phase: "stopped" }
  | { readonly phase: "failed"; readonly problems: readonly Diagnostic[] };

export const isEnormous = (cells: number, states: number): boolean => cells * states > 1e7 || states > 100;
/** A study from outside waits for a go-ahead if its pace predicts that it takes longer. */
export const ENORMOUS_MS = 30_000;

const PROGRESS_EVERY_MS = 100;
/** A run that is over sooner shows no progress. */
const BRIEF_MS = 400;

/** Tells of the progress of a pass of the work that was `begun` then, with `later` cells still to come after it. */
export function progressReporter(
  begun: number,
  later: number,
  tell: (status: Status) => void,
): (progress: Progress) => void {
  // The pace counts from the first tile on, which also waited for workers to start and for the model to be compiled.
  let first: { readonly at: number; readonly done: number } | undefined;
  let told = 0;
  return ({ done, total }) => {
    const now = performance.now();
    first ??= { at: now, done };
    if (now - begun < BRIEF_MS || now - Math.max(told, first.at) < PROGRESS_EVERY_MS || done === first.done) return;
    told = now;
    const remaining = ((now - first.at) / (done - first.done)) * (total + later - done);
    tell({ phase: "computing", progress: { share: (now - begun) / (now - begun + remaining), remaining } });
  };
}

/** The same for studies that differ in their look alone. */
export const keyOf = (study: StudyBase): string => JSON.stringify({ ...study, figure: undefined });
