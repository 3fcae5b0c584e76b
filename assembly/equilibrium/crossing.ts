/**
 * Whether a smooth function crosses zero no more often within a step than its ends, `from` and `to`, show. `first` and
 * `last` are its slopes there, times the step. The cubic through them is monotone if each is at most three times the rise
 * (Fritsch and Carlson 1980), and it strays from the chord by at most a quarter of the larger difference from the rise.
 */
export function crossesPlainly(from: f64, to: f64, first: f64, last: f64, noise: f64): bool {
  const rise = to - from;
  if (first / rise >= 0 && first / rise <= 3 && last / rise >= 0 && last / rise <= 3) return true;
  const clearance = from * to > 0 ? min(abs(from), abs(to)) : 0;
  // Twice the cubic's bound, since the function is not a cubic.
  return 0.5 * max(abs(first - rise), abs(last - rise)) <= clearance + noise;
}

/** A curve counts as straight in logarithms where its slopes are within this of whole numbers. */
const STRAIGHT = 1e-3;
/** The factor by which a step may change a state: through a bend, which spans about a hundredfold, and at most. */
export const BEND_RATIO = 8.0;
export const LONGEST_RATIO = 1e5;

/**
 * A term that is a share s of its equation takes the slopes s away from whole numbers, and comes to rule the equation
 * after a factor of 1/s, or of its root if the term grows as a square.
 */
export function longestRatio(bend: f64): f64 {
  return bend < STRAIGHT ? min(LONGEST_RATIO, BEND_RATIO * sqrt(STRAIGHT / bend)) : BEND_RATIO;
}
