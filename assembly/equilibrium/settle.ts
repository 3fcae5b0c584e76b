// Follows the flow to where it comes to rest, by linearly implicit Euler steps that grow until they are Newton's.
// The path is rough, but it keeps conserved totals and does not jump to a root that the flow leaves.

import { factor, solve } from "../linear/lu";
import { Reals } from "../memory";
import { Face } from "./face";
import { build, Form, imbalance, matrix, step, swaps, weights } from "./newton";
import { evaluate, f, isInfected, J, n, total } from "./system";

const MAX_STEPS = 600;

let trial = changetype<Reals>(0);
let highest = changetype<Reals>(0);

export function setUpSettling(): void {
  trial = Reals.of(n);
  highest = Reals.of(n);
}

/** False if x grows without bound or keeps moving. States that die out are left at exactly zero. */
export function settle(face: Face, x: Reals): bool {
  const limit = 1e40 * total(x);
  highest.copy(x, n);
  let h = 0.1 / fastestRate(face, x);
  let orientation = 0;
  for (let count = 0; count < MAX_STEPS && total(x) < limit; count++) {
    build(face, x, Form.Plain);
    if (imbalance < 1e-10) return true;
    const sign = factorImplicit(face, x, h);
    if (orientation === 0) orientation = sign;
    // The determinant changes sign when the step is long enough to turn growth into decay.
    const error = sign !== 0 && sign === orientation ? attempt(face, x, h) : Infinity;
    if (!(error < 0.05)) {
      h *= 0.3;
      continue;
    }
    for (let i = 0; i < n; i++) {
      x[i] = trial[i] < (isInfected(i) ? 1e-40 : 1e-20) * highest[i] ? 0 : trial[i];
      highest[i] = max(highest[i], x[i]);
    }
    h *= error < 0.005 ? 4 : 1.3;
  }
  return false;
}

function fastestRate(face: Face, x: Reals): f64 {
  evaluate(x, face.healthy);
  let fastest: f64 = 1e-12;
  for (let r = 0; r < face.size; r++) {
    const rate = abs(J[face.members[r] * (n + 1)]);
    if (isFinite(rate)) fastest = max(fastest, rate);
  }
  return fastest;
}

/** Factors J - I/h. */
function factorImplicit(face: Face, x: Reals, h: f64): i32 {
  for (let r = 0; r < face.size; r++) {
    if (!face.hasLaw[face.members[r]]) matrix[r * (face.size + 1)] -= 1 / h;
    weights[r] = 1 / (1 / weights[r] + x[face.members[r]] / h);
  }
  return factor(matrix, face.size, weights, swaps);
}

/** Steps into `trial`, and returns how far, relatively, the nonlinear terms would move it. */
function attempt(face: Face, x: Reals, h: f64): f64 {
  solve(matrix, face.size, swaps, step);
  trial.copy(x, n);
  for (let r = 0; r < face.size; r++) {
    const i = face.members[r];
    trial[i] += step[r];
    if (!(trial[i] >= -1e-13 * (isInfected(i) ? x[i] : highest[i]))) return Infinity;
    trial[i] = max(trial[i], 0);
  }
  evaluate(trial, face.healthy);
  for (let r = 0; r < face.size; r++) step[r] = face.hasLaw[face.members[r]] ? 0 : step[r] / h - f[face.members[r]];
  solve(matrix, face.size, swaps, step);
  let error: f64 = 0;
  for (let r = 0; r < face.size; r++) {
    const i = face.members[r];
    if (x[i] > 0) error = max(error, abs(step[r]) / (x[i] + trial[i]));
  }
  return error;
}
