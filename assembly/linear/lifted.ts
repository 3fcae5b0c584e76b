// From a Jacobian in which long sums have rows and columns of their own to the dense one, by the chain rule.

import { get, Integers, Reals } from "../memory";

/** The host writes this record field by field. The entries of a sum come before any in its column. */
@final
@unmanaged
export class Lifted {
  count: i32;
  rows: Integers;
  columns: Integers;
  /** The row and the column of the first sum, and their number. */
  first: i32;
  sums: i32;

  /** Fills `dense`, which has `first` columns and rows, from one lane of the entries' panel. `scratch` has a row for each sum. */
  expand(lane: usize, dense: Reals, scratch: Reals): void {
    const first = this.first;
    memory.fill(changetype<usize>(dense), 0, (<usize>(first * first)) << 3);
    memory.fill(changetype<usize>(scratch), 0, (<usize>(first * this.sums)) << 3);
    for (let k = 0; k < this.count; k++) {
      const row =
        this.rows[k] < first ? dense.from(this.rows[k] * first) : scratch.from((this.rows[k] - first) * first);
      const column = this.columns[k];
      const value = get(lane, k);
      if (column < first) row[column] += value;
      else {
        const sum = scratch.from((column - first) * first);
        for (let j = 0; j < first; j++) if (sum[j] !== 0) row[j] += value * sum[j];
      }
    }
  }
}
