// Continuation along the bifurcation diagram. Dividing transmission by an unknown ρ gives a curve of equilibria of
// growing size s, which starts at ρ = R0; the model's own equilibria are where it crosses ρ = 1.
// That finds the unstable ones too, and can neither fall to the disease-free root nor to a negative one.
//
// Progress is measured by |d log s| + |d log ρ|, so the curve may fold in either. In the usual case, where s rises
// and ρ falls, that is the logarithm of the force of infection, in which most states are (a + b λ)/(1 + c λ).

import { THRESHOLD_ROUNDING } from "../abi";
import { Reals } from "../memory";
import { Face } from "./face";
import { keep } from "./found";
import { converge, correct, driven, drivenSize, floors, rho, setFloors, tangent } from "./newton";
import { markDriven, n, total } from "./system";

const MAX_POINTS = 500;
/** Steps this short are taken whatever the predictor says, as at a kink. */
const SHORT = 1.2;
const SHORTEST = 1 + 1e-8;
/** Where ρ has fallen this far below both 1 and its highest value, the susceptible are used up. */
const EXHAUSTED = 1e-3;

@final
@unmanaged
class Point {
  x: Reals = Reals.of(n);
  size: f64 = 0;
  rho: f64 = 0;
  /** The derivatives of x, log s and ρ with respect to progress. */
  dx: Reals = Reals.of(n);
  growth: f64 = 0;
  slope: f64 = 0;

  scale(factor: f64): void {
    for (let i = 0; i < n; i++) this.dx[i] *= factor;
    this.growth *= factor;
    this.slope *= factor;
  }

  normalise(): void {
    this.scale(1 / (abs(this.growth) + abs(this.slope / this.rho)));
  }
}

let here = changetype<Point>(0);
let there = changetype<Point>(0);
let guess = changetype<Reals>(0);
/** A step moves s ρ^power from `from` to `to`. */
let power = 0;
let from: f64 = 0;
let to: f64 = 0;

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
  markDriven(driven);
  here.x.copy(start, n);
  power = 0;
  to = drivenSize(face, start);
  if (!reach(face, here, startRho, upward ? 1 : -1, 40)) return false;
  here.normalise();
  let side = sideOf(here.rho);
  let highest = here.rho;
  let ratio: f64 = Infinity;
  let shortened = false;
  for (let count = 0; count < MAX_POINTS; count++) {
    if (isEnd(small, large, highest)) return true;
    const rising = here.growth > 0.4;
    ratio = min(ratio, rising && here.size < 1e-11 * small ? 1e4 : rising && here.size < 1e-5 * small ? 100 : 10);
    const taken = advance(face, ratio);
    const crosses = taken && sideOf(there.rho) * side < 0;
    if (!taken || (crosses ? !keepRoot(face, ratio) : ratio > SHORTEST && mayTouch(ratio))) {
      if (ratio <= SHORTEST) return false;
      ratio = sqrt(ratio);
      shortened = true;
      continue;
    }
    if (sideOf(there.rho) !== 0) side = sideOf(there.rho);
    const old = here;
    here = there;
    there = old;
    here.normalise();
    highest = max(highest, here.rho);
    if (!shortened) ratio *= ratio;
    shortened = false;
    // Disease can shrink a population by many orders of magnitude.
    if (here.growth < 0) setFloors(face, here.x);
  }
  return false;
}

function sideOf(value: f64): i32 {
  return value > 1 + THRESHOLD_ROUNDING ? 1 : value < 1 - THRESHOLD_ROUNDING ? -1 : 0;
}

function isEnd(small: f64, large: f64, highest: f64): bool {
  for (let i = 0; i < n; i++) if (here.x[i] < -1e-6 * floors[i] && here.dx[i] < 0) return true;
  if (here.slope < 0 ? here.rho < EXHAUSTED * min(1, highest) : here.rho > 1 / EXHAUSTED && here.growth < 0.01)
    return true;
  if (here.growth < 0) return here.size < 1e-18 * small || total(here.x) < 1e-12 * large;
  // The infected can outnumber the population that they came from, so a curve heading for 1 is followed further.
  const approaching = (here.rho - 1) * here.slope < 0 && abs(here.slope) > 1e-6 * abs(here.rho - 1);
  return here.size > (approaching ? 1e12 : 10) * large;
}

/** `direction` is 1 where s ρ^power rises along the way, and -1 where it falls. */
function reach(face: Face, point: Point, rhoGuess: f64, direction: f64, rounds: i32): bool {
  if (!correct(face, point.x, rhoGuess, to, power, rounds)) return false;
  point.size = drivenSize(face, point.x);
  point.rho = rho;
  point.dx.clear(n);
  point.slope = tangent(face, point.size, point.dx);
  point.growth = drivenSize(face, point.dx) / point.size;
  point.scale(direction);
  return true;
}

/** Exact for (a + b λ)/(1 + c λ), where `saturation` is c λ/(1 + c λ). It never takes a value through zero. */
function extrapolate(value: f64, slope: f64, ratio: f64, saturation: f64): f64 {
  const change = slope * (ratio - 1);
  const saturating = value + change / (1 + saturation * (ratio - 1));
  return value > 0 && change < 0 ? max(saturating, (value * value) / (value - change)) : saturating;
}

/** Steps from `here` to `there`. False if the curve did something on the way that the step did not foresee. */
function advance(face: Face, ratio: f64): bool {
  const saturation = max(0, -min(here.growth, here.slope / here.rho));
  for (let i = 0; i < n; i++) guess[i] = extrapolate(here.x[i], here.dx[i], ratio, saturation);
  there.x.copy(guess, n);
  const expected = extrapolate(here.rho, here.slope, ratio, saturation);
  const grows = here.growth > 0;
  power = grows === here.slope > 0 ? 1 : -1;
  from = power > 0 ? here.size * here.rho : here.size / here.rho;
  to = grows ? from * ratio : from / ratio;
  if (!reach(face, there, expected, grows ? 1 : -1, 6)) return false;
  if (ratio <= SHORT) return true;
  for (let i = 0; i < n; i++) {
    if (!driven[i] && abs(there.x[i] - guess[i]) > abs(here.x[i]) + abs(guess[i]) + floors[i]) return false;
  }
  const distance = max(abs(here.rho - 1), abs(there.rho - 1));
  const clearance = sideOf(here.rho) === sideOf(there.rho) ? min(abs(here.rho - 1), abs(there.rho - 1)) : distance;
  const margin = min(max(clearance, 0.1 * distance), max(here.rho, there.rho));
  const surprise = max(abs(there.rho - expected) / 4, min(abs(there.rho - expected), 2 * departure(ratio)));
  return surprise <= 0.25 * margin + 0.1 * THRESHOLD_ROUNDING * here.rho;
}

/** How far ρ is from a curve (a + b λ)/(1 + c λ), on which a secant is the geometric mean of its ends' slopes. */
function departure(ratio: f64): f64 {
  const product = here.slope * there.slope;
  if (!(product > 0)) return Infinity;
  return abs(there.rho - here.rho - copysign(sqrt(product / ratio), here.slope) * (ratio - 1));
}

/** Whether ρ turns back within the step, near enough to 1 to have crossed it twice. */
function mayTouch(ratio: f64): bool {
  if (sideOf(here.rho) === 0 || sideOf(there.rho) === 0) return false;
  if (!((here.rho - 1) * here.slope < 0 && (there.rho - 1) * there.slope > 0)) return false;
  return abs(here.slope) * (ratio - 1) > abs(here.rho - 1) || abs(there.slope) * min(ratio - 1, 3) > abs(there.rho - 1);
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
    if (size * slack < min(from, to) || size > slack * max(from, to)) return false;
  }
  keep(guess);
  return true;
}
