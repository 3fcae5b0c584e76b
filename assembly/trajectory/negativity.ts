// Compartments below zero. The method's own error is removed; a model that overdraws one is reported.

import { Note, Role, RunField } from "../abi";
import { get, put, putPair } from "../memory";
import { rates } from "../model";
import { Block, h, next, now, RATES, TIME } from "./block";
import { interpolate, stateAt } from "./method";
import { PAIR, Probe } from "./probe";
import { note, record } from "./records";
import { Settings, System } from "./system";
import { startingSize } from "./tolerance";

/** In tolerances: more than the method's own error adds up to. */
const CLEARLY = 3.0;
/** The share of a step to which the time of a crossing is bisected. */
const RESOLUTION = 1e-12;

function isBelow(at: usize, state: i32): bool {
  return (System.roles[state] & Role.Compartment) !== 0 && get(next + at, state) < 0;
}

/** Notes a compartment that is below zero by clearly more than the tolerances allow. */
export function detectOverdraft(at: usize): bool {
  for (let state = 0; state < System.n; state++) {
    if (
      !isBelow(at, state) ||
      get(next + at, state) >= -CLEARLY * (Settings.atol + Settings.rtol * startingSize(at, state))
    )
      continue;
    note(at, Note.Negative);
    record(at)[RunField.State] = state;
    record(at)[RunField.Time] = get(now + TIME + at, 0) + crossing(at, state) * get(h + at, 0);
    return true;
  }
  return false;
}

function crossing(at: usize, state: i32): f64 {
  interpolate(at);
  let low: f64 = 0;
  for (let half = 0.5; half > RESOLUTION; half *= 0.5) if (stateAt(at, state, low + half) >= 0) low += half;
  return low;
}

/**
 * Empties the compartments below zero that the model itself would not drain further. While all of them are on
 * their way back they are left to it, since emptying one adds people and so biases the others.
 */
export function removeUndershoot(at: usize): bool {
  let stuck = false;
  for (let state = 0; state < System.n; state++)
    stuck = stuck || (isBelow(at, state) && !(get(next + RATES + at, state) > 0));
  if (!stuck) return false;
  for (let state = 0; state < System.n; state++)
    putPair(Probe.states, state, isBelow(at, state) ? 0 : get(next + at, state));
  rates(Probe.states, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
  let changed = false;
  for (let state = 0; state < System.n; state++) {
    if (!isBelow(at, state) || get(Probe.answer, state) < 0) continue;
    put(next + at, state, 0);
    changed = true;
  }
  return changed;
}
