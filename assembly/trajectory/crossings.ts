// Where in a step a condition turns true. A condition changes only where one of its gaps changes sign.

import { ROW } from "../abi";
import { get, Reals } from "../memory";
import { watch } from "../model";
import { Block, h, next, now, WATCHED } from "./block";
import { lookAtConditions } from "./events";
import { interpolate, moveProbe } from "./method";
import { PAIR, Probe } from "./probe";
import { System } from "./system";

/** A step is searched in this many pieces, each with one turn at most: the slope of a quartic turns at most three times. */
const PIECES = 4;
/** The share of the way into a step to which a crossing is located, and more rounds than that needs. */
const RESOLUTION = 1e-12;
const MOST_ROUNDS = 200;

/** The step's crossings so far, as fractions of it, in their order. */
let found = changetype<Reals>(0);
let count = 0;

export function setUpCrossings(): void {
  found = Reals.of(2 * PIECES * (System.watched - System.peaks) + 1);
}

/** Of two lanes, those in which a gap may change sign: at an end, or along the tangent from either end to the other. */
function mayCross(gap: i32, at: usize): i32 {
  const i = WATCHED + 2 * gap * ROW + at;
  const zero = f64x2.splat(0);
  const step = v128.load(h + at);
  const v0 = v128.load(now + i);
  const v1 = v128.load(next + i);
  const ahead = f64x2.add(v0, f64x2.mul(step, v128.load(now + i, ROW)));
  const behind = f64x2.sub(v1, f64x2.mul(step, v128.load(next + i, ROW)));
  const highest = f64x2.pmax(f64x2.pmax(v0, v1), f64x2.pmax(ahead, behind));
  const lowest = f64x2.pmin(f64x2.pmin(v0, v1), f64x2.pmin(ahead, behind));
  return i64x2.bitmask(v128.and(f64x2.gt(highest, zero), f64x2.le(lowest, zero)));
}

/** The lanes whose step may hold a crossing. */
export function watchGaps(): i32 {
  let lanes = 0;
  for (let gap = System.peaks; gap < System.watched; gap++)
    for (let at: usize = 0; at < <usize>Block.width; at += 16) lanes |= mayCross(gap, at) << (<i32>(at >> 3));
  return lanes;
}

function watchedAt(at: usize, row: i32, theta: f64): f64 {
  moveProbe(at, theta, false);
  watch(Probe.states, Probe.answer, Probe.time, Block.cell + at, PAIR);
  return get(Probe.answer, row);
}

/** The first point found on the far side of the change of sign between `a` and `b`, by the Illinois variant of regula falsi. */
function rootOf(at: usize, row: i32, a: f64, valueA: f64, b: f64, valueB: f64): f64 {
  const isAbove = valueB > 0;
  let moved = 0;
  for (let round = 0; round < MOST_ROUNDS && b - a > RESOLUTION * b; round++) {
    // The margin takes the other end along once one has arrived. Every fourth round bisects, for a gap that jumps.
    const margin = 0.4 * RESOLUTION * b;
    const secant = max(a + margin, min(b - margin, b - (valueB * (b - a)) / (valueB - valueA)));
    const theta = isNaN(secant) || (round > 8 && round % 4 === 0) ? 0.5 * (a + b) : secant;
    const value = watchedAt(at, row, theta);
    if (value > 0 === isAbove) {
      b = theta;
      valueB = value;
      if (moved > 0) valueA *= 0.5;
      moved = 1;
    } else {
      a = theta;
      valueA = value;
      if (moved < 0) valueB *= 0.5;
      moved = -1;
    }
  }
  return b;
}

function keepCrossing(at: usize, gap: i32, a: f64, valueA: f64, b: f64, valueB: f64): void {
  if (valueA > 0 === valueB > 0) return;
  const theta = rootOf(at, 2 * gap, a, valueA, b, valueB);
  let place = count++;
  for (; place > 0 && found[place - 1] > theta; place--) found[place] = found[place - 1];
  found[place] = theta;
}

function searchGap(at: usize, gap: i32): void {
  let before = get(now + WATCHED + at, 2 * gap);
  let slopeBefore = get(now + WATCHED + at, 2 * gap + 1);
  for (let piece = 0; piece < PIECES; piece++) {
    const a = <f64>piece / PIECES;
    const b = <f64>(piece + 1) / PIECES;
    const after = watchedAt(at, 2 * gap, b);
    const slope = get(Probe.answer, 2 * gap + 1);
    const headsBack = before > 0 ? slopeBefore < 0 && slope > 0 : slopeBefore > 0 && slope < 0;
    if (headsBack && before > 0 === after > 0) {
      const turn = rootOf(at, 2 * gap + 1, a, slopeBefore, b, slope);
      const extreme = watchedAt(at, 2 * gap, turn);
      keepCrossing(at, gap, a, before, turn, extreme);
      keepCrossing(at, gap, turn, extreme, b, after);
    } else keepCrossing(at, gap, a, before, b, after);
    before = after;
    slopeBefore = slope;
  }
}

/** The fraction of the lane's step at which a condition first turns true, or else NaN. Its event is then waiting. */
export function firstTurn(at: usize): f64 {
  interpolate(at);
  count = 0;
  for (let gap = System.peaks; gap < System.watched; gap++) if (mayCross(gap, at) & 1) searchGap(at, gap);
  found[count++] = 1;
  for (let k = 0; k < count; k++) {
    watchedAt(at, 0, found[k]);
    if (lookAtConditions(at)) return found[k];
  }
  return NaN;
}
