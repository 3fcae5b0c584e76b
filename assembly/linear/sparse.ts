// Sparse LU for a whole block at once. The host gives the order of the pivots and the pattern with its fill.
// There is no pivoting, so all lanes do the same work. Each caller says why its matrix needs none.

import { ROW } from "../abi";
import { whereTrue } from "../lanes";
import { Integers, panel } from "../memory";

/** The host writes this record field by field. Rows are listed in the order of elimination, and so are the entries of each. */
@final
@unmanaged
export class Pattern {
  size: i32;
  /** For each row in that order: which it is, its first entry, and its entry on the diagonal. */
  order: Integers;
  starts: Integers;
  diagonals: Integers;
  /** For each entry: its column, and the row of the caller's panel that holds its value, or -1. */
  columns: Integers;
  sources: Integers;
}

const zeros = panel(1);
const margin = panel(1);

/** target -= a * b, over `width` bytes of each row. */
export function subtractProduct(target: usize, a: usize, b: usize, width: usize): void {
  for (let at: usize = 0; at < width; at += 32) {
    const low = f64x2.mul(v128.load(a + at), v128.load(b + at));
    const high = f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16));
    v128.store(target + at, f64x2.sub(v128.load(target + at), low));
    v128.store(target + at, f64x2.sub(v128.load(target + at, 16), high), 16);
  }
}

export function multiply(target: usize, factor: usize, width: usize): void {
  for (let at: usize = 0; at < width; at += 16)
    v128.store(target + at, f64x2.mul(v128.load(target + at), v128.load(factor + at)));
}

/** target -= the sum of `count` rows from `values` on, each times the row of x that `columns` names. */
export function subtractDot(target: usize, values: usize, columns: Integers, count: i32, x: usize, width: usize): void {
  for (let at: usize = 0; at < width && count; at += 64) {
    let s0 = v128.load(target + at);
    let s1 = v128.load(target + at, 16);
    let s2 = v128.load(target + at, 32);
    let s3 = v128.load(target + at, 48);
    for (let k = 0, a = values + at; k < count; k++, a += ROW) {
      const b = x + columns[k] * ROW + at;
      s0 = f64x2.sub(s0, f64x2.mul(v128.load(a), v128.load(b)));
      s1 = f64x2.sub(s1, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
      s2 = f64x2.sub(s2, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
      s3 = f64x2.sub(s3, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
    }
    v128.store(target + at, s0);
    v128.store(target + at, s1, 16);
    v128.store(target + at, s2, 32);
    v128.store(target + at, s3, 48);
  }
}

export function fillRows(first: usize, count: i32, value: f64, width: usize): void {
  for (let row = first; row < first + count * ROW; row += ROW)
    for (let at: usize = 0; at < width; at += 16) v128.store(row + at, f64x2.splat(value));
}

/** The factors of -A, where the caller's panel holds the entries of A. */
@final
@unmanaged
export class SparseLu {
  pattern: Pattern;
  /** The bytes of each row that are in use: a multiple of 64. */
  width: usize = ROW;

  private factors: usize;
  /** For each column: its entry in the row being eliminated, and its place in the order. */
  private slots: Integers;
  private places: Integers;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
    this.factors = panel(pattern.starts[pattern.size]);
    this.slots = Integers.of(pattern.size);
    this.places = Integers.of(pattern.size);
    for (let k = 0; k < pattern.size; k++) this.places[pattern.order[k]] = k;
  }

  entry(index: i32): usize {
    return this.factors + index * ROW;
  }

  /** Of the row at this place in the order. After `factor` it holds the reciprocal of the pivot. */
  diagonal(place: i32): usize {
    return this.entry(this.pattern.diagonals[place]);
  }

  /** With `finite`, an infinite slope, as of a square root at zero, counts as none. */
  load(values: usize, finite: bool): void {
    const pattern = this.pattern;
    const all = i64x2.splat(finite ? 0 : -1);
    for (let index = 0, end = pattern.starts[pattern.size]; index < end; index++) {
      const from = pattern.sources[index] < 0 ? zeros : values + pattern.sources[index] * ROW;
      const to = this.entry(index);
      for (let at: usize = 0; at < this.width; at += 16) {
        const value = v128.load(from + at);
        const kept = v128.or(all, f64x2.lt(f64x2.abs(value), f64x2.splat(Infinity)));
        v128.store(to + at, f64x2.sub(f64x2.splat(0), v128.and(value, kept)));
      }
    }
  }

  /** Before `factor`: the lanes in which the first `rows` have nothing positive off the diagonal. */
  compartmentalLanes(rows: i32): i32 {
    const pattern = this.pattern;
    let lanes = 0;
    for (let at: usize = 0; at < this.width; at += 16) {
      let holds = i64x2.splat(-1);
      for (let k = 0; k < rows; k++) {
        for (let index = pattern.starts[k]; index < pattern.starts[k + 1]; index++)
          if (index !== pattern.diagonals[k])
            holds = v128.and(holds, f64x2.le(v128.load(this.entry(index) + at), f64x2.splat(0)));
      }
      lanes |= i64x2.bitmask(holds) << (<i32>(at >> 3));
    }
    return lanes;
  }

  /** Returns the lanes in which each pivot is above `share` of the entry that it came from, and so positive. */
  factor(share: f64): i32 {
    const pattern = this.pattern;
    const columns = pattern.columns;
    const slots = this.slots;
    const width = this.width;
    let positive = -1;
    for (let i = 0; i < pattern.size; i++) {
      const pivot = this.diagonal(i);
      if (share > 0) memory.copy(margin, pivot, width);
      for (let index = pattern.starts[i]; index < pattern.starts[i + 1]; index++) slots[columns[index]] = index;
      for (let index = pattern.starts[i]; index < pattern.diagonals[i]; index++) {
        const k = this.places[columns[index]];
        multiply(this.entry(index), this.diagonal(k), width);
        for (let upper = pattern.diagonals[k] + 1; upper < pattern.starts[k + 1]; upper++)
          subtractProduct(this.entry(slots[columns[upper]]), this.entry(index), this.entry(upper), width);
      }
      for (let at: usize = 0; at < width; at += 16) {
        const value = v128.load(pivot + at);
        if (share > 0)
          v128.store(margin + at, f64x2.sub(value, f64x2.mul(f64x2.splat(share), f64x2.abs(v128.load(margin + at)))));
        v128.store(pivot + at, f64x2.div(f64x2.splat(1), value));
      }
      if (share > 0) positive &= whereTrue(margin);
    }
    return positive;
  }

  solve(b: usize): void {
    const pattern = this.pattern;
    const width = this.width;
    for (let i = 0; i < pattern.size; i++) {
      const first = pattern.starts[i];
      subtractDot(
        b + pattern.order[i] * ROW,
        this.entry(first),
        pattern.columns.from(first),
        pattern.diagonals[i] - first,
        b,
        width,
      );
    }
    for (let i = pattern.size - 1; i >= 0; i--) {
      const first = pattern.diagonals[i] + 1;
      const target = b + pattern.order[i] * ROW;
      subtractDot(target, this.entry(first), pattern.columns.from(first), pattern.starts[i + 1] - first, b, width);
      multiply(target, this.diagonal(i), width);
    }
  }
}
