// From what the kernel says of a cell to its status.

import { Note, Outcome, RunField } from "../../assembly/abi.ts";
import type { Findings } from "./findings.ts";
import { type Status, statusCode } from "./status.ts";
import type { Runs } from "./trajectory/trajectories.ts";

export interface Column {
  readonly values: Float64Array<ArrayBuffer>;
  readonly status: Uint8Array<ArrayBuffer>;
}

export const OK = statusCode("ok");
export const NEGATIVE = statusCode("negative");
export const FAILED = statusCode("failed");

const NOT_FAILED: Partial<Record<Outcome, Status>> = {
  [Outcome.Invalid]: "invalid",
  [Outcome.NotPeriodic]: "invalid",
  [Outcome.InfectionArrives]: "no-dfe",
  [Outcome.NeverSettles]: "no-dfe",
  [Outcome.NoEvidence]: "no-dfe",
  [Outcome.NoCycle]: "no-cycle",
};

export const statusOf = (outcome: Outcome): number => statusCode(NOT_FAILED[outcome] ?? "failed");

/** Reports how a run went, and gives the status of its values. */
export function statusOfRun(runs: Runs, cell: number, findings: Findings): number {
  const at = cell * runs.recordLength;
  const outcome = runs.records[at + RunField.Outcome];
  const notes = runs.records[at + RunField.Notes];
  if (outcome === Outcome.Done && notes === 0) return OK;
  const cause = () => ({ state: runs.culprit(cell), time: runs.records[at + RunField.Time] });
  if (outcome !== Outcome.Done) {
    findings.outcome(cell, outcome, cause);
    return statusOf(outcome);
  }
  findings.notes(cell, notes, cause);
  return notes & Note.Negative ? NEGATIVE : OK;
}
