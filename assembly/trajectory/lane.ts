// The start of a lane's cell, and of each stretch between two switches. All of it is written to the `next` end.

import { CellRow, Method, Note, Option, Outcome, Role, RunField } from "../abi";
import { copyLane, get, put, putPair } from "../memory";
import { nextSwitch, prepare, rates, watch } from "../model";
import { Block, dueTime, next, proposed, RATES, stop, TIME, WATCHED } from "./block";
import { fireEvents, schedule, startEvents } from "./events";
import { method } from "./method";
import { offerEnd, resetPeaks } from "./peaks";
import { PAIR, Probe } from "./probe";
import { note, record } from "./records";
import { nextSample, sampleEnd, startSamples } from "./samples";
import { has, instant, Settings, System } from "./system";
import { startTolerances } from "./tolerance";

/** The time scale of a model in which nothing moves, as a share of the run. */
const SLOWEST = 0.1;
/** The least share of t that the first step after a switch covers. */
const LEAST_FIRST = 1e-10;

/** The share of a time scale that a first step covers. */
let firstShare: f64 = 0;

export function setUpLanes(): void {
  // The error of a step goes with its fifth power.
  firstShare = 2 * Settings.rtol ** 0.2;
}

export function startCell(at: usize, inputs: usize, trace: usize, cell: i32): Outcome {
  prepare(inputs, Probe.answer, Probe.time, Block.cell, PAIR);
  if (get(Probe.answer, CellRow.Valid) === 0) return Outcome.Invalid;
  copyLane(Block.cell + at, Probe.answer, System.cellRows);
  put(next + TIME + at, 0, 0);
  for (let state = 0; state < System.n; state++) {
    const value = get(Probe.answer, CellRow.Start + state);
    put(next + at, state, value);
    if (isFinite(value) && !(value < 0 && System.roles[state] & Role.Compartment)) continue;
    record(at)[RunField.State] = state;
    if (!isFinite(value)) return Outcome.NotFinite;
    note(at, Note.Negative);
  }
  startTolerances(at);
  resetPeaks(at, false);
  const outcome = System.events ? startEvents(at, inputs, cell) : Outcome.Done;
  startSamples(at, trace);
  return outcome === Outcome.Done ? passStop(at) : outcome;
}

/** Does what is due at the lane's time, and starts the next stretch unless the run is over. */
export function passStop(at: usize): Outcome {
  const t = get(next + TIME + at, 0);
  const outcome = System.events ? fireEvents(at) : Outcome.Done;
  if (outcome !== Outcome.Done) return outcome;
  sampleEnd(at, System.events ? t + instant(t) : t);
  if (abs(t - Settings.from) <= instant(t)) resetPeaks(at, true);
  if (t < Settings.until) return startStretch(at);
  if (System.events) {
    refreshRates(at);
    offerEnd(at);
  }
  return Outcome.Done;
}

function startStretch(at: usize): Outcome {
  const t = get(next + TIME + at, 0);
  // Looking from just after t puts the switch that the lane stands on behind it, however that was rounded.
  const after = t + instant(t);
  let end = Settings.from > after ? Settings.from : Settings.until;
  if (System.events) end = min(end, schedule(at, after));
  if (isNaN(end)) return Outcome.NoEventTime;
  if (has(Option.Switches)) {
    put(Block.cell + at, CellRow.StretchTime, after);
    putPair(Probe.time, 0, after);
    nextSwitch(next + at, Probe.answer, Probe.time, Block.cell + at, PAIR);
    if (get(Probe.answer, 0) < end) end = get(Probe.answer, 0);
  }
  put(Block.cell + at, CellRow.StretchTime, 0.5 * (t + end));
  put(stop + at, 0, end);
  setDueTime(at);
  refreshRates(at);
  for (let state = 0; state < System.n; state++) {
    if (isFinite(get(next + RATES + at, state))) continue;
    record(at)[RunField.State] = state;
    return Outcome.NotFinite;
  }
  const longest = get(Block.cell + at, CellRow.MaxStep);
  put(proposed + at, 0, method === Method.Classical ? longest : min(longest, firstStep(at)));
  return Outcome.Done;
}

export function setDueTime(at: usize): void {
  put(dueTime + at, 0, min(get(stop + at, 0), nextSample(at)));
}

export function refreshRates(at: usize): void {
  rates(next + at, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
  copyLane(next + RATES + at, Probe.answer, System.n);
  if (System.watched === 0) return;
  watch(next + at, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
  copyLane(next + WATCHED + at, Probe.answer, 2 * System.watched);
}

/** A share of the shortest time in which a state changes by its own size. Control corrects it within a few steps. */
function firstStep(at: usize): f64 {
  let shortest = SLOWEST * Settings.until;
  for (let state = 0; state < System.n; state++) {
    const size = System.roles[state] & Role.Logarithm ? 1 : abs(get(next + at, state));
    const speed = abs(get(next + RATES + at, state));
    if (size > get(Block.atol + at, state) && size < shortest * speed) shortest = size / speed;
  }
  return max(firstShare * shortest, LEAST_FIRST * get(next + TIME + at, 0));
}
