// What is looked at every few steps of a cell, since it changes slowly: stiffness, troughs and the step budget.
// The count is the cell's own, so its result does not depend on its neighbours.

import { CellRow, LANES, Method, Note, Option, Outcome } from "../abi";
import { get, Integers, Reals } from "../memory";
import { cell, h, has, next, note, TIME, until } from "./block";
import { isCoarse } from "./classical";
import { stiffness } from "./embedded";
import { method } from "./method";
import { followFall } from "./tolerance";

export const CHECK_EVERY = 32;
/** Steps that a cell may take beyond those that its longest allowed step forces. */
const BUDGET = 1_000_000.0;
const PACE_EVERY = 8192;
/** An accurate step has hλ well under 1; the explicit pairs are stable up to about 3.4. */
const STIFF = 1.5;

const stiffChecks = Integers.of(LANES);
const lastPaceTime = Reals.of(LANES);

export function resetCheckups(at: usize): void {
  stiffChecks[<i32>(at >> 3)] = 0;
  lastPaceTime[<i32>(at >> 3)] = 0;
}

export function checkUp(at: usize, steps: i32, accepted: bool): Outcome {
  if (steps % PACE_EVERY === 0 && isHopeless(at, steps)) {
    return has(Option.HandOverStiff) ? Outcome.Stiff : Outcome.TooManySteps;
  }
  if (method === Method.Classical) {
    if (steps % (4 * CHECK_EVERY) !== CHECK_EVERY) return Outcome.Done;
    if (isCoarse(at)) note(at, Note.CoarseStep);
  } else if (has(Option.HandOverStiff) && steps > CHECK_EVERY && accepted && paysToSwitch(at, steps)) {
    return Outcome.Stiff;
  }
  return followFall(at);
}

/** The stiff method starts the cell again, and each of its steps costs about four explicit ones. */
function paysToSwitch(at: usize, steps: i32): bool {
  const lane = <i32>(at >> 3);
  const ahead = (until - get(next + TIME + at, 0)) / get(h + at, 0);
  if (ahead < <f64>(300 + 4 * steps)) return false;
  stiffChecks[lane] = stiffness(at) > STIFF ? stiffChecks[lane] + 1 : max(0, stiffChecks[lane] - 1);
  return stiffChecks[lane] >= 2;
}

/** Past the budget, or at a pace that would overrun it many times. */
function isHopeless(at: usize, steps: i32): bool {
  const lane = <i32>(at >> 3);
  const t = get(next + TIME + at, 0);
  const budget = BUDGET + 2 * min(1e7, until / get(cell + at, CellRow.MaxStep));
  const ahead = (PACE_EVERY * (until - t)) / (t - lastPaceTime[lane]);
  lastPaceTime[lane] = t;
  return <f64>steps > budget || ahead > 20 * budget;
}
