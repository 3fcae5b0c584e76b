// Integrates a list of cells. The vector loops take a step in every lane; the rare events of a lane are handled here.

import { LANES, Method, Note, Outcome, RunField } from "../abi";
import { copyLane, get, Integers, laneOf, put, Reals } from "../memory";
import {
  advance,
  answer,
  assignRecord,
  endRows,
  error,
  hasNote,
  inputRows,
  n,
  next,
  note,
  now,
  observables,
  peaks,
  RATES,
  record,
  recordLength,
  stop,
  TIME,
  until,
  useLanes,
  width,
  wish,
} from "./block";
import { CHECK_EVERY, checkUp, resetCheckups } from "./checkup";
import { inspect, isCoarse, suspect } from "./classical";
import { calmSteps, due, judge, plan, rejected, repeatPlan } from "./control";
import { negative } from "./error";
import { refreshRates, setAlarm, setUpLanes, startCell, startStretch } from "./lane";
import { choose, method, step } from "./method";
import { detectOverdraft, removeUndershoot } from "./negativity";
import { keepHighest, locatePeaks, offerEnd, reportPeaks, setUpPeaks, watchStep } from "./peaks";
import { observeEnd, takeSamples, traceBytes } from "./samples";
import { loosenTolerances, startingSize } from "./tolerance";

let queue = changetype<Integers>(0);
let waiting = 0;
let inputs: usize = 0;
let results = changetype<Reals>(0);
let traces: usize = 0;

let busy = 0;
/** Lanes already flagged negative, which are left to go their way. */
let overdrawn = 0;
let tick = 0;
/** Fixed steps to come in which no lane lands, so that they need no planning. */
let calm = 0;
const startTick = Integers.of(LANES);
/** For each tick modulo CHECK_EVERY, the lanes whose checkup falls on it. */
const wheel = Integers.of(CHECK_EVERY);

export function setUpMethod(chosen: Method): void {
  choose(chosen);
  setUpLanes();
  setUpPeaks();
}

/** Runs the `count` cells whose indices are at `cells`, from their input panels to their records and traces. */
export function integrate(cells: usize, count: i32, inputPanels: usize, records: usize, traceRows: usize): void {
  queue = changetype<Integers>(cells);
  waiting = count;
  inputs = inputPanels;
  results = changetype<Reals>(records);
  traces = traceRows;
  tick = 0;
  useLanes(count);
  for (let at: usize = 0; at < <usize>width; at += 8) refill(at);
  while (busy) {
    advance();
    stepAll();
  }
}

/** Exported only so that it is not inlined: an engine swaps in optimised code between calls, never during one. */
export function stepAll(): void {
  tick++;
  if (calm > 0) repeatPlan();
  else plan();
  step();
  const checked = wheel[tick % CHECK_EVERY];
  if (method === Method.Classical) {
    if (calm-- > 0 && !suspect && !checked && !peaks) return;
    inspect();
  }
  judge(method !== Method.Classical);
  let peaking = 0;
  if (peaks) {
    keepHighest();
    peaking = watchStep();
  }
  if (method === Method.Classical && calm < 0) calm = calmSteps();
  for (let lanes = (rejected | due | (negative & ~overdrawn) | peaking | checked) & busy; lanes; lanes &= lanes - 1) {
    const bit = lanes & -lanes;
    const at = (<usize>ctz(lanes)) << 3;
    const isRejected = (rejected & bit) !== 0;
    let outcome = isRejected ? retry(at) : accept(at, bit, (peaking & bit) !== 0);
    const finished = outcome === Outcome.Done && !isRejected && get(next + TIME + at, 0) >= until;
    if (outcome === Outcome.Done && !finished && checked & bit) outcome = checkUp(at, steps(at), !isRejected);
    if (finished) finish(at);
    if (finished || outcome !== Outcome.Done) {
      close(at, outcome);
      refill(at);
    }
  }
}

function steps(at: usize): i32 {
  return tick - startTick[<i32>(at >> 3)];
}

function retry(at: usize): Outcome {
  const t = get(now + TIME + at, 0);
  const tooSmall = !(get(wish + at, 0) > 4e-15 * t + 1e-200);
  if (method === Method.Classical || (tooSmall && !loosenTolerances(at))) return diagnose(at);
  if (tooSmall) put(wish + at, 0, 1e-10 * max(t, 1e-3 * until));
  copyLane(next + at, now + at, endRows());
  return Outcome.Done;
}

function diagnose(at: usize): Outcome {
  const cause = record(at);
  const t = get(now + TIME + at, 0);
  put(next + TIME + at, 0, t);
  for (let state = 0; state < n; state++) {
    cause[RunField.State] = state;
    const value = get(now + at, state);
    const rate = get(now + RATES + at, state);
    const large = abs(value) > 1e100 || (abs(value) > startingSize(at, state) && abs(rate) * t > 1e9 * abs(value));
    if (large && value * rate > 0) return Outcome.BlowUp;
  }
  for (let state = 0; state < n; state++) {
    cause[RunField.State] = state;
    if (!isFinite(get(next + at, state) + get(next + RATES + at, state))) return Outcome.NotFinite;
  }
  return isNaN(get(error + at, 0)) ? Outcome.NotFinite : Outcome.StepTooSmall;
}

function accept(at: usize, bit: i32, peaking: bool): Outcome {
  const below = (negative & ~overdrawn & bit) !== 0;
  if (below && detectOverdraft(at)) overdrawn |= bit;
  if (peaking) locatePeaks(at);
  if (due & bit) takeSamples(at);
  // Only now may the step's end change: the interpolant above is built from it.
  if (below && !(overdrawn & bit) && removeUndershoot(at)) refreshRates(at);
  if (!(due & bit)) return Outcome.Done;
  const t = get(next + TIME + at, 0);
  if (t < get(stop + at, 0)) {
    setAlarm(at);
    return Outcome.Done;
  }
  offerEnd(at);
  return t < until ? startStretch(at) : Outcome.Done;
}

function finish(at: usize): void {
  const values = record(at).from(RunField.Values);
  observeEnd(at);
  for (let k = 0; k < observables; k++) values[k] = get(answer, k);
  reportPeaks(at);
  if (method === Method.Classical && isCoarse(at)) note(at, Note.CoarseStep);
}

function close(at: usize, outcome: Outcome): void {
  const cause = record(at);
  cause[RunField.Outcome] = outcome;
  cause[RunField.Steps] = steps(at);
  if (outcome !== Outcome.Done) cause[RunField.Time] = get(next + TIME + at, 0);
  wheel[startTick[<i32>(at >> 3)] % CHECK_EVERY] &= ~(1 << (<i32>(at >> 3)));
}

/** Gives the lane the next cell that can start, or else lets it idle. */
function refill(at: usize): void {
  const lane = <i32>(at >> 3);
  const bit = 1 << lane;
  startTick[lane] = tick;
  calm = 0;
  overdrawn &= ~bit;
  while (waiting > 0) {
    const index = queue[0];
    queue = changetype<Integers>(changetype<usize>(queue) + 4);
    waiting--;
    assignRecord(at, results.from(index * recordLength()));
    record(at).clear(RunField.Values);
    resetCheckups(at);
    const outcome = startCell(at, laneOf(inputs, inputRows, index), traces ? traces + index * traceBytes() : 0);
    record(at)[RunField.Outcome] = outcome;
    if (outcome !== Outcome.Done) continue;
    if (hasNote(at, Note.Negative)) overdrawn |= bit;
    busy |= bit;
    wheel[tick % CHECK_EVERY] |= bit;
    return;
  }
  busy &= ~bit;
  // NaN costs an idle lane no time, where numbers left to decay would turn subnormal.
  for (let state = 0; state < n; state++) put(next + at, state, NaN);
  useLanes(LANES - clz(busy));
}
