// Jumps. They act on the `next` end of one lane. A parameter that they assign is an input of the lane's own, from which
// its cell panel is prepared again, so that the steps in between cost what they would without events.

import { CellRow, EventField, EventRoutine, LOG_ENTRY, Note, Outcome, ROW, Role, RunField } from "../abi";
import { copyLane, get, Integers, panel, put, putPair, Reals } from "../memory";
import { prepare, routine, watch } from "../model";
import { Block, next, TIME } from "./block";
import { PAIR, Probe } from "./probe";
import { hasNote, note, record } from "./records";
import { observeEnd } from "./samples";
import { instant, System, timeScale } from "./system";
import { followJump } from "./tolerance";

/** An event that comes again within this share of the time is one of an endless series. */
const CROWDED = 1e-9;
/** How often each event may fire on average at one instant, as they set one another off. */
const LONGEST_CASCADE = 100;

/** The rows that are kept for each event. */
enum Kept {
  /** When it is next due. */
  Due,
  /** Whether its condition held when last looked at, and whether it is waiting to fire. */
  Holds,
  Waits,
  Fired,
  Count,
}

class Events {
  static table: Integers = changetype<Integers>(0);
  static kept: usize = 0;
  /** The lanes' inputs, of which `assigned` from `firstAssigned` on are parameters that events change. */
  static inputs: usize = 0;
  static firstAssigned: i32 = 0;
  static assigned: i32 = 0;
  static truths: usize = 0;
}

class Log {
  static all: Reals = changetype<Reals>(0);
  static room: i32 = 0;
  /** The index of each lane's cell. */
  static readonly cell: usize = panel(1);
}

export function setUpEvents(table: usize, firstAssigned: i32, assigned: i32): void {
  Events.table = changetype<Integers>(table);
  Events.kept = panel(Kept.Count * System.events);
  Events.inputs = panel(System.inputRows);
  Events.firstAssigned = firstAssigned;
  Events.assigned = assigned;
  Events.truths = panel(System.events);
}

/** With room for this many entries for each cell. */
export function setUpLog(logs: usize, room: i32): void {
  Log.all = changetype<Reals>(logs);
  Log.room = room;
}

function logOf(at: usize): Reals {
  return Log.all.from(<i32>get(Log.cell + at, 0) * (1 + LOG_ENTRY * Log.room));
}

function keptFor(event: i32, at: usize): usize {
  return Events.kept + event * Kept.Count * ROW + at;
}

function prepareAgain(at: usize): void {
  prepare(Events.inputs + at, Probe.answer, Probe.time, Block.cell, PAIR);
  // The first row is the kernel's own.
  copyLane(Block.cell + at + ROW, Probe.answer + ROW, System.cellRows - 1);
}

/** For a lane that has its cell panel and its start. The first values of the assigned parameters follow that start. */
export function startEvents(at: usize, inputs: usize, cell: i32): Outcome {
  if (Events.assigned) {
    copyLane(Events.inputs + at, inputs, System.inputRows);
    copyLane(
      Events.inputs + Events.firstAssigned * ROW + at,
      Block.cell + (CellRow.Start + System.n) * ROW + at,
      Events.assigned,
    );
    prepareAgain(at);
  }
  put(Log.cell + at, 0, cell);
  if (Log.room) logOf(at)[0] = 0;
  put(Block.cell + at, CellRow.StretchTime, 0);
  lookAtEnd(at);
  for (let event = 0; event < System.events; event++) {
    put(keptFor(event, at), Kept.Waits, 0);
    put(keptFor(event, at), Kept.Fired, -Infinity);
  }
  return isNaN(schedule(at, -instant(0))) ? Outcome.NoEventTime : Outcome.Done;
}

/** The time of the first event after `time`. NaN if one has no time. */
export function schedule(at: usize, time: f64): f64 {
  putPair(Probe.time, 0, time);
  routine(next + at, Probe.answer, Probe.time, Block.cell + at, PAIR, EventRoutine.Times);
  let first = Infinity;
  for (let event = 0; event < System.events; event++) {
    put(keptFor(event, at), Kept.Due, get(Probe.answer, event));
    first = min(first, get(Probe.answer, event));
  }
  return first;
}

/** Reads the conditions from the watched quantities in the probe's answer. True if one has turned true. */
export function lookAtConditions(at: usize): bool {
  routine(
    Probe.answer + 2 * System.peaks * ROW,
    Events.truths,
    Probe.time,
    Block.cell + at,
    PAIR,
    EventRoutine.Conditions,
  );
  let turned = false;
  for (let event = 0; event < System.events; event++) {
    const own = keptFor(event, at);
    const holds = get(Events.truths, event);
    if (holds !== 0 && get(own, Kept.Holds) === 0) {
      put(own, Kept.Waits, 1);
      turned = true;
    }
    put(own, Kept.Holds, holds);
  }
  return turned;
}

function lookAtEnd(at: usize): void {
  watch(next + at, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
  lookAtConditions(at);
}

function firstWaiting(at: usize, t: f64): i32 {
  let first = -1;
  for (let event = System.events - 1; event >= 0; event--) {
    const own = keptFor(event, at);
    if (get(own, Kept.Due) <= t + instant(t) && get(own, Kept.Fired) < t) put(own, Kept.Waits, 1);
    if (get(own, Kept.Waits) !== 0) first = event;
  }
  return first;
}

/** Fires all that is due or has turned true at the lane's time, and all that this sets off, in the order of the lines. */
export function fireEvents(at: usize): Outcome {
  const t = get(next + TIME + at, 0);
  put(Block.cell + at, CellRow.StretchTime, t + instant(t));
  for (let round = 0; round <= LONGEST_CASCADE * System.events; round++) {
    // An event may have set the time of another to now.
    if (round > 0 && Events.assigned) schedule(at, t - instant(t));
    lookAtEnd(at);
    const event = firstWaiting(at, t);
    if (event < 0) return Outcome.Done;
    const own = keptFor(event, at);
    const since = t - get(own, Kept.Fired);
    if (since < CROWDED * timeScale(t) && (since > 0 || round === 0)) break;
    put(own, Kept.Waits, 0);
    put(own, Kept.Fired, t);
    const outcome = jump(at, Events.table.from(event * EventField.Length));
    if (outcome !== Outcome.Done) return outcome;
  }
  return Outcome.EventsPileUp;
}

function jump(at: usize, event: Integers): Outcome {
  const t = get(next + TIME + at, 0);
  const targets = changetype<Integers>(event[EventField.Targets]);
  routine(next + at, Probe.answer, next + TIME + at, Block.cell + at, PAIR, event[EventField.Routine]);
  let assigns = false;
  for (let k = 0; k < event[EventField.Count]; k++) {
    const target = targets[k];
    const value = get(Probe.answer, k);
    if (!isFinite(value)) {
      record(at)[RunField.State] = target;
      return Outcome.NotFinite;
    }
    if (target >= System.n) {
      put(Events.inputs + at, Events.firstAssigned + target - System.n, value);
      assigns = true;
      continue;
    }
    // The method's own error may have left it a little below zero before.
    const isOverdrawn = value < -get(Block.atol + at, target) && value < get(next + at, target);
    if (isOverdrawn && System.roles[target] & Role.Compartment && !hasNote(at, Note.Negative)) {
      note(at, Note.Negative);
      record(at)[RunField.State] = target;
      record(at)[RunField.Time] = t;
    }
    put(next + at, target, value);
    followJump(at, target);
  }
  if (assigns) prepareAgain(at);
  if (event[EventField.IsLogged]) logEvent(at, t);
  return Outcome.Done;
}

function logEvent(at: usize, t: f64): void {
  const log = logOf(at);
  const index = <i32>log[0];
  log[0] = index + 1;
  if (index >= Log.room) return;
  observeEnd(at);
  log[1 + LOG_ENTRY * index] = t;
  log[2 + LOG_ENTRY * index] = get(Probe.answer, 0);
}
