// A set of lanes of a block is an integer with a bit for each.

import { LANES, ROW } from "./abi";

export function firstLanes(count: i32): i32 {
  return count >= LANES ? -1 : (1 << count) - 1;
}

/** The bytes of a row that hold these lanes. Loops over a row take eight lanes at a time. */
export function widthOf(lanes: i32): i32 {
  return ((LANES - clz(lanes) + 7) / 8) * 64;
}

export function has(lanes: i32, lane: i32): bool {
  return ((lanes >>> lane) & 1) !== 0;
}

/** The lanes in which a row is above zero. */
export function whereTrue(row: usize): i32 {
  let lanes = 0;
  for (let lane = 0; lane < LANES; lane += 2) {
    lanes |= i64x2.bitmask(f64x2.gt(v128.load(row + (lane << 3)), f64x2.splat(0))) << lane;
  }
  return lanes;
}

/** The two low bits of a set, as a vector mask. */
export function pairMask(lanes: i32): v128 {
  return i64x2.ne(v128.and(i64x2.splat(lanes), i64x2(1, 2)), i64x2.splat(0));
}

/** A step that would not leave a state positive leaves this share of it. */
const BACK_OFF = 0.01;

/** Takes a share `fall` off the pair of states at `at`. */
export function reduceBy(at: usize, fall: v128): void {
  const factor = f64x2.sub(f64x2.splat(1), fall);
  const kept = v128.bitselect(factor, f64x2.splat(BACK_OFF), f64x2.gt(factor, f64x2.splat(0)));
  v128.store(at, f64x2.mul(v128.load(at), kept));
}

export function copyLanes(to: usize, from: usize, rows: i32, lanes: i32): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    if (((lanes >>> lane) & 3) === 0) continue;
    const mask = pairMask(lanes >>> lane);
    for (let at: usize = lane << 3; at < <usize>(rows * ROW); at += ROW) {
      v128.store(to + at, v128.bitselect(v128.load(from + at), v128.load(to + at), mask));
    }
  }
}
