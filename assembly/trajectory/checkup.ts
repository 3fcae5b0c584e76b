// What is looked at every few steps of a cell, since it changes slowly: stiffness, troughs and the step budget.
// The count is the cell's own, so its result does not depend on its neighbours.

import { CellRow, LANES, Method, Note, Option, Outcome } from "../abi";
import { get, Integers, Reals } from "../memory";
import { Block, h, next, TIME } from "./block";
import { isCoarse } from "./classical";
import { stiffness } from "./embedded";
import { method } from "./method";
import { note } from "./records";
import { has, Settings } from "./system";
import { followFall } from "./tolerance";

export const CHECK_EVERY = 32;
/** Steps that a cell may take beyond those that its longest allowed step forces. */
const BUDGET = 1_000_000.0;
/** A longest step that forces more than this is refused on the host. */
const MOST_FORCED = 1e7;
/** Steps over which a cell's pace is measured: long enough to span a transient. */
const PACE_EVERY = 8192;
/** A cell is given up early if at its present pace it would take this many budgets. */
const OVERRUN = 20.0;
/** A fixed step is checked for its error at one checkup in this many, since the check is dear beside the step. */
const COARSE_EVERY = 4;
/** In explicit steps: what a run by the stiff method costs at the least, and what each of its steps does. */
const STIFF_RUN = 300;
const STIFF_STEP = 4;
/** One stiff check may be a passing transient. */
const STIFF_CHECKS = 2;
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
    if (steps % (COARSE_EVERY * CHECK_EVERY) !== CHECK_EVERY) return Outcome.Done;
    if (accepted && isCoarse(at)) note(at, Note.CoarseStep);
  } else if (has(Option.HandOverStiff) && steps > CHECK_EVERY && accepted && paysToSwitch(at, steps)) {
    return Outcome.Stiff;
  }
  return followFall(at);
}

/** The stiff method starts the cell again, so it must save more than it repeats. */
function paysToSwitch(at: usize, steps: i32): bool {
  const lane = <i32>(at >> 3);
  const ahead = (Settings.until - get(next + TIME + at, 0)) / get(h + at, 0);
  if (ahead < <f64>(STIFF_RUN + STIFF_STEP * steps)) return false;
  stiffChecks[lane] = stiffness(at) > STIFF ? stiffChecks[lane] + 1 : max(0, stiffChecks[lane] - 1);
  return stiffChecks[lane] >= STIFF_CHECKS;
}

/** Past the budget, or at a pace that would overrun it many times. */
function isHopeless(at: usize, steps: i32): bool {
  const lane = <i32>(at >> 3);
  const t = get(next + TIME + at, 0);
  const budget = BUDGET + 2 * min(MOST_FORCED, Settings.until / get(Block.cell + at, CellRow.MaxStep));
  const ahead = (PACE_EVERY * (Settings.until - t)) / (t - lastPaceTime[lane]);
  lastPaceTime[lane] = t;
  return <f64>steps > budget || ahead > OVERRUN * budget;
}
