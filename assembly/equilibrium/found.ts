// The endemic equilibria of the present cell, as the search finds them.

import { Verdict } from "../abi";
import { Integers, Reals } from "../memory";
import { Face } from "./face";
import { tidy } from "./newton";
import { judge } from "./stability";
import { isInfected, n } from "./system";

const CAPACITY = 128;

export let count = 0;
export let overflowed = false;
export const verdicts = Integers.of(CAPACITY + 1);
/** All states, occupied or not: an equilibrium is stable only if no absent strain can invade it. */
export let whole = changetype<Face>(0);
let states = changetype<Reals>(0);

export function setUpFound(): void {
  states = Reals.of((CAPACITY + 1) * n);
  whole = new Face();
  for (let i = 0; i < n; i++) whole.has[i] = 1;
  whole.list();
}

export function forget(): void {
  count = 0;
  overflowed = false;
}

export function equilibrium(index: i32): Reals {
  return states.from(index * n);
}

function infectedTotal(x: Reals): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < n; i++) if (isInfected(i)) sum += x[i];
  return sum;
}

function isSame(a: Reals, b: Reals): bool {
  for (let i = 0; i < n; i++) if (isInfected(i) && abs(a[i] - b[i]) > 1e-7 * max(a[i], b[i])) return false;
  for (let i = 0; i < n; i++) if (abs(a[i] - b[i]) > 1e-3 * max(a[i], b[i]) && min(a[i], b[i]) > 0) return false;
  return true;
}

/** Keeps a root if it is new, has infection and is not negative. */
export function keep(x: Reals): void {
  if (!tidy(x) || !(infectedTotal(x) > 0)) return;
  for (let k = 0; k < count; k++) if (isSame(equilibrium(k), x)) return;
  const verdict = judge(whole, x);
  // The spare place is for a stable one, which decides the metrics.
  if (count >= CAPACITY) overflowed = true;
  if (count > CAPACITY || (count === CAPACITY && verdict !== Verdict.Stable)) return;
  equilibrium(count).copy(x, n);
  verdicts[count++] = verdict;
}

/** The most infected equilibrium, or the most infected stable one; -1 if there is none. */
export function mostInfected(stableOnly: bool): i32 {
  let best = -1;
  for (let k = 0; k < count; k++) {
    if (stableOnly && verdicts[k] !== Verdict.Stable) continue;
    if (best < 0 || infectedTotal(equilibrium(k)) > infectedTotal(equilibrium(best))) best = k;
  }
  return best;
}
