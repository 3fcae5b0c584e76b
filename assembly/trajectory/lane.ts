// The start of a lane's cell, and of each stretch between two switches. All of it is written to the `next` end.

import { CellRow, Method, Note, Option, Outcome, Role, RunField } from "../abi";
import { copyLane, get, put, putPair } from "../memory";
import { nextSwitch, prepare, rates, watch } from "../model";
import {
  alarm,
  answer,
  atol,
  cell,
  cellRows,
  has,
  n,
  next,
  note,
  peaks,
  probeTime,
  RATES,
  record,
  roles,
  rtol,
  stop,
  TIME,
  until,
  WATCHED,
  wish,
} from "./block";
import { method } from "./method";
import { resetPeaks } from "./peaks";
import { nextSample, startSamples } from "./samples";
import { startTolerances } from "./tolerance";

/** The share of a time scale that a first step covers. */
let firstShare: f64 = 0;

export function setUpLanes(): void {
  firstShare = 2 * rtol ** 0.2;
}

export function startCell(at: usize, inputs: usize, trace: usize): Outcome {
  prepare(inputs, answer, probeTime, cell, 16);
  if (get(answer, CellRow.Valid) === 0) return Outcome.Invalid;
  copyLane(cell + at, answer, cellRows);
  put(next + TIME + at, 0, 0);
  for (let state = 0; state < n; state++) {
    const value = get(answer, CellRow.Start + state);
    put(next + at, state, value);
    if (isFinite(value) && !(value < 0 && roles[state] & Role.Compartment)) continue;
    record(at)[RunField.State] = state;
    if (!isFinite(value)) return Outcome.NotFinite;
    note(at, Note.Negative);
  }
  startTolerances(at);
  resetPeaks(at);
  startSamples(at, trace);
  return startStretch(at);
}

export function startStretch(at: usize): Outcome {
  const t = get(next + TIME + at, 0);
  let end = until;
  if (has(Option.Switches)) {
    // Looking from just after t puts the switch that the lane stands on behind it, however that was rounded.
    const after = t + 1e-12 * max(t, 1e-3 * until);
    put(cell + at, CellRow.Regime, after);
    putPair(probeTime, 0, after);
    nextSwitch(next + at, answer, probeTime, cell + at, 16);
    if (get(answer, 0) < end) end = get(answer, 0);
    put(cell + at, CellRow.Regime, 0.5 * (t + end));
  }
  put(stop + at, 0, end);
  setAlarm(at);
  refreshRates(at);
  for (let state = 0; state < n; state++) {
    if (isFinite(get(next + RATES + at, state))) continue;
    record(at)[RunField.State] = state;
    return Outcome.NotFinite;
  }
  const longest = get(cell + at, CellRow.MaxStep);
  put(wish + at, 0, method === Method.Classical ? longest : min(longest, firstStep(at)));
  return Outcome.Done;
}

export function setAlarm(at: usize): void {
  put(alarm + at, 0, min(get(stop + at, 0), nextSample(at)));
}

/** The model works on pairs of lanes, so its answer goes through scratch and leaves the neighbour's bits alone. */
export function refreshRates(at: usize): void {
  rates(next + at, answer, next + TIME + at, cell + at, 16);
  copyLane(next + RATES + at, answer, n);
  if (peaks === 0) return;
  watch(next + at, answer, next + TIME + at, cell + at, 16);
  copyLane(next + WATCHED + at, answer, 2 * peaks);
}

/** A share of the shortest time in which a state changes by its own size. Control corrects it within a few steps. */
function firstStep(at: usize): f64 {
  let shortest = 0.1 * until;
  for (let state = 0; state < n; state++) {
    const size = roles[state] & Role.Logarithm ? 1 : abs(get(next + at, state));
    const speed = abs(get(next + RATES + at, state));
    if (size > get(atol + at, state) && size < shortest * speed) shortest = size / speed;
  }
  return max(firstShare * shortest, 1e-10 * get(next + TIME + at, 0));
}
