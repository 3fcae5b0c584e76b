// Minimises within bounds: limited-memory BFGS on the variables that no bound holds, with a search along the projected
// path (Bertsekas 1982; Nocedal and Wright 2006, section 7.2). Unlike a forward-backward sweep it lowers the cost at
// every step, and needs no curvature of the Hamiltonian.

export interface Landscape {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The diagonal of the Hessian as far as it is known, and the same kept well above zero. */
  readonly curvature: Float64Array;
  readonly scaling: Float64Array;
  valueAt(point: Float64Array): number;
  /** At the point whose value was last asked for. */
  gradient(): Float64Array;
}

const MEMORY = 16;
/** Of the fall that the gradient promises. */
const SUFFICIENT = 1e-4;
const MOST_TRIALS = 30;
/** A step that gives over this share of what the gradient promises has met no curvature, and grows by a factor. */
const STRAIGHT = 0.9;
const GROWTH = 4;
/** The search has stalled if this many steps together gain less than the tolerance. */
const PATIENCE = 10;

/** How far a parabola with this slope and curvature falls, between two distances from its present point. */
export function fallWithin(slope: number, curvature: number, below: number, above: number): number {
  const step = Math.max(below, Math.min(above, curvature > 0 ? -slope / curvature : slope > 0 ? below : above));
  return -step * (slope + 0.5 * Math.max(0, curvature) * step);
}

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/** By the two-loop recursion. Zero but at the `free` indices. */
function directionOf(
  gradient: Float64Array,
  scaling: Float64Array,
  pairs: readonly Pair[],
  free: Int32Array,
): Float64Array {
  const direction = new Float64Array(gradient.length);
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < free.length; k++) sum += a[free[k]] * b[free[k]];
    return sum;
  };
  const add = (weight: number, other: Float64Array): void => {
    for (let k = 0; k < free.length; k++) direction[free[k]] += weight * other[free[k]];
  };
  add(-1, gradient);
  const used: (Pair & { product: number; weight: number })[] = [];
  for (let k = pairs.length - 1; k >= 0; k--) {
    const { step, change } = pairs[k];
    const product = dot(step, change);
    if (!(product > 0)) continue;
    const weight = dot(step, direction) / product;
    add(-weight, change);
    used.push({ step, change, product, weight });
  }
  let factor = 1;
  if (used.length) {
    const [{ change, product }] = used;
    let squares = 0;
    for (let k = 0; k < free.length; k++) squares += (change[free[k]] * change[free[k]]) / scaling[free[k]];
    factor = product / squares;
  }
  for (let k = 0; k < free.length; k++) direction[free[k]] *= factor / scaling[free[k]];
  for (const { step, change, product, weight } of used.reverse()) add(weight - dot(change, direction) / product, step);
  return direction;
}

/** Undefined where no step is lower. The landscape was last asked for the value of the point that it gives. */
function searched(
  landscape: Landscape,
  from: Float64Array,
  value: number,
  gradient: Float64Array,
  direction: Float64Array,
): [Float64Array, number] | undefined {
  const { low, high } = landscape;
  let best: [Float64Array, number] | undefined;
  for (let trial = 0, length = 1; trial < MOST_TRIALS; trial++) {
    const point = new Float64Array(from.length);
    let promise = 0;
    for (let k = 0; k < point.length; k++) {
      point[k] = Math.max(low[k], Math.min(high[k], from[k] + length * direction[k]));
      promise += gradient[k] * (from[k] - point[k]);
    }
    const fall = promise > 0 ? value - landscape.valueAt(point) : Number.NaN;
    const isBetter = fall >= SUFFICIENT * promise && (!best || value - fall < best[1]);
    if (isBetter && (fall < STRAIGHT * promise || trial === MOST_TRIALS - 1 || (length < 1 && !best)))
      return [point, value - fall];
    if (best && !isBetter) return [best[0], landscape.valueAt(best[0])];
    if (isBetter) best = [point, value - fall];
    // Back to the least of the parabola through what is known, within limits.
    length *= isBetter ? GROWTH : Math.max(0.1, Math.min(0.5, promise / (2 * (promise - fall)) || 0));
  }
  return undefined;
}

/** Goes on until about `tolerance` is left to gain, or for `most` steps. */
export function descend(landscape: Landscape, start: Float64Array, tolerance: number, most: number): Float64Array {
  const { low, high, curvature, scaling } = landscape;
  let point = start;
  const values = [landscape.valueAt(point)];
  let gradient = landscape.gradient();
  const pairs: Pair[] = [];
  const indices = new Int32Array(point.length);
  for (let round = 0; round < most; round++) {
    let [left, count] = [0, 0];
    for (let k = 0; k < point.length; k++) {
      left += fallWithin(gradient[k], curvature[k], low[k] - point[k], high[k] - point[k]);
      if (gradient[k] > 0 ? point[k] > low[k] : point[k] < high[k]) indices[count++] = k;
    }
    const value = values[values.length - 1];
    if (!(left > tolerance) || values[values.length - 1 - PATIENCE] - value < tolerance) break;
    const found = searched(
      landscape,
      point,
      value,
      gradient,
      directionOf(gradient, scaling, pairs, indices.subarray(0, count)),
    );
    if (!found && !pairs.length) break;
    if (!found) {
      pairs.length = 0;
      continue;
    }
    let [[next, reached], slopes] = [found, landscape.gradient()];
    // A square root has no slope at a bound of zero, so the step stops halfway.
    if (!slopes.every(Number.isFinite)) {
      next = next.map((each, k) => (each + point[k]) / 2);
      [reached, slopes] = [landscape.valueAt(next), landscape.gradient()];
      if (!(reached < value && slopes.every(Number.isFinite))) break;
    }
    const [step, change] = [next.slice(), slopes.slice()];
    for (let k = 0; k < step.length; k++) {
      step[k] -= point[k];
      change[k] -= gradient[k];
    }
    if (pairs.push({ step, change }) > MEMORY) pairs.shift();
    [point, gradient] = [next, slopes];
    values.push(reached);
  }
  return point;
}
