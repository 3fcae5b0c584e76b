// Newton's method on a face. Every measure is relative to each state's own size, so units do not matter.

import { factor, solve } from "../linear/lu";
import { Integers, Reals } from "../memory";
import { Face } from "./face";
import { dF, dV, evaluate, F, f, isInfected, J, n, V } from "./system";

/** The linear system of a step, over the face's members and perhaps one more unknown. */
export let matrix = changetype<Reals>(0);
export let step = changetype<Reals>(0);
export let weights = changetype<Reals>(0);
export let swaps = changetype<Integers>(0);
/** Changes far below this size of a state are rounding. */
export let floors = changetype<Reals>(0);
/** The largest residual of the last system built, relative to the terms of its equation. */
export let imbalance: f64 = 0;

/** Which states the size of infection counts and whose new infections are scaled, in `correct`. */
export let driven = changetype<Integers>(0);
/** The effective reproduction number of the driven states. */
export let rho: f64 = 1;

export function setUpNewton(): void {
  matrix = Reals.of((n + 1) * (n + 1));
  step = Reals.of(n + 1);
  weights = Reals.of(n + 1);
  swaps = Integers.of(n + 1);
  floors = Reals.of(n);
  driven = Integers.of(n);
}

export function setFloors(face: Face, x: Reals): void {
  for (let i = 0; i < n; i++) floors[i] = isInfected(i) ? 0 : 1e-4 * abs(x[i]);
  for (let law = 0; law < n && face.lawCount; law++) {
    for (let i = 0; i < n && face.hasLaw[law]; i++) {
      const weight = face.laws[law * n + i];
      if (weight !== 0 && !isInfected(i)) floors[i] = max(floors[i], 1e-4 * abs(face.totals[law] / weight));
    }
  }
}

export enum Form {
  /** f = 0. */
  Plain,
  /** Each infected equation is divided by its state, which removes the roots where that state is empty. */
  PerCapita,
  /** As `PerCapita`, but with transmission to the driven states divided by ρ, which is one more unknown. */
  Driven,
}

/** Builds the rows of the members in `matrix` and the negated residuals in `step`. */
export function build(face: Face, x: Reals, form: Form): void {
  const m = face.size;
  const members = face.members;
  const wide = form === Form.Driven ? m + 1 : m;
  evaluate(x, face.healthy);
  imbalance = 0;
  for (let r = 0; r < m; r++) {
    const i = members[r];
    const row = matrix.from(r * wide);
    const isDriven = form === Form.Driven && driven[i] !== 0;
    const scaled = isDriven && face.entered[i] !== 0 && !face.hasLaw[i];
    const drained = form === Form.Driven && !isInfected(i) && !face.hasLaw[i];
    // Both ends of a flow are scaled alike, so that the sum of the equations stays linear and every step keeps it:
    // F/ρ - V where infection enters, and f + (1/ρ - 1) F where it comes from.
    const source = face.hasLaw[i] ? face.laws.from(i * n) : scaled ? dV.from(i * n) : J.from(i * n);
    const sign: f64 = scaled ? -1 : 1;
    const weight = scaled ? 1 / rho : drained ? 1 / rho - 1 : 0;
    let residual = face.hasLaw[i] ? face.lawSum(i, x) - face.totals[i] : scaled ? -V[i] : f[i];
    if (weight !== 0) residual += weight * F[i];
    let terms = abs(residual) + (scaled ? abs(V[i]) : 0);
    for (let c = 0; c < m; c++) {
      const j = members[c];
      const entry = weight === 0 ? source[j] : sign * source[j] + weight * dF[i * n + j];
      row[c] = entry;
      terms += abs(entry * x[j]);
    }
    if (form === Form.Driven) row[m] = scaled || drained ? -F[i] / (rho * rho) : 0;
    if (form !== Form.Plain && isInfected(i) && !isDriven && !face.hasLaw[i]) row[r] -= residual / x[i];
    step[r] = -residual;
    weights[r] = 1 / (terms + (isInfected(i) && !scaled ? abs(F[i]) : 0) + 1e-290);
    imbalance = max(imbalance, abs(residual) * weights[r]);
  }
}

/** Takes the step and returns its relative size. Infected states stay positive, and with `cautious` all do. */
function move(face: Face, x: Reals, form: Form, cautious: bool): f64 {
  let largest: f64 = 0;
  for (let r = 0; r < face.size; r++) {
    const i = face.members[r];
    const old = x[i];
    let value = old + step[r];
    largest = max(largest, abs(step[r]) / (max(abs(old), abs(value)) + floors[i] + 1e-290));
    if (!isInfected(i)) {
      if (abs(value) < 1e-14 * abs(old)) value = 0;
      else if (cautious && old > 0 && value < -1e-9 * old) value = 0.1 * old;
    } else if (form === Form.Driven) {
      if (driven[i] && !(value > 0)) value = 1e-3 * old;
    } else if (old > 0) value = value < 0.5 * old ? (0.25 * old * old) / -step[r] : min(value, 100 * old);
    x[i] = value;
  }
  return largest;
}

/** Moves x to a root, to rounding. */
export function converge(face: Face, x: Reals, rounds: i32, cautious: bool): bool {
  for (let round = 0; round < rounds; round++) {
    build(face, x, Form.PerCapita);
    if (!factor(matrix, face.size, weights, swaps)) return imbalance < 1e-15;
    solve(matrix, face.size, swaps, step);
    const size = move(face, x, Form.PerCapita, cautious);
    if (!isFinite(size)) return false;
    // Near a threshold the root is ill-conditioned, and the steps level off while the residual is already rounding.
    if (size < 1e-10 || (imbalance < 1e-15 && size < 1e-2)) return true;
  }
  return false;
}

/** Moves x and ρ, from `guess`, to where s ρ^power is `target`: s is the sum of the driven states that infection enters. */
export function correct(face: Face, x: Reals, guess: f64, target: f64, power: i32, rounds: i32): bool {
  const m = face.size;
  const last = matrix.from(m * (m + 1));
  rho = guess;
  for (let round = 0; round < rounds; round++) {
    build(face, x, Form.Driven);
    for (let c = 0; c < m; c++) last[c] = driven[face.members[c]] && face.entered[face.members[c]] ? 1 : 0;
    const size = power === 0 ? target : power > 0 ? target / rho : target * rho;
    last[m] = (power * size) / rho;
    step[m] = size - drivenSize(face, x);
    weights[m] = 1 / size;
    if (!factor(matrix, m + 1, weights, swaps)) return false;
    solve(matrix, m + 1, swaps, step);
    const moved = max(move(face, x, Form.Driven, false), abs(step[m]) / rho);
    rho = max(rho + step[m], 0.05 * rho);
    if (!isFinite(moved)) return false;
    // The error left is about the square of the step, and need only be small beside ρ's distance from 1.
    if (moved < min(0.003, 0.03 * sqrt(abs(rho - 1)) + 1e-8)) return true;
  }
  return false;
}

export function drivenSize(face: Face, x: Reals): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < n; i++) if (driven[i] && face.entered[i]) sum += x[i];
  return sum;
}

/** After `correct`: d x / d log(target) into `out`. Returns d ρ / d log(target). */
export function tangent(face: Face, size: f64, out: Reals): f64 {
  step.clear(face.size);
  step[face.size] = size;
  solve(matrix, face.size + 1, swaps, step);
  for (let r = 0; r < face.size; r++) out[face.members[r]] = step[r];
  return step[face.size];
}

/** Rounds to zero the uninfected states that are zero but for rounding. False if a state is truly negative. */
export function tidy(x: Reals): bool {
  let admissible = true;
  for (let i = 0; i < n; i++) {
    if (abs(x[i]) <= 4e-12 * floors[i] || (x[i] < 0 && x[i] >= -1e-8 * floors[i])) x[i] = 0;
    if (!(x[i] >= 0)) admissible = false;
  }
  return admissible;
}
