// One cell's equations, frozen at t = 0 and without counters: x' = f(x), which for the infected is F(x) - V(x).
// For the uninfected, F(x) is the part of f(x) that is due to the infection of the states marked as driven.

import { Role } from "../abi";
import { get, Integers, panel, putPair, Reals } from "../memory";
import { incidence, linearise, lineariseHealthy, rates } from "../model";

export let n = 0;
export let roles = changetype<Integers>(0);
/** The lane of the cell panel that is being worked on. */
export let cell: usize = 0;

/** One array, in the order f, F, V, J, dF, dV; `linearise` writes the entries that are not identically zero. */
export let f = changetype<Reals>(0);
export let F = changetype<Reals>(0);
export let V = changetype<Reals>(0);
export let J = changetype<Reals>(0);
export let dF = changetype<Reals>(0);
export let dV = changetype<Reals>(0);

let entries = 0;
let destinations = changetype<Integers>(0);
export let probe: usize = 0;
export let answer: usize = 0;
export const timeZero = panel(1);

export function setUpSystem(states: i32, stateRoles: usize, count: i32, places: usize, observables: i32): void {
  n = states;
  roles = changetype<Integers>(stateRoles);
  entries = count;
  destinations = changetype<Integers>(places);
  f = Reals.of(3 * n + 3 * n * n);
  F = f.from(n);
  V = F.from(n);
  J = V.from(n);
  dF = J.from(n * n);
  dV = dF.from(n * n);
  probe = panel(2 * n);
  answer = panel(entries + n + observables);
}

export function useCell(lane: usize): void {
  cell = lane;
}

export function isInfected(state: i32): bool {
  return (roles[state] & Role.Infected) !== 0;
}

export function moveProbe(x: Reals): void {
  for (let i = 0; i < n; i++) putPair(probe, i, x[i]);
}

/** The model reads these marks as a second set of states. */
export function markDriven(driven: Integers): void {
  for (let i = 0; i < n; i++) putPair(probe, n + i, driven[i]);
}

/** With `healthy`, the infected are taken out of the formulas, so that an empty population gives no 0/0. */
export function evaluate(x: Reals, healthy: bool): void {
  moveProbe(x);
  if (healthy) lineariseHealthy(probe, answer, timeZero, cell, 16);
  else linearise(probe, answer, timeZero, cell, 16);
  const out = f;
  for (let k = 0; k < entries; k++) out[destinations[k]] = get(answer, k);
}

/** Fills f, and F of the infected. */
export function evaluateRates(x: Reals): void {
  moveProbe(x);
  rates(probe, answer, timeZero, cell, 16);
  for (let i = 0; i < n; i++) f[i] = get(answer, i);
  incidence(probe, answer, timeZero, cell, 16);
  for (let i = 0; i < n; i++) F[i] = get(answer, i);
}

export function total(x: Reals): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < n; i++) sum += abs(x[i]);
  return sum > 0 ? sum : 1;
}

export function smallest(x: Reals): f64 {
  let least = Infinity;
  for (let i = 0; i < n; i++) if (x[i] > 0 && x[i] < least) least = x[i];
  return least < Infinity ? least : 1;
}
