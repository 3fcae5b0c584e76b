// The next-generation matrix F V⁻¹ (van den Driessche and Watmough 2002), over the infected states marked `driven`.

import { Outcome } from "../abi";
import { eigenvalues, imaginary, real } from "../linear/eigen";
import { factorPositive, solve } from "../linear/lu";
import { Integers, Reals } from "../memory";
import { driven, matrix, step, swaps, weights } from "./newton";
import { dF, dV, evaluate, isInfected, J, n } from "./system";

export let radius: f64 = 0;

let states = changetype<Integers>(0);
let count = 0;
/** Positions in `states` of the rows of F that are not zero. The other rows only add zero eigenvalues. */
let entries = changetype<Integers>(0);
let generation = changetype<Reals>(0);

export function setUpReproduction(): void {
  states = Integers.of(n);
  entries = Integers.of(n);
  generation = Reals.of(n * n);
}

/** Sets `radius` to the spectral radius at x, where the driven states are empty. */
export function reproduce(x: Reals): Outcome {
  evaluate(x, false);
  count = 0;
  for (let i = 0; i < n; i++) if (driven[i]) states[count++] = i;
  let kinds = 0;
  for (let r = 0; r < count; r++) {
    let sum: f64 = 0;
    for (let c = 0; c < count; c++) {
      sum += abs(dF[states[r] * n + states[c]]);
      if (!isFinite(sum + dV[states[r] * n + states[c]])) return Outcome.NoDerivative;
    }
    if (sum > 0) entries[kinds++] = r;
  }
  if (!factorRemoval(0)) return Outcome.NobodyLeaves;
  for (let b = 0; b < kinds; b++) {
    step.clear(count);
    step[entries[b]] = 1;
    solve(matrix, count, swaps, step);
    for (let a = 0; a < kinds; a++) {
      let sum: f64 = 0;
      for (let c = 0; c < count; c++) sum += dF[states[entries[a]] * n + states[c]] * step[c];
      generation[a * kinds + b] = sum;
    }
  }
  if (!eigenvalues(generation, kinds)) return Outcome.NoDerivative;
  radius = 0;
  for (let k = 0; k < kinds; k++)
    radius = max(radius, imaginary[k] === 0 ? abs(real[k]) : Math.hypot(real[k], imaginary[k]));
  return Outcome.Done;
}

/** Factors V - share F. */
function factorRemoval(share: f64): bool {
  for (let r = 0; r < count; r++) {
    for (let c = 0; c < count; c++) {
      const entry = states[r] * n + states[c];
      matrix[r * count + c] = dV[entry] - share * dF[entry];
    }
  }
  return factorPositive(matrix, count, weights, swaps);
}

/** After `reproduce` at the disease-free state: whether an uninfected state drives the infected, against the method's premise. */
export function isFedByUninfected(): bool {
  for (let r = 0; r < count; r++) {
    for (let j = 0; j < n; j++) if (!isInfected(j) && abs(J[states[r] * n + j]) > 0) return true;
  }
  return false;
}

/** After `reproduce`: gives the driven states of x the proportions of a small outbreak, by inverse iteration. */
export function shapeOutbreak(x: Reals, entered: Integers, known: bool): void {
  const shaped = known && factorRemoval(radius > 0 ? 1 / (radius * (1 + 1e-7)) : 0);
  for (let r = 0; r < count; r++) step[r] = shaped && !entered[states[r]] ? 0 : 1;
  if (shaped) solve(matrix, count, swaps, step);
  for (let r = 0; r < count; r++) x[states[r]] = step[r] > 0 ? step[r] : 1e-9;
}
