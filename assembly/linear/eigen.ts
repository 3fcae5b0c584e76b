// Eigenvalues of a real matrix, in bounded time for any input.
// The matrix is first cut into its irreducible blocks: compartment models are full of repeated eigenvalues,
// which come out exact from separate blocks and only to half precision from a joint one.

import { Integers, Reals } from "../memory";
import { balance, toHessenberg } from "./hessenberg";
import { shiftedQr } from "./qr";

export let real = changetype<Reals>(0);
export let imaginary = changetype<Reals>(0);
/** The largest norm of a balanced block: rounding moves an eigenvalue by a few ulps of it. */
export let scale: f64 = 0;

let matrix = changetype<Reals>(0);
let size = 0;
let block = changetype<Reals>(0);
let visitOrder = changetype<Integers>(0);
let stack = changetype<Integers>(0);
let visited = 0;
let stacked = 0;
let found = 0;
let converged = true;

export function setUpEigenvalues(largest: i32): void {
  real = Reals.of(largest);
  imaginary = Reals.of(largest);
  block = Reals.of(largest * largest);
  visitOrder = Integers.of(largest);
  stack = Integers.of(largest);
}

/** Fills `real` and `imaginary`. False if an entry is not finite or the iteration runs out. */
export function eigenvalues(a: Reals, count: i32): bool {
  for (let k = 0; k < count * count; k++) if (!isFinite(a[k])) return false;
  matrix = a;
  size = count;
  visited = stacked = found = 0;
  scale = 0;
  converged = true;
  for (let i = 0; i < size; i++) visitOrder[i] = 0;
  for (let i = 0; i < size; i++) if (visitOrder[i] === 0) visit(i);
  return converged;
}

/** Tarjan's search for strongly connected components. Returns the earliest open index that `i` reaches. */
function visit(i: i32): i32 {
  const base = stacked;
  stack[stacked++] = i;
  visitOrder[i] = ++visited;
  let earliest = visited;
  for (let j = 0; j < size; j++) {
    if (matrix[i * size + j] !== 0) earliest = min(earliest, visitOrder[j] === 0 ? visit(j) : visitOrder[j]);
  }
  if (earliest === visitOrder[i]) closeBlock(base);
  return earliest;
}

function closeBlock(base: i32): void {
  const m = stacked - base;
  for (let r = 0; r < m; r++) {
    visitOrder[stack[base + r]] = i32.MAX_VALUE;
    for (let c = 0; c < m; c++) block[r * m + c] = matrix[stack[base + r] * size + stack[base + c]];
  }
  const norm = balance(block, m);
  toHessenberg(block, m, real.from(found));
  if (!shiftedQr(block, m, norm, real.from(found), imaginary.from(found))) converged = false;
  scale = max(scale, norm);
  found += m;
  stacked = base;
}
