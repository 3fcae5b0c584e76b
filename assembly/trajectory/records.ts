// Each lane writes its results straight into the record of its cell.

import { LANES, RunField } from "../abi";
import { Integers, Reals } from "../memory";
import { System } from "./system";

const records = Integers.of(LANES);

export function recordLength(): i32 {
  return RunField.Values + System.observables + 2 * System.peaks;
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
