// Continuation in the size s of the infection. Holding s fixed and dividing new infections by an unknown ρ gives a
// curve of states along which ρ(s) is the effective reproduction number; equilibria are where it crosses 1.
// That finds the unstable ones too, and can neither fall to the disease-free root nor to a negative one.

import { THRESHOLD_ROUNDING } from "../abi";
import { Reals } from "../memory";
import { Face } from "./face";
import { keep } from "./found";
import { converge, correct, driven, drivenSize, floors, rho, tangent } from "./newton";
import { n } from "./system";

const MAX_POINTS = 500;
/** Steps this short are taken whatever the predictor says, as at a kink. */
const SHORT = 1.2;
const SHORTEST = 1 + 1e-8;

@final
@unmanaged
class Point {
  x: Reals = Reals.of(n);
  /** Derivatives are with respect to log s. */
  dx: Reals = Reals.of(n);
  size: f64 = 0;
  rho: f64 = 0;
  slope: f64 = 0;
}

let here = changetype<Point>(0);
let there = changetype<Point>(0);
let guess = changetype<Reals>(0);

export function setUpScan(): void {
  here = new Point();
  there = new Point();
  guess = Reals.of(n);
}

/**
 * Follows the curve up or down from near `start`, keeping each equilibrium on it. `small` and `large` are the
 * sizes of the smallest compartment and of the population. False if it lost the curve before its end.
 */
export function scan(face: Face, start: Reals, startRho: f64, upward: bool, small: f64, large: f64): bool {
  here.x.copy(start, n);
  if (!reach(face, here, startRho, drivenSize(face, start), 40)) return false;
  let side = sideOf(here.rho);
  let ratio: f64 = Infinity;
  for (let count = 0; count < MAX_POINTS; count++) {
    if (isEnd(upward, small, large)) return true;
    ratio = min(ratio, !upward ? 10 : here.size < 1e-11 * small ? 1e4 : here.size < 1e-5 * small ? 100 : 10);
    const taken = advance(face, upward ? ratio : 1 / ratio);
    const crosses = taken && sideOf(there.rho) * side < 0;
    if (!taken || (crosses ? !keepRoot(face, ratio) : ratio > SHORTEST && mayTouch(ratio))) {
      if (ratio <= SHORTEST) return false;
      ratio = sqrt(ratio);
      continue;
    }
    if (sideOf(there.rho) !== 0) side = sideOf(there.rho);
    const old = here;
    here = there;
    there = old;
    ratio *= ratio;
  }
  return false;
}

function sideOf(value: f64): i32 {
  return value > 1 + THRESHOLD_ROUNDING ? 1 : value < 1 - THRESHOLD_ROUNDING ? -1 : 0;
}

function isEnd(upward: bool, small: f64, large: f64): bool {
  for (let i = 0; i < n; i++) if (here.x[i] < -1e-6 * floors[i] && here.dx[i] < 0 === upward) return true;
  if (!upward) return here.size < 1e-18 * small || here.rho > 1e3;
  // The infected can outnumber the population that they came from, so a curve heading for 1 is followed further.
  const approaching = (here.rho - 1) * here.slope < 0 && abs(here.slope) > 1e-6 * abs(here.rho - 1);
  return here.size > (approaching ? 1e12 : 10) * large;
}

function reach(face: Face, point: Point, rhoGuess: f64, size: f64, rounds: i32): bool {
  if (!correct(face, point.x, rhoGuess, size, rounds)) return false;
  point.size = size;
  point.rho = rho;
  point.dx.clear(n);
  point.slope = tangent(face, size, point.dx);
  return true;
}

/** Exact for a + b s and for 1/(a + b s), which is how most compartments respond to infection. */
function extrapolate(value: f64, slope: f64, ratio: f64): f64 {
  const change = slope * (ratio - 1);
  if (value * slope >= 0 && value * (value + change) >= 0) return value + change;
  return value * change < 0 ? (value * value) / (value - change) : value + change;
}

/** Steps from `here` to `there`. False if the curve did something on the way that the step did not foresee. */
function advance(face: Face, ratio: f64): bool {
  for (let i = 0; i < n; i++) guess[i] = extrapolate(here.x[i], here.dx[i], ratio);
  there.x.copy(guess, n);
  const expected = extrapolate(here.rho, here.slope, ratio);
  if (!reach(face, there, expected, here.size * ratio, 6)) return false;
  if (max(ratio, 1 / ratio) <= SHORT) return true;
  for (let i = 0; i < n; i++) {
    if (!driven[i] && abs(there.x[i] - guess[i]) > abs(here.x[i]) + abs(guess[i]) + floors[i]) return false;
  }
  const distance = max(abs(here.rho - 1), abs(there.rho - 1));
  const clearance = sideOf(here.rho) === sideOf(there.rho) ? min(abs(here.rho - 1), abs(there.rho - 1)) : distance;
  const margin = max(clearance, 0.1 * distance);
  return abs(there.rho - expected) <= 0.25 * min(margin, max(here.rho, expected) + 1e-3) + 0.1 * THRESHOLD_ROUNDING;
}

/** Whether ρ turns back within the step, near enough to 1 to have crossed it twice. */
function mayTouch(ratio: f64): bool {
  const lower = here.size < there.size ? here : there;
  const upper = here.size < there.size ? there : here;
  if (sideOf(lower.rho) === 0 || sideOf(upper.rho) === 0) return false;
  if (!((lower.rho - 1) * lower.slope < 0 && (upper.rho - 1) * upper.slope > 0)) return false;
  return (
    abs(lower.slope) * (ratio - 1) > abs(lower.rho - 1) || abs(upper.slope) * min(ratio - 1, 3) > abs(upper.rho - 1)
  );
}

function keepRoot(face: Face, ratio: f64): bool {
  const share = max(0, (1 - here.rho) / (there.rho - here.rho));
  for (let i = 0; i < n; i++) guess[i] = here.x[i] + share * (there.x[i] - here.x[i]);
  if (ratio <= SHORTEST) {
    // A double root defeats Newton's method, but the bracket has closed on it. A jump in the rates is no root.
    if (abs(there.rho - here.rho) > 1e-6) return false;
  } else {
    if (!converge(face, guess, 12, false)) return false;
    const size = drivenSize(face, guess);
    const slack = 1 + 1e-3 * min(1, ratio - 1);
    if (size * slack < min(here.size, there.size) || size > slack * max(here.size, there.size)) return false;
  }
  keep(guess);
  return true;
}
