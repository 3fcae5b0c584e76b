// The block of cells being integrated. Each lane has its own time and step size, and is refilled when its cell ends.
// A lane is named by `at`, its byte offset within a row.

import { ROW } from "../abi";
import { panel } from "../memory";
import { System } from "./system";

/** The two ends of the step. Each holds y, then f(t, y), then t, then the value and slope of each watched quantity. */
export let now: usize = 0;
export let next: usize = 0;
/** Offsets of those parts. */
export let RATES: usize = 0;
export let TIME: usize = 0;
export let WATCHED: usize = 0;

export class Block {
  /** The model's cell panel. */
  static cell: usize = 0;
  /** A row for each state. */
  static atol: usize = 0;
  /** Bytes of each row that are in use. */
  static width: i32 = 0;
}

// Rows with a number for each lane. Their addresses are constants, which the loops need no register for.
// The spare bytes let a two-lane read start at the last lane.
/** The step size. */
export const h = memory.data(ROW + 16, 16);
/** The step size that control proposes, before it is cut to land on a stop. */
export const proposed = memory.data(ROW + 16, 16);
/** The next switch or the end: steps land on it. */
export const stop = memory.data(ROW + 16, 16);
/** The first time at which something is due: the stop or an output time. */
export const dueTime = memory.data(ROW + 16, 16);
export const stageTime = memory.data(ROW + 16, 16);
/** The sum of the squared, weighted errors of the step. */
export const error = memory.data(ROW + 16, 16);

export const ones = memory.data(ROW, 16);

export function setUpBlock(): void {
  for (let at = 0; at < ROW; at += 8) store<f64>(ones + at, 1);
  RATES = System.n * ROW;
  TIME = 2 * System.n * ROW;
  WATCHED = TIME + ROW;
  now = panel(endRows());
  next = panel(endRows());
  Block.cell = panel(System.cellRows);
  Block.atol = panel(System.n);
}

export function endRows(): i32 {
  return 2 * System.n + 1 + 2 * System.watched;
}

/** The loops over a row are unrolled by eight lanes, of eight bytes each. */
export function useLanes(count: i32): void {
  Block.width = min(ROW, ((count + 7) / 8) * 64);
}

export function advance(): void {
  const old = now;
  now = next;
  next = old;
}
