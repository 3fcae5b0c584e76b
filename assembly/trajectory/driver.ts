// Integrates a list of cells. The vector loops take a step in every lane; the rare events of a lane are handled here.

import { LANES, Method, Note, Outcome, RunField } from "../abi";
import { copyLane, get, Integers, laneOf, put, Reals } from "../memory";
import { watch } from "../model";
import {
  advance,
  Block,
  endRows,
  error,
  next,
  now,
  proposed,
  RATES,
  setUpBlock,
  stop,
  TIME,
  useLanes,
  WATCHED,
} from "./block";
import { CHECK_EVERY, checkUp, resetCheckups } from "./checkup";
import { inspect, isCoarse, suspect } from "./classical";
import { Control, controlSteps, plan, repeatPlan, unplannedSteps } from "./control";
import { firstTurn, setUpCrossings, watchGaps } from "./crossings";
import { negative } from "./error";
import { passStop, refreshRates, setDueTime, setUpLanes, startCell } from "./lane";
import { choose, cutStep, method, step } from "./method";
import { detectOverdraft, removeUndershoot } from "./negativity";
import { keepHighest, locatePeaks, offerEnd, reportPeaks, setUpPeaks, watchStep } from "./peaks";
import { Probe, setUpProbe } from "./probe";
import { assignRecord, hasNote, note, record, recordLength } from "./records";
import { observeEnd, takeSamples, traceBytes } from "./samples";
import { instant, Settings, System, timeScale } from "./system";
import { loosenTolerances, startingSize } from "./tolerance";

/** A step below this share of t moves it by a few roundings only. */
const LEAST_STEP = 4e-15;
/** The same at t = 0. */
const LEAST_FIRST_STEP = 1e-200;
/** The share of the time with which a lane starts again once its tolerances are loosened. */
const RESTART = 1e-10;
/** No population is this large, and its square is still a number. */
const HUGE = 1e100;
/** A state that grows by its own size in less than the time so far over this is at a pole. */
const POLE = 1e9;

/** The cells of one call, and where their numbers lie. */
class Queue {
  static cells: Integers = changetype<Integers>(0);
  static waiting: i32 = 0;
  static inputs: usize = 0;
  static results: Reals = changetype<Reals>(0);
  static traces: usize = 0;
}

/** Sets of lanes. */
class Lanes {
  static busy: i32 = 0;
  /** Already flagged negative, and left to go their way. */
  static overdrawn: i32 = 0;
  /** Whether the lane at hand has just stopped for events, so that its stages no longer fit its end. */
  static jumped: bool = false;
  /** For each tick modulo CHECK_EVERY, those whose checkup falls on it. */
  static readonly checkedAt: Integers = Integers.of(CHECK_EVERY);
}

/** A tick is one step of the whole block. */
class Ticks {
  static count: i32 = 0;
  /** Fixed steps to come in which no lane lands, so that they need no planning. */
  static unplanned: i32 = 0;
  /** For each lane, the tick at which its cell started. */
  static readonly start: Integers = Integers.of(LANES);
}

export function setUpMethod(chosen: Method): void {
  setUpBlock();
  setUpProbe();
  choose(chosen);
  setUpLanes();
  setUpPeaks();
  setUpCrossings();
}

/** Runs the `count` cells whose indices are at `indices`, from their input panels to their records and traces. */
export function integrate(indices: usize, count: i32, inputPanels: usize, records: usize, traceRows: usize): void {
  Queue.cells = changetype<Integers>(indices);
  Queue.waiting = count;
  Queue.inputs = inputPanels;
  Queue.results = changetype<Reals>(records);
  Queue.traces = traceRows;
  Ticks.count = 0;
  useLanes(count);
  for (let at: usize = 0; at < <usize>Block.width; at += 8) refill(at);
  while (Lanes.busy) {
    advance();
    stepAll();
  }
}

/** Exported only so that it is not inlined: an engine swaps in optimised code between calls, never during one. */
export function stepAll(): void {
  Ticks.count++;
  if (Ticks.unplanned > 0) repeatPlan();
  else plan();
  step();
  const checked = Lanes.checkedAt[Ticks.count % CHECK_EVERY];
  if (method === Method.Classical) {
    if (Ticks.unplanned-- > 0 && !suspect && !checked && !System.watched) return;
    inspect();
  }
  controlSteps(method !== Method.Classical);
  let peaking = 0;
  let crossing = 0;
  if (System.watched) {
    keepHighest();
    watch(next, next + WATCHED, next + TIME, Block.cell, Block.width);
    peaking = watchStep();
    crossing = watchGaps();
  }
  if (method === Method.Classical && Ticks.unplanned < 0) Ticks.unplanned = unplannedSteps();
  for (
    let lanes =
      (Control.rejected | Control.due | (negative & ~Lanes.overdrawn) | peaking | crossing | checked) & Lanes.busy;
    lanes;
    lanes &= lanes - 1
  ) {
    const bit = lanes & -lanes;
    const at = (<usize>ctz(lanes)) << 3;
    const isRejected = (Control.rejected & bit) !== 0;
    Lanes.jumped = false;
    let outcome = isRejected ? retry(at) : accept(at, bit, (peaking & bit) !== 0, (crossing & bit) !== 0);
    const finished = outcome === Outcome.Done && !isRejected && get(next + TIME + at, 0) >= Settings.until;
    if (outcome === Outcome.Done && !finished && checked & bit)
      outcome = checkUp(at, steps(at), !isRejected && !Lanes.jumped);
    if (finished) finish(at);
    if (finished || outcome !== Outcome.Done) {
      close(at, outcome);
      refill(at);
    }
  }
}

function steps(at: usize): i32 {
  return Ticks.count - Ticks.start[<i32>(at >> 3)];
}

function retry(at: usize): Outcome {
  const t = get(now + TIME + at, 0);
  const tooSmall = !(get(proposed + at, 0) > LEAST_STEP * t + LEAST_FIRST_STEP);
  if (method === Method.Classical || (tooSmall && !loosenTolerances(at))) return diagnose(at);
  if (tooSmall) put(proposed + at, 0, RESTART * timeScale(t));
  copyLane(next + at, now + at, endRows());
  return Outcome.Done;
}

function diagnose(at: usize): Outcome {
  const cause = record(at);
  const t = get(now + TIME + at, 0);
  put(next + TIME + at, 0, t);
  for (let state = 0; state < System.n; state++) {
    cause[RunField.State] = state;
    const value = get(now + at, state);
    const rate = get(now + RATES + at, state);
    const large = abs(value) > HUGE || (abs(value) > startingSize(at, state) && abs(rate) * t > POLE * abs(value));
    if (large && value * rate > 0) return Outcome.BlowUp;
  }
  for (let state = 0; state < System.n; state++) {
    cause[RunField.State] = state;
    if (!isFinite(get(next + at, state) + get(next + RATES + at, state))) return Outcome.NotFinite;
  }
  return isNaN(get(error + at, 0)) ? Outcome.NotFinite : Outcome.StepTooSmall;
}

function accept(at: usize, bit: i32, peaking: bool, crossing: bool): Outcome {
  const turn = crossing ? firstTurn(at) : NaN;
  const hasTurned = !isNaN(turn);
  if (turn < 1) {
    cutStep(at, turn);
    refreshRates(at);
  }
  const t = get(next + TIME + at, 0);
  const stops = hasTurned || t >= get(stop + at, 0);
  Lanes.jumped = stops && System.events > 0;
  const below = (negative & ~Lanes.overdrawn & bit) !== 0;
  if (below && detectOverdraft(at)) Lanes.overdrawn |= bit;
  if (peaking || (hasTurned && System.peaks)) locatePeaks(at);
  // Output at the instant of an event is from after it.
  if (Control.due & bit) takeSamples(at, Lanes.jumped ? t - instant(t) : t);
  // Only now may the step's end change: the interpolant above is built from it.
  if (below && !(Lanes.overdrawn & bit) && removeUndershoot(at)) refreshRates(at);
  if (!stops) {
    if (Control.due & bit) setDueTime(at);
    return Outcome.Done;
  }
  offerEnd(at);
  if (Lanes.jumped) Ticks.unplanned = 0;
  const outcome = passStop(at);
  if (hasNote(at, Note.Negative)) Lanes.overdrawn |= bit;
  return outcome;
}

function finish(at: usize): void {
  const values = record(at).from(RunField.Values);
  observeEnd(at);
  for (let k = 0; k < System.observables; k++) values[k] = get(Probe.answer, k);
  reportPeaks(at);
  if (method === Method.Classical && !Lanes.jumped && isCoarse(at)) note(at, Note.CoarseStep);
}

function close(at: usize, outcome: Outcome): void {
  const cause = record(at);
  cause[RunField.Outcome] = outcome;
  cause[RunField.Steps] = steps(at);
  if (outcome !== Outcome.Done) cause[RunField.Time] = get(next + TIME + at, 0);
  Lanes.checkedAt[Ticks.start[<i32>(at >> 3)] % CHECK_EVERY] &= ~(1 << (<i32>(at >> 3)));
}

/** Gives the lane the next cell that can start, or else lets it idle. */
function refill(at: usize): void {
  const lane = <i32>(at >> 3);
  const bit = 1 << lane;
  Ticks.start[lane] = Ticks.count;
  Ticks.unplanned = 0;
  Lanes.overdrawn &= ~bit;
  while (Queue.waiting > 0) {
    const index = Queue.cells[0];
    Queue.cells = Queue.cells.from(1);
    Queue.waiting--;
    assignRecord(at, Queue.results.from(index * recordLength()));
    record(at).clear(RunField.Values);
    resetCheckups(at);
    const outcome = startCell(
      at,
      laneOf(Queue.inputs, System.inputRows, index),
      Queue.traces ? Queue.traces + index * traceBytes() : 0,
      index,
    );
    record(at)[RunField.Outcome] = outcome;
    if (outcome !== Outcome.Done) continue;
    if (hasNote(at, Note.Negative)) Lanes.overdrawn |= bit;
    Lanes.busy |= bit;
    Lanes.checkedAt[Ticks.count % CHECK_EVERY] |= bit;
    return;
  }
  Lanes.busy &= ~bit;
  // NaN costs an idle lane no time, where numbers left to decay would turn subnormal.
  for (let state = 0; state < System.n; state++) put(next + at, state, NaN);
  useLanes(LANES - clz(Lanes.busy));
}
