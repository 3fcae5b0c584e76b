// Sparse LU for a whole block at once. The host gives the pattern by rows, with its fill.
// There is no pivoting, so all lanes do the same work: I/(γh) - J is diagonally dominant for a small enough step,
// and a step spoilt by a small pivot fails the error test.

import { ROW } from "../abi";
import { Integers, panel } from "../memory";
import { Block } from "./block";
import { System } from "./system";

let rowStart = changetype<Integers>(0);
let columns = changetype<Integers>(0);
let diagonal = changetype<Integers>(0);
/** For each column, the entry of the row being eliminated. */
let slots = changetype<Integers>(0);

export function setUpSparse(starts: usize, indices: usize): i32 {
  rowStart = changetype<Integers>(starts);
  columns = changetype<Integers>(indices);
  diagonal = Integers.of(System.n);
  slots = Integers.of(System.n);
  for (let i = 0; i < System.n; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) if (columns[entry] === i) diagonal[i] = entry;
  }
  return rowStart[System.n];
}

function subtractProduct(target: usize, a: usize, b: usize): void {
  for (let at: usize = 0; at < <usize>Block.width; at += 32) {
    const low = f64x2.mul(v128.load(a + at), v128.load(b + at));
    const high = f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16));
    v128.store(target + at, f64x2.sub(v128.load(target + at), low));
    v128.store(target + at, f64x2.sub(v128.load(target + at, 16), high), 16);
  }
}

function multiply(target: usize, factor: usize): void {
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    v128.store(target + at, f64x2.mul(v128.load(target + at), v128.load(factor + at)));
  }
}

const zeros = panel(1);

/** Turns J into the factors of shift*I - J, with the reciprocals of the pivots on the diagonal. */
export function factorShifted(matrix: usize, shift: usize): void {
  for (let i = 0; i < System.n; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      slots[columns[entry]] = entry;
      negateFinite(matrix + entry * ROW, entry === diagonal[i] ? shift : zeros);
    }
    for (let entry = rowStart[i]; entry < diagonal[i]; entry++) {
      const k = columns[entry];
      multiply(matrix + entry * ROW, matrix + diagonal[k] * ROW);
      for (let upper = diagonal[k] + 1; upper < rowStart[k + 1]; upper++) {
        subtractProduct(matrix + slots[columns[upper]] * ROW, matrix + entry * ROW, matrix + upper * ROW);
      }
    }
    const pivot = matrix + diagonal[i] * ROW;
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      v128.store(pivot + at, f64x2.div(f64x2.splat(1), v128.load(pivot + at)));
    }
  }
}

/** row = base - row. An infinite slope, as of a square root at zero, counts as none. */
function negateFinite(row: usize, base: usize): void {
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    const entry = v128.load(row + at);
    const finite = f64x2.lt(f64x2.abs(entry), f64x2.splat(Infinity));
    v128.store(row + at, f64x2.sub(v128.load(base + at), v128.and(entry, finite)));
  }
}

export function solve(factors: usize, b: usize): void {
  for (let i = 0; i < System.n; i++) {
    for (let entry = rowStart[i]; entry < diagonal[i]; entry++) {
      subtractProduct(b + i * ROW, factors + entry * ROW, b + columns[entry] * ROW);
    }
  }
  for (let i = System.n - 1; i >= 0; i--) {
    for (let entry = diagonal[i] + 1; entry < rowStart[i + 1]; entry++) {
      subtractProduct(b + i * ROW, factors + entry * ROW, b + columns[entry] * ROW);
    }
    multiply(b + i * ROW, factors + diagonal[i] * ROW);
  }
}
