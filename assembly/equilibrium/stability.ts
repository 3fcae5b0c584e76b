// Linear stability within the conserved totals, whose zero eigenvalues say nothing about it.

import { Verdict } from "../abi";
import { eigenvalues, real, scale } from "../linear/eigen";
import { Reals } from "../memory";
import { Face } from "./face";
import { dF, evaluate, isInfected, J, n } from "./system";

let reduced = changetype<Reals>(0);
export let dimension = 0;
/** A real part smaller than this is zero, to rounding. */
export let noise: f64 = 0;

export function setUpStability(): void {
  reduced = Reals.of(n * n);
}

export function judge(face: Face, x: Reals): Verdict {
  evaluate(x, face.healthy);
  reduce(face);
  if (!eigenvalues(reduced, dimension)) return Verdict.Unknown;
  // A diagonal entry such as βS - γ carries the rounding of its terms, however small it is itself.
  let size = scale;
  for (let i = 0; i < n; i++) if (isInfected(i) && face.has[i]) size = max(size, abs(dF[i * n + i]));
  noise = 16 * f64.EPSILON * size;
  let largest = -Infinity;
  for (let k = 0; k < dimension; k++) largest = max(largest, real[k]);
  return largest > noise ? Verdict.Unstable : largest < -noise ? Verdict.Stable : Verdict.Neutral;
}

/** The Jacobian of the members, with each state that has a law expressed by the others. */
function reduce(face: Face): void {
  dimension = face.size - face.lawCount;
  let entry = 0;
  for (let i = 0; i < n; i++) {
    if (!face.has[i] || face.hasLaw[i]) continue;
    for (let j = 0; j < n; j++) {
      if (!face.has[j] || face.hasLaw[j]) continue;
      let value = J[i * n + j];
      for (let law = 0; law < n && face.lawCount; law++) {
        if (face.hasLaw[law] && face.laws[law * n + j] !== 0) value -= J[i * n + law] * face.laws[law * n + j];
      }
      reduced[entry++] = value;
    }
  }
}
