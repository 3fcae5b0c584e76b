// Absolute tolerances. A fixed one loses an epidemic in its trough, so by default they follow the states.

import { CellRow, Method, Note, Option, Outcome, Role, RunField } from "../abi";
import { get, panel, put } from "../memory";
import { incidence } from "../model";
import { answer, atol, cell, givenAtol, has, n, next, note, now, RATES, record, roles, rtol, TIME } from "./block";
import { method } from "./method";

/** In units of rtol times a state's starting size. */
const ORDINARY = 1e-7;
const INFECTED = 1e-10;
/** In units of rtol times a falling infected state's present size. It leaves room for the fall until the next check. */
const AHEAD = 1e-12;
/** Below this share of its starting size, following a fall step by step costs more than starting again in logarithms. */
const DEEP = 1e-30;
/** Well clear of the subnormal numbers, on which processors are slow. */
const TINY = 1e-250;

/** The smallest state that does not start at zero, which lends its scale to those that do. */
const lent = panel(1);

function smallestStart(at: usize): f64 {
  let smallest = Infinity;
  for (let state = 0; state < n; state++) {
    const size = abs(get(cell + at, CellRow.Start + state));
    if (size > 0 && size < smallest && !(roles[state] & Role.Logarithm)) smallest = size;
  }
  return smallest < Infinity ? smallest : 1;
}

export function startingSize(at: usize, state: i32): f64 {
  const size = abs(get(cell + at, CellRow.Start + state));
  return size > 0 ? size : get(lent + at, 0);
}

export function startTolerances(at: usize): void {
  put(lent + at, 0, smallestStart(at));
  for (let state = 0; state < n; state++) {
    const scaled = rtol * startingSize(at, state) * (roles[state] & Role.Infected ? INFECTED : ORDINARY);
    put(atol + at, state, roles[state] & Role.Logarithm ? rtol : givenAtol > 0 ? givenAtol : scaled);
  }
}

/** Where a state leaves or reaches zero abruptly, no step meets a purely relative tolerance. */
export function loosenTolerances(at: usize): bool {
  let loosened = false;
  for (let state = 0; state < n && givenAtol === 0; state++) {
    const floor = rtol * 1e-3 * startingSize(at, state);
    const value = get(now + at, state);
    const calm = abs(get(next + at, state) - value) < 1e-6 * abs(value);
    if (calm || get(atol + at, state) >= floor || roles[state] & Role.Logarithm) continue;
    put(atol + at, state, floor);
    loosened = true;
  }
  return loosened;
}

/** Follows falling infected states down, and decides what becomes of those that leave the range of doubles. */
export function followFall(at: usize): Outcome {
  let spreading = 0;
  let unseen = 0;
  for (let state = 0; state < n; state++) {
    const role = roles[state];
    const value = get(next + at, state);
    const size = abs(value);
    if (role & Role.Logarithm) {
      if (value < -708) note(at, Note.BelowDoubles);
      continue;
    }
    if (role & Role.Spreading) {
      spreading++;
      if (size < 100 * givenAtol) unseen++;
    }
    if (size === 0 || value * get(next + RATES + at, state) > 0) continue;
    // What has never risen above its tolerance, such as the far end of a chain of stages, is noise and not a fall.
    const followed = givenAtol === 0 && (method === Method.Classical ? value > 0 : value > get(atol + at, state));
    if (role & Role.Spreading && followed) {
      // A fixed step costs the same at any depth.
      const deep = method === Method.Classical ? TINY : max(TINY, DEEP * startingSize(at, state));
      if (has(Option.HandOverDeep) && size < deep) return Outcome.Deep;
      if (size < TINY && isStillInfected(at, state)) {
        record(at)[RunField.State] = state;
        return Outcome.Underflow;
      }
    }
    if (role & Role.Infected && followed) {
      const floor = role & Role.Spreading ? 1e-290 : rtol * DEEP * startingSize(at, state);
      put(atol + at, state, max(floor, min(get(atol + at, state), rtol * AHEAD * size)));
    }
    if (size < TINY) {
      put(next + at, state, 0);
      put(next + RATES + at, state, 0);
    }
  }
  if (spreading > 0 && unseen === spreading) note(at, Note.BelowAtol);
  return Outcome.Done;
}

/** A state that no new infection enters cannot come back by itself, so rounding it to zero loses no wave. */
function isStillInfected(at: usize, state: i32): bool {
  incidence(next + at, answer, next + TIME + at, cell + at, 16);
  return get(answer, state) !== 0;
}
