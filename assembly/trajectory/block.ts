// The block of cells being integrated. Each lane has its own time and step size, and is refilled when its cell ends.
// A lane is named by `at`, its byte offset within a row.

import { LANES, Option, ROW, RunField } from "../abi";
import { Integers, panel, Reals } from "../memory";

export let n = 0;
export let roles = changetype<Integers>(0);
export let inputRows = 0;
export let cellRows = 0;
export let observables = 0;
export let peaks = 0;
export let options = 0;

export let until: f64 = 0;
export let rtol: f64 = 0;
/** Zero where the user gave none. */
export let givenAtol: f64 = 0;

/** The two ends of the step: y, then f(t, y), then t, then the value and slope of each watched quantity. */
export let now: usize = 0;
export let next: usize = 0;
/** Offsets of those parts. */
export let RATES: usize = 0;
export let TIME: usize = 0;
export let WATCHED: usize = 0;

export let cell: usize = 0;
export let atol: usize = 0;
/** Bytes of each row that are in use. */
export let width = 0;

/** Rows with a number for each lane. Their addresses are constants, which the loops need no register for. */
export const h = memory.data(ROW + 16, 16);
export const wish = memory.data(ROW + 16, 16);
/** The next switch or the end: steps land on it. */
export const stop = memory.data(ROW + 16, 16);
/** The first time at which something is due: the stop or an output time. */
export const alarm = memory.data(ROW + 16, 16);
export const stageTime = memory.data(ROW + 16, 16);
/** The sum of the squared, weighted errors of the step. */
export const error = memory.data(ROW + 16, 16);

export const ones = memory.data(ROW, 16);

/** Scratch pairs for calling the model on one lane. */
export let probe: usize = 0;
export let answer: usize = 0;
export const probeTime = panel(1);

const records = Integers.of(LANES);

export function setUpBlock(
  states: i32,
  stateRoles: usize,
  inputs: i32,
  hoisted: i32,
  observed: i32,
  watched: i32,
  optionBits: i32,
  end: f64,
  relative: f64,
  absolute: f64,
): void {
  n = states;
  roles = changetype<Integers>(stateRoles);
  inputRows = inputs;
  cellRows = hoisted;
  observables = observed;
  peaks = watched;
  options = optionBits;
  until = end;
  rtol = relative;
  givenAtol = absolute;
  for (let at = 0; at < ROW; at += 8) store<f64>(ones + at, 1);
  RATES = n * ROW;
  TIME = 2 * n * ROW;
  WATCHED = TIME + ROW;
  now = panel(endRows());
  next = panel(endRows());
  cell = panel(cellRows);
  atol = panel(n);
  probe = panel(2 * n);
  answer = panel(cellRows + observables + 2 * peaks);
}

export function endRows(): i32 {
  return 2 * n + 1 + 2 * peaks;
}

export function has(option: Option): bool {
  return (options & option) !== 0;
}

/** The loops over a row are unrolled by eight lanes. */
export function useLanes(count: i32): void {
  width = min(ROW, ((count + 7) & ~7) << 3);
}

export function advance(): void {
  const old = now;
  now = next;
  next = old;
}

export function recordLength(): i32 {
  return RunField.Values + observables + 2 * peaks;
}

/** Where the lane's cell keeps its results. */
export function record(at: usize): Reals {
  return changetype<Reals>(records[<i32>(at >> 3)]);
}

export function assignRecord(at: usize, results: Reals): void {
  records[<i32>(at >> 3)] = changetype<i32>(results);
}

export function note(at: usize, bit: i32): void {
  const results = record(at);
  results[RunField.Notes] = <f64>(<i32>results[RunField.Notes] | bit);
}

export function hasNote(at: usize, bit: i32): bool {
  return (<i32>record(at)[RunField.Notes] & bit) !== 0;
}
