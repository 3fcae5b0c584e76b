// Absolute tolerances. A fixed one loses an epidemic in its trough, so by default they follow the states.

import { CellRow, Method, Note, Option, Outcome, Role, RunField } from "../abi";
import { get, panel, put } from "../memory";
import { incidence } from "../model";
import { Block, next, now, RATES, TIME } from "./block";
import { method } from "./method";
import { PAIR, Probe } from "./probe";
import { note, record } from "./records";
import { has, Settings, System } from "./system";

/** In units of rtol times a state's starting size. */
const ORDINARY = 1e-7;
const INFECTED = 1e-10;
/** In units of rtol times a falling infected state's present size. It leaves room for the fall until the next check. */
const AHEAD = 1e-12;
/** Below this share of its starting size, following a fall step by step costs more than starting again in logarithms. */
const DEEP = 1e-30;
/** Well clear of the subnormal numbers, on which processors are slow. */
const TINY = 1e-250;

/** The least tolerance of a spreading state: below rtol times TINY, and still not subnormal. */
const LEAST = 1e-290;
/** The logarithm of the smallest normal double. */
const LOG_OF_LEAST = -708.0;
/** In units of rtol times a state's starting size: its tolerance once no step could meet the usual one. */
const LOOSENED = 1e-3;
/** A state that changed by less than this share of itself did not spoil the step. */
const STILL = 1e-6;
/** Within this factor of a given atol, a state has two digits at best. */
const NEAR_ATOL = 100.0;

/** The scale of the states that start at zero: the smallest of those that do not. */
const zeroScale = panel(1);

function smallestStart(at: usize): f64 {
  let smallest = Infinity;
  for (let state = 0; state < System.n; state++) {
    const size = abs(get(Block.cell + at, CellRow.Start + state));
    if (size > 0 && size < smallest && !(System.roles[state] & Role.Logarithm)) smallest = size;
  }
  return smallest < Infinity ? smallest : 1;
}

export function startingSize(at: usize, state: i32): f64 {
  const size = abs(get(Block.cell + at, CellRow.Start + state));
  return size > 0 ? size : get(zeroScale + at, 0);
}

function usualTolerance(state: i32, size: f64): f64 {
  return Settings.rtol * size * (System.roles[state] & (Role.Infected | Role.Renewing) ? INFECTED : ORDINARY);
}

export function startTolerances(at: usize): void {
  put(zeroScale + at, 0, smallestStart(at));
  for (let state = 0; state < System.n; state++) {
    const scaled = usualTolerance(state, startingSize(at, state));
    put(
      Block.atol + at,
      state,
      System.roles[state] & Role.Logarithm ? Settings.rtol : Settings.atol > 0 ? Settings.atol : scaled,
    );
  }
}

/** After a jump to a value far below those so far, the tolerance is that of a start from there. */
export function followJump(at: usize, state: i32): void {
  const size = abs(get(next + at, state));
  if (size === 0 || Settings.atol > 0 || System.roles[state] & Role.Logarithm) return;
  put(Block.atol + at, state, min(get(Block.atol + at, state), max(LEAST, usualTolerance(state, size))));
}

/** Where a state leaves or reaches zero abruptly, no step meets a purely relative tolerance. */
export function loosenTolerances(at: usize): bool {
  let loosened = false;
  for (let state = 0; state < System.n && Settings.atol === 0; state++) {
    const floor = Settings.rtol * LOOSENED * startingSize(at, state);
    const value = get(now + at, state);
    const isStill = abs(get(next + at, state) - value) < STILL * abs(value);
    if (isStill || get(Block.atol + at, state) >= floor || System.roles[state] & Role.Logarithm) continue;
    put(Block.atol + at, state, floor);
    loosened = true;
  }
  return loosened;
}

/** Follows falling states down, if they are infected or breed, and decides what becomes of those that leave the range of doubles. */
export function followFall(at: usize): Outcome {
  let spreading = 0;
  let unseen = 0;
  for (let state = 0; state < System.n; state++) {
    const role = System.roles[state];
    const value = get(next + at, state);
    const size = abs(value);
    if (role & Role.Logarithm) {
      if (value < LOG_OF_LEAST) note(at, Note.BelowDoubles);
      continue;
    }
    const isUnseen = size < NEAR_ATOL * Settings.atol;
    if (role & Role.Spreading && role & Role.Infected) {
      spreading++;
      if (isUnseen) unseen++;
    } else if (role & Role.Spreading && isUnseen && get(Block.cell + at, CellRow.Start + state) > 0)
      note(at, Note.BelowAtol);
    if (size === 0 || value * get(next + RATES + at, state) > 0) continue;
    // What has never risen above its tolerance, such as the far end of a chain of stages, is noise and not a fall.
    const followed =
      Settings.atol === 0 && (method === Method.Classical ? value > 0 : value > get(Block.atol + at, state));
    if (role & Role.Spreading && followed) {
      // A fixed step costs the same at any depth.
      const deep = method === Method.Classical ? TINY : max(TINY, DEEP * startingSize(at, state));
      if (has(Option.HandOverDeep) && size < deep) return Outcome.Deep;
      if (size < TINY && isStillInfected(at, state)) {
        record(at)[RunField.State] = state;
        return Outcome.Underflow;
      }
    }
    if (role & (Role.Infected | Role.Renewing) && followed) {
      const floor = role & Role.Spreading ? LEAST : Settings.rtol * DEEP * startingSize(at, state);
      put(Block.atol + at, state, max(floor, min(get(Block.atol + at, state), Settings.rtol * AHEAD * size)));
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
  incidence(next + at, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
  return get(Probe.answer, state) !== 0;
}
