import type { Cells } from "../kernel.ts";

/**
 * One method of finding R0 and the equilibria. It writes `Outcome.Undecided` into the record of a cell that it cannot
 * vouch for: as the `Outcome` of R0, or as the `SearchOutcome` alone.
 */
export interface Stage {
  /** Linear systems solved so far: a measure of work that needs no clock. */
  readonly steps: number;
  /** A record for each cell, good until the next run. */
  run(cells: Cells): Float64Array;
}
