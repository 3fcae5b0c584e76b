// A result as the writers take it.
import type { MetricColumn } from "../run/collect.ts";
import type { Design } from "../run/design.ts";

/** A column that is NaN where it has no value. */
export interface Field {
  readonly name: string;
  /** Its values are indices into this list. */
  readonly words?: readonly string[];
  /** It may lack values. */
  readonly optional?: boolean;
  valueAt(row: number): number;
}

export interface NamedColumns {
  readonly rows: number;
  readonly fields: readonly Field[];
}

/** Metrics in every cell of a design. */
export interface CellTable {
  readonly design: Design;
  readonly metrics: readonly MetricColumn[];
}
