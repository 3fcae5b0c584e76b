// Eigenvalues of a real matrix, in bounded time for any input.
// The matrix is first cut into its irreducible blocks: compartment models are full of repeated eigenvalues,
// which come out exact from separate blocks and only to half precision from a joint one.

import { Integers, Reals } from "../memory";
import { balance, toHessenberg } from "./hessenberg";
import { shiftedQr } from "./qr";

/** A real part nearer to zero than this share of the matrix needs a closer look. */
const CLOSE_CALL = 1e-12;

@final
@unmanaged
export class Spectrum {
  /** The caller writes the matrix here, by rows. */
  matrix: Reals;
  size: i32 = 0;
  real: Reals;
  imaginary: Reals;
  /** The largest norm of a balanced block: rounding moves an eigenvalue by a few ulps of it. */
  scale: f64 = 0;

  private block: Reals;
  private visitOrder: Integers;
  private stack: Integers;
  private visited: i32 = 0;
  private stacked: i32 = 0;
  private found: i32 = 0;
  private converged: bool = true;

  constructor(largest: i32) {
    this.matrix = Reals.of(largest * largest);
    this.real = Reals.of(largest);
    this.imaginary = Reals.of(largest);
    this.block = Reals.of(largest * largest);
    this.visitOrder = Integers.of(largest);
    this.stack = Integers.of(largest);
  }

  /** Fills `real` and `imaginary`. False if an entry is not finite or the iteration runs out. */
  compute(size: i32): bool {
    this.size = size;
    for (let k = 0; k < size * size; k++) if (!isFinite(this.matrix[k])) return false;
    this.visited = this.stacked = this.found = 0;
    this.scale = 0;
    this.converged = true;
    for (let i = 0; i < size; i++) this.visitOrder[i] = 0;
    for (let i = 0; i < size; i++) if (this.visitOrder[i] === 0) this.visit(i);
    return this.converged;
  }

  /** Computes the eigenvalues, and gives the sign of the largest real part, or 0 where that is not clear. */
  clearSign(size: i32): i32 {
    if (!this.compute(size) || !(abs(this.abscissa()) > CLOSE_CALL * this.scale)) return 0;
    return this.abscissa() > 0 ? 1 : -1;
  }

  /** The largest modulus. */
  radius(): f64 {
    let largest: f64 = 0;
    for (let k = 0; k < this.size; k++) {
      largest = max(largest, this.imaginary[k] === 0 ? abs(this.real[k]) : Math.hypot(this.real[k], this.imaginary[k]));
    }
    return largest;
  }

  /** The largest real part. */
  abscissa(): f64 {
    let largest = -Infinity;
    for (let k = 0; k < this.size; k++) largest = max(largest, this.real[k]);
    return largest;
  }

  /** Tarjan's search for strongly connected components. Returns the earliest open index that `i` reaches. */
  private visit(i: i32): i32 {
    const order = this.visitOrder;
    const row = this.matrix.from(i * this.size);
    const base = this.stacked;
    this.stack[this.stacked++] = i;
    order[i] = ++this.visited;
    let earliest = this.visited;
    for (let j = 0; j < this.size; j++) {
      if (row[j] !== 0) earliest = min(earliest, order[j] === 0 ? this.visit(j) : order[j]);
    }
    if (earliest === order[i]) this.closeBlock(base);
    return earliest;
  }

  private closeBlock(base: i32): void {
    const m = this.stacked - base;
    const members = this.stack.from(base);
    const block = this.block;
    const real = this.real.from(this.found);
    for (let r = 0; r < m; r++) {
      this.visitOrder[members[r]] = i32.MAX_VALUE;
      for (let c = 0; c < m; c++) block[r * m + c] = this.matrix[members[r] * this.size + members[c]];
    }
    const norm = balance(block, m);
    toHessenberg(block, m, real, this.imaginary.from(this.found));
    if (!shiftedQr(block, m, norm, real, this.imaginary.from(this.found))) this.converged = false;
    this.scale = max(this.scale, norm);
    this.found += m;
    this.stacked = base;
  }
}
