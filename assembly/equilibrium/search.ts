// The search for endemic equilibria. Each infection that is absent from a known equilibrium, the disease-free one
// first, is let in and followed by continuation. Following the flow and Newton's method from several starts back that up.

import { Outcome } from "../abi";
import { Integers, Reals } from "../memory";
import { healthy, healthyLaws } from "./disease-free";
import { Face } from "./face";
import { count, equilibrium, forget, keep, mostInfected, whole } from "./found";
import { converge, driven, drivenSize, setFloors } from "./newton";
import { reproduce, shapeOutbreak } from "./reproduction";
import { scan } from "./scan";
import { settle } from "./settle";
import { evaluate, F, isInfected, n, smallest, total, V } from "./system";

/** Whether a curve that should lead to the equilibria was lost. */
export let doubtful = false;

/** In the place of a seed state. */
const EVERY = -1;
const NONE = -2;
/** How much infection the flow starts with. */
const TRACE = false;
const HEAVY = true;

let face = changetype<Face>(0);
let x = changetype<Reals>(0);
/** The states that new infections can enter. */
let entries = changetype<Integers>(0);
/** For each seed, the states that it spreads to. */
let reached = changetype<Integers>(0);

export function setUpSearch(entered: usize): void {
  face = new Face();
  x = Reals.of(n);
  entries = changetype<Integers>(entered);
  reached = Integers.of(n * n);
}

export function search(hasDiseaseFree: bool, invadable: bool): void {
  forget();
  doubtful = false;
  whole.findLaws(healthy);
  const strains = hasDiseaseFree ? invadeFrom(healthy) : searchWithoutBase();
  const explored = explore(0);
  if (doubtful || (invadable && mostInfected(true) < 0)) searchAround(EVERY, TRACE);
  // Strains may coexist at a high level without either being able to invade the other.
  if (strains > 1) searchAround(EVERY, HEAVY);
  explore(explored);
}

function explore(from: i32): i32 {
  for (let k = from; k < count; k++) invadeFrom(equilibrium(k));
  return count;
}

/** Makes `face` that of `base` with `seed` added. */
function open(base: Reals, seed: i32): void {
  face.begin(base, false);
  for (let i = 0; i < n; i++) if (i === seed || (seed === EVERY && entries[i])) face.has[i] = 1;
  face.spread(base);
}

function withLaws(base: Reals): void {
  if (face.size < n) face.findLaws(base);
  else face.adoptLaws(whole, base);
  setFloors(face, base);
}

/** False for a seed that no infection enters here, or whose face an earlier seed has opened. */
function opensNewFace(base: Reals, seed: i32): bool {
  for (let i = 0; i < n; i++) reached[seed * n + i] = 0;
  if (!entries[seed] || base[seed] !== 0) return false;
  open(base, seed);
  if (!face.entered[seed]) return false;
  for (let i = 0; i < n; i++) reached[seed * n + i] = face.has[i];
  for (let other = 0; other < seed; other++) if (face.has[other] && reached[other * n + seed]) return false;
  return true;
}

/** Returns the number of infections that are absent from `base` and can enter it. */
function invadeFrom(base: Reals): i32 {
  let strains = 0;
  for (let seed = 0; seed < n; seed++) {
    if (!opensNewFace(base, seed)) continue;
    strains++;
    withLaws(base);
    if (face.accumulates) continue;
    for (let i = 0; i < n; i++) driven[i] = <i32>(face.has[i] && isInfected(i) && base[i] === 0);
    x.copy(base, n);
    shapeOutbreak(x, face.entered, reproduce(base) === Outcome.Done);
    const shrink = (1e-18 * smallest(base)) / drivenSize(face, x);
    for (let i = 0; i < n; i++) if (driven[i]) x[i] *= shrink;
    if (scan(face, x, effectiveNumber(), true, smallest(base), total(base))) continue;
    // Where infection breaks a total that is conserved without it, no curve need start at the disease-free state.
    if (base === healthy && face.lawCount >= healthyLaws) doubtful = true;
    else if (base !== healthy) tryStarts(base);
  }
  return strains;
}

function effectiveNumber(): f64 {
  evaluate(x, false);
  let gained: f64 = 0;
  let lost: f64 = 0;
  for (let i = 0; i < n; i++) {
    if (!driven[i] || !face.entered[i]) continue;
    gained += F[i];
    lost += V[i];
  }
  return lost > 0 && gained > 0 ? gained / lost : 1;
}

function searchWithoutBase(): i32 {
  let strains = 1;
  searchAround(NONE, TRACE);
  for (let seed = 0; seed < n; seed++) {
    if (!opensNewFace(healthy, seed)) continue;
    strains++;
    searchAround(seed, TRACE);
  }
  return strains;
}

/** Looks on one face without a curve to follow, then follows the curve through whatever that finds. */
function searchAround(seed: i32, heavy: bool): void {
  const known = count;
  open(healthy, seed);
  if (face.size === 0 || !isInfected(face.members[0])) return;
  withLaws(healthy);
  // With several infections, the one that rules out an equilibrium may die out and leave the others.
  if (!face.accumulates || entryCount() > 1) followFlow(heavy);
  if (count === known && !heavy && !face.accumulates) {
    open(healthy, seed);
    withLaws(healthy);
    tryStarts(healthy);
  }
  for (let k = known, end = count; k < end; k++) scanThrough(equilibrium(k));
}

function entryCount(): i32 {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += face.entered[i];
  return sum;
}

function populate(base: Reals, share: f64): void {
  for (let i = 0; i < n; i++) x[i] = base[i] !== 0 || !face.has[i] ? base[i] : (share * total(base)) / face.size;
}

function followFlow(heavy: bool): void {
  populate(healthy, heavy ? 1 : (1e-4 * smallest(healthy)) / total(healthy));
  for (let i = 0; i < n && heavy; i++) if (!isInfected(i)) x[i] *= 0.1;
  if (!settle(face, x)) return;
  // What has died out leaves the face. The totals are those that the flow kept.
  face.begin(x, false);
  face.list();
  withLaws(x);
  // At the threshold itself the flow creeps towards the disease-free state, and rounding stops it short.
  if (converge(face, x, 20, true) && differsFrom(healthy)) keep(x);
}

function tryStarts(base: Reals): void {
  for (let share = 1.0; share > 1e-7; share *= 0.01) {
    populate(base, share);
    if (converge(face, x, 40, true) && isPopulated(base)) keep(x);
  }
}

function differsFrom(base: Reals): bool {
  for (let i = 0; i < n; i++) if (abs(x[i] - base[i]) > 1e-11 * (base[i] > 0 ? base[i] : smallest(base))) return true;
  return false;
}

/** Newton's method can slide towards a boundary where the equations hold only in the limit. */
function isPopulated(base: Reals): bool {
  for (let i = 0; i < n; i++) if (face.has[i] && isInfected(i) && x[i] < 1e-16 * smallest(base)) return false;
  return differsFrom(base);
}

function scanThrough(point: Reals): void {
  open(point, NONE);
  withLaws(point);
  for (let i = 0; i < n; i++) driven[i] = <i32>(isInfected(i) && point[i] > 0);
  if (drivenSize(face, point) === 0) return;
  scan(face, point, 1, true, smallest(point), total(point));
  scan(face, point, 1, false, smallest(point), total(point));
}
