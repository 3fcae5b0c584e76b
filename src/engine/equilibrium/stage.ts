import { EquilibriumField, LANES, Outcome } from "../../../assembly/abi.ts";
import type { Batch, Cells, Kernel } from "../kernel.ts";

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

/** The kernel's functions for one kind of solver. */
interface Calls {
  solve(solver: number, inputs: number, count: number, records: number): void;
  list(solver: number, inputs: number, records: number, out: number): number;
  steps(solver: number): number;
}

/** A solver in the kernel that takes a block of cells at a time, and finds up to `roots` endemic equilibria in each. */
export class BlockSolver implements Stage {
  private readonly listing: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly batch: Batch,
    private readonly solver: number,
    private readonly calls: Calls,
    private readonly states: number,
    roots: number,
  ) {
    this.listing = kernel.reserve(roots * states);
  }

  get steps(): number {
    return this.calls.steps(this.solver);
  }

  run(cells: Cells): Float64Array {
    const { batch } = this;
    batch.load(cells);
    for (let first = 0; first < cells.count; first += LANES)
      this.calls.solve(this.solver, batch.panelOf(first), cells.count - first, batch.recordOf(first));
    return batch.read(cells.count);
  }

  /** The states of one cell's endemic equilibria, or undefined if it is not decided. */
  list(cell: Cells): number[][] | undefined {
    const { batch, kernel, states, listing } = this;
    batch.load(cell);
    const length = this.calls.list(this.solver, batch.inputs, batch.records, listing);
    if (batch.read(1)[EquilibriumField.SearchOutcome] === Outcome.Undecided) return undefined;
    return Array.from({ length }, (_, k) => [...kernel.reals(listing + 8 * k * states, states)]);
  }
}
