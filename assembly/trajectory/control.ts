// Step-size control for all lanes at once. Sets of lanes are bit masks.

import { CellRow, ROW } from "../abi";
import { Block, dueTime, error, h, next, now, proposed, stop, TIME } from "./block";
import { System } from "./system";

/** Below the usual 0.9: on epidemic models that rejects so many steps that it costs more for the same error. */
const SAFETY = 0.75;
/** A step changes by no more than these factors at once (Hairer, Nørsett and Wanner I, II.4). */
const MAX_SHRINK = 0.2;
const MAX_GROWTH = 6.0;
/** A step this much too short for its stop is stretched, rather than leave a sliver. */
const STRETCH = 1.000001;

/** Fixed steps that are held back from an unplanned stretch, since t gathers rounding on the way. */
const SPARE_STEPS = 3;
/** Keeps a count of steps within an integer. */
const MOST_UNPLANNED = 1e6;
/** The error is a root mean square over at most this many states, so that many quiet ones cannot hide the error of one. */
const MOST_AVERAGED = 6;

/** What control made of the last step. */
export class Control {
  static rejected: i32 = 0;
  /** Lanes that have reached a stop or an output time. */
  static due: i32 = 0;
}

/** Chooses each lane's step, landing exactly on its stop. */
export function plan(): void {
  const from = now + TIME;
  const to = next + TIME;
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    const t = v128.load(from + at);
    const end = v128.load(stop + at);
    const wanted = v128.load(proposed + at);
    const left = f64x2.sub(end, t);
    const lands = f64x2.ge(f64x2.mul(wanted, f64x2.splat(STRETCH)), left);
    const reached = v128.bitselect(end, f64x2.add(t, wanted), lands);
    v128.store(h + at, v128.bitselect(left, wanted, lands));
    v128.store(to + at, reached);
  }
}

/** After a fixed step: how many more every lane can take before any nears what is due. */
export function unplannedSteps(): i32 {
  let least = f64x2.splat(MOST_UNPLANNED);
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    const left = f64x2.sub(v128.load(dueTime + at), v128.load(next + TIME + at));
    // Unlike pmin, min keeps a NaN, which then gives no step at all.
    least = f64x2.min(least, f64x2.div(left, v128.load(proposed + at)));
  }
  const steps = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) - SPARE_STEPS;
  return steps > 0 ? <i32>steps : 0;
}

/** In the place of `plan`, for a step like the last. */
export function repeatPlan(): void {
  const from = now + TIME;
  const to = next + TIME;
  for (let at: usize = 0; at < <usize>Block.width; at += 64) {
    v128.store(to + at, f64x2.add(v128.load(from + at), v128.load(h + at)));
    v128.store(to + at, f64x2.add(v128.load(from + at, 16), v128.load(h + at, 16)), 16);
    v128.store(to + at, f64x2.add(v128.load(from + at, 32), v128.load(h + at, 32)), 32);
    v128.store(to + at, f64x2.add(v128.load(from + at, 48), v128.load(h + at, 48)), 48);
  }
}

// Read as an integer, the top 20 bits of a positive double are 256 (log2 x + 1023), but for the chord of log2 between
// powers of two (Blinn 1997, "Floating-point tricks"). The top 32 bits are 4096 times that.
const BITS_OF_ONE = 1023 * 256;
const FINER = 4096;
/** A tenth, in units of 1/FINER. */
const TENTH = 410;
/** The chords make the result too large by up to 6%. This takes off 4.3% of a doubling, 3%, to centre the error. */
const CENTRING = 45_000;

/**
 * x^(-1/10) to within 5%, as log y = -(log x)/10 on the bits. It is the factor on the step of a method of order 5(4)
 * whose squared error is x. NaN gives a tiny number, which is the right answer to a step that went wrong.
 */
function inverseTenthRoot(x: v128): v128 {
  const tenth = i64x2.shl(i32x4.mul(i64x2.shr_u(x, 64 - 20), i32x4.splat(TENTH)), 32);
  return i64x2.sub(i64x2.splat((<i64>(BITS_OF_ONE * (FINER + TENTH) - CENTRING)) << 32), tenth);
}

/** Accepts or rejects each lane's step, and where `adaptive`, sizes the next. */
export function controlSteps(adaptive: bool): void {
  const mean = f64x2.splat(1.0 / <f64>min(System.n, MOST_AVERAGED));
  const longest = Block.cell + CellRow.MaxStep * ROW;
  const reached = next + TIME;
  let good = 0;
  let arrived = 0;
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    const lane = <i32>(at >> 3);
    const squared = f64x2.mul(v128.load(error + at), mean);
    if (adaptive) {
      const ideal = f64x2.mul(f64x2.splat(SAFETY), inverseTenthRoot(squared));
      const factor = f64x2.pmin(f64x2.pmax(ideal, f64x2.splat(MAX_SHRINK)), f64x2.splat(MAX_GROWTH));
      v128.store(proposed + at, f64x2.pmin(f64x2.mul(v128.load(h + at), factor), v128.load(longest + at)));
    }
    good |= i64x2.bitmask(f64x2.le(squared, f64x2.splat(1))) << lane;
    arrived |= i64x2.bitmask(f64x2.ge(v128.load(reached + at), v128.load(dueTime + at))) << lane;
  }
  Control.rejected = ~good;
  Control.due = arrived;
}
