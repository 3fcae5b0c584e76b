// Sparse LU for a whole block at once. The host gives the order of the pivots and the pattern with its fill.
// There is no pivoting, so all lanes do the same work. Each caller says why its matrix needs none.

import { ROW } from "../abi";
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
const least = panel(1);
/** Bytes of eight lanes. The factors of each eight lie together, so that a small matrix stays in the first-level cache. */
export const EIGHT: usize = 64;

// A class, since AssemblyScript's @inline is valid TypeScript on methods only.
export class Eight {
  /** target -= a * b. */
  @inline
  static subtractProduct(target: usize, a: usize, b: usize): void {
    v128.store(target, f64x2.sub(v128.load(target, 0), f64x2.mul(v128.load(a, 0), v128.load(b, 0))), 0);
    v128.store(target, f64x2.sub(v128.load(target, 16), f64x2.mul(v128.load(a, 16), v128.load(b, 16))), 16);
    v128.store(target, f64x2.sub(v128.load(target, 32), f64x2.mul(v128.load(a, 32), v128.load(b, 32))), 32);
    v128.store(target, f64x2.sub(v128.load(target, 48), f64x2.mul(v128.load(a, 48), v128.load(b, 48))), 48);
  }

  @inline
  static multiply(target: usize, factor: usize): void {
    v128.store(target, f64x2.mul(v128.load(target, 0), v128.load(factor, 0)), 0);
    v128.store(target, f64x2.mul(v128.load(target, 16), v128.load(factor, 16)), 16);
    v128.store(target, f64x2.mul(v128.load(target, 32), v128.load(factor, 32)), 32);
    v128.store(target, f64x2.mul(v128.load(target, 48), v128.load(factor, 48)), 48);
  }

  /** target -= the sum of `count` values, `stride` apart, each times the row of x that `columns` names. */
  @inline
  static subtractDot(target: usize, values: usize, stride: usize, columns: Integers, count: i32, x: usize): void {
    let s0 = v128.load(target, 0);
    let s1 = v128.load(target, 16);
    let s2 = v128.load(target, 32);
    let s3 = v128.load(target, 48);
    for (let k = 0; k < count; k++, values += stride) {
      const b = x + columns[k] * ROW;
      s0 = f64x2.sub(s0, f64x2.mul(v128.load(values, 0), v128.load(b, 0)));
      s1 = f64x2.sub(s1, f64x2.mul(v128.load(values, 16), v128.load(b, 16)));
      s2 = f64x2.sub(s2, f64x2.mul(v128.load(values, 32), v128.load(b, 32)));
      s3 = f64x2.sub(s3, f64x2.mul(v128.load(values, 48), v128.load(b, 48)));
    }
    v128.store(target, s0, 0);
    v128.store(target, s1, 16);
    v128.store(target, s2, 32);
    v128.store(target, s3, 48);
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
  /** Of the factors of eight lanes. */
  private bytes: usize;
  /** For each column: the address of its entry in the row being eliminated, and its place in the order. */
  private slots: Integers;
  private places: Integers;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
    this.factors = panel(pattern.starts[pattern.size]);
    this.bytes = pattern.starts[pattern.size] * EIGHT;
    this.slots = Integers.of(pattern.size);
    this.places = Integers.of(pattern.size);
    for (let k = 0; k < pattern.size; k++) this.places[pattern.order[k]] = k;
  }

  /** Of the lanes `at` bytes into a row. */
  entry(index: i32, at: usize): usize {
    return this.factors + (at / EIGHT) * this.bytes + index * EIGHT + (at % EIGHT);
  }

  /** With `finite`, an infinite slope, as of a square root at zero, counts as none. */
  load(values: usize, finite: bool): void {
    const sources = this.pattern.sources;
    const all = i64x2.splat(finite ? 0 : -1);
    for (let at: usize = 0; at < this.width; at += EIGHT) {
      for (let index = 0, to = this.entry(0, at), end = to + this.bytes; to < end; index++, to += EIGHT) {
        const from = (sources[index] < 0 ? zeros : values + sources[index] * ROW) + at;
        v128.store(to, negated(v128.load(from, 0), all), 0);
        v128.store(to, negated(v128.load(from, 16), all), 16);
        v128.store(to, negated(v128.load(from, 32), all), 32);
        v128.store(to, negated(v128.load(from, 48), all), 48);
      }
    }
  }

  /** Before `factor`: the lanes in which the first `rows` have nothing positive off the diagonal. */
  compartmentalLanes(rows: i32): i32 {
    const pattern = this.pattern;
    let lanes = 0;
    for (let at: usize = 0; at < this.width; at += 16) {
      const first = this.entry(0, at);
      let holds = i64x2.splat(-1);
      for (let k = 0; k < rows; k++) {
        for (
          let index = pattern.starts[k], end = pattern.starts[k + 1], own = pattern.diagonals[k];
          index < end;
          index++
        )
          if (index !== own) holds = v128.and(holds, f64x2.le(v128.load(first + index * EIGHT), f64x2.splat(0)));
      }
      lanes |= i64x2.bitmask(holds) << (<i32>(at >> 3));
    }
    return lanes;
  }

  /** Leaves the reciprocals of the pivots on the diagonal. Returns the lanes in which each is above `share` of its first entry. */
  factor(share: f64): i32 {
    let lanes = 0;
    for (let at: usize = 0; at < this.width; at += EIGHT)
      lanes |= this.factorEight(this.entry(0, at), share) << (<i32>(at >> 3));
    return lanes;
  }

  private factorEight(a: usize, share: f64): i32 {
    const starts = this.pattern.starts;
    const diagonals = this.pattern.diagonals;
    const columns = this.pattern.columns;
    const slots = this.slots;
    let positive = 0xff;
    for (let i = 0; i < this.pattern.size; i++) {
      const pivot = a + diagonals[i] * EIGHT;
      for (let at: usize = 0; at < EIGHT; at += 16)
        v128.store(least + at, f64x2.mul(f64x2.splat(share), f64x2.abs(v128.load(pivot + at))));
      for (let index = starts[i], end = starts[i + 1]; index < end; index++)
        slots[columns[index]] = <i32>a + index * EIGHT;
      for (let index = starts[i], end = diagonals[i]; index < end; index++) {
        const k = this.places[columns[index]];
        const multiplier = a + index * EIGHT;
        Eight.multiply(multiplier, a + diagonals[k] * EIGHT);
        for (let upper = diagonals[k] + 1, last = starts[k + 1]; upper < last; upper++)
          Eight.subtractProduct(slots[columns[upper]], multiplier, a + upper * EIGHT);
      }
      for (let at: usize = 0; at < EIGHT; at += 16) {
        const value = v128.load(pivot + at);
        positive &= ~((3 ^ i64x2.bitmask(f64x2.gt(value, v128.load(least + at)))) << (<i32>(at >> 3)));
        v128.store(pivot + at, f64x2.div(f64x2.splat(1), value));
      }
    }
    return positive;
  }

  solve(side: usize): void {
    const size = this.pattern.size;
    const order = this.pattern.order;
    const starts = this.pattern.starts;
    const diagonals = this.pattern.diagonals;
    const columns = this.pattern.columns;
    for (let at: usize = 0; at < this.width; at += EIGHT) {
      const a = this.entry(0, at);
      const b = side + at;
      for (let i = 0; i < size; i++) {
        const first = starts[i];
        if (first < diagonals[i])
          Eight.subtractDot(b + order[i] * ROW, a + first * EIGHT, EIGHT, columns.from(first), diagonals[i] - first, b);
      }
      for (let i = size - 1; i >= 0; i--) {
        const first = diagonals[i] + 1;
        const target = b + order[i] * ROW;
        if (first < starts[i + 1])
          Eight.subtractDot(target, a + first * EIGHT, EIGHT, columns.from(first), starts[i + 1] - first, b);
        Eight.multiply(target, a + diagonals[i] * EIGHT);
      }
    }
  }
}

/** Zero for what is not finite, but in the lanes of `all`. */
function negated(value: v128, all: v128): v128 {
  const kept = v128.or(all, f64x2.lt(f64x2.abs(value), f64x2.splat(Infinity)));
  return f64x2.sub(f64x2.splat(0), v128.and(value, kept));
}
