// Step-size control for all lanes at once. Sets of lanes are bit masks.

import { CellRow, ROW } from "../abi";
import { alarm, cell, error, h, n, next, now, stop, TIME, width, wish } from "./block";

/** Below the usual 0.9: on epidemic models that rejects so many steps that it costs more for the same error. */
const SAFETY = 0.75;
const MAX_SHRINK = 0.2;
const MAX_GROWTH = 6.0;
/** A step this much too short for its stop is stretched, rather than leave a sliver. */
const STRETCH = 1.000001;

export let rejected = 0;
/** Lanes that have reached a stop or an output time. */
export let due = 0;

/** Chooses each lane's step, landing exactly on its stop. */
export function plan(): void {
  const from = now + TIME;
  const to = next + TIME;
  for (let at: usize = 0; at < <usize>width; at += 16) {
    const t = v128.load(from + at);
    const end = v128.load(stop + at);
    const wanted = v128.load(wish + at);
    const left = f64x2.sub(end, t);
    const lands = f64x2.ge(f64x2.mul(wanted, f64x2.splat(STRETCH)), left);
    const reached = v128.bitselect(end, f64x2.add(t, wanted), lands);
    v128.store(h + at, v128.bitselect(left, wanted, lands));
    v128.store(to + at, reached);
  }
}

/** After a fixed step: how many more every lane can take before any nears its alarm. */
export function calmSteps(): i32 {
  let least = f64x2.splat(1e6);
  for (let at: usize = 0; at < <usize>width; at += 16) {
    const left = f64x2.sub(v128.load(alarm + at), v128.load(next + TIME + at));
    // Unlike pmin, min keeps a NaN, which then gives no step at all.
    least = f64x2.min(least, f64x2.div(left, v128.load(wish + at)));
  }
  const steps = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) - 3;
  return steps > 0 ? <i32>steps : 0;
}

/** In the place of `plan`, for a step like the last. */
export function repeatPlan(): void {
  const from = now + TIME;
  const to = next + TIME;
  for (let at: usize = 0; at < <usize>width; at += 64) {
    v128.store(to + at, f64x2.add(v128.load(from + at), v128.load(h + at)));
    v128.store(to + at, f64x2.add(v128.load(from + at, 16), v128.load(h + at, 16)), 16);
    v128.store(to + at, f64x2.add(v128.load(from + at, 32), v128.load(h + at, 32)), 32);
    v128.store(to + at, f64x2.add(v128.load(from + at, 48), v128.load(h + at, 48)), 48);
  }
}

/**
 * x^(-1/10) to within 5%. The bits of a double are nearly its logarithm, so a power is a product on them.
 * NaN gives a tiny number, which is the right answer to a step that went wrong.
 */
function inverseTenthRoot(x: v128): v128 {
  const tenth = i64x2.shl(i32x4.mul(i64x2.shr_u(x, 44), i32x4.splat(410)), 32);
  return i64x2.sub(i64x2.splat((<i64>(0x3ff00 * (4096 + 410) - 45000)) << 32), tenth);
}

/** Accepts or rejects each lane's step, and where `adaptive`, sizes the next. */
export function judge(adaptive: bool): void {
  // A root mean square, except that many calm states must not hide the error of one.
  const mean = f64x2.splat(1.0 / <f64>min(n, 6));
  const longest = cell + CellRow.MaxStep * ROW;
  const reached = next + TIME;
  let good = 0;
  let ringing = 0;
  for (let at: usize = 0; at < <usize>width; at += 16) {
    const lane = <i32>(at >> 3);
    const squared = f64x2.mul(v128.load(error + at), mean);
    if (adaptive) {
      const ideal = f64x2.mul(f64x2.splat(SAFETY), inverseTenthRoot(squared));
      const factor = f64x2.pmin(f64x2.pmax(ideal, f64x2.splat(MAX_SHRINK)), f64x2.splat(MAX_GROWTH));
      v128.store(wish + at, f64x2.pmin(f64x2.mul(v128.load(h + at), factor), v128.load(longest + at)));
    }
    good |= i64x2.bitmask(f64x2.le(squared, f64x2.splat(1))) << lane;
    ringing |= i64x2.bitmask(f64x2.ge(v128.load(reached + at), v128.load(alarm + at))) << lane;
  }
  rejected = ~good;
  due = ringing;
}
