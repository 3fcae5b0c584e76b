// The spectral radius of a large F V⁻¹, for a block of cells, without forming it. For a positive v the least and the
// greatest of (K v)/v enclose the radius of a non-negative K (Collatz 1942; Wielandt 1950), so each answer is bracketed.
// Power iteration narrows the bracket cheaply. Then inverse iteration at the upper bound closes it, also between
// loosely coupled regions (Noda 1971). V - F/σ is an M-matrix, with positive pivots, just where σ is above the radius.

import { LANES, ROW } from "../abi";
import { firstLanes, has, pairMask, widthOf } from "../lanes";
import { get, Integers, panel, put, Reals } from "../memory";
import { EIGHT, Eight, fillRows, Pattern, SparseLu } from "./sparse";

/** The width of the bracket, relatively: well above the rounding of a sum of positive terms. */
const TOLERANCE = 1e-14;
/** A pivot of V that is below this share of its entry has lost too many digits. */
const CANCELLED = 1e-5;
/** Powers are taken this many at a time. They get about as long as two factorisations would take: a lot for so many rows of F. */
const POWERS = 4;
const ROWS_A_LOT = 8;
/** Each factorisation serves this many steps of inverse iteration. */
const STEPS = 3;
/** Noda's iteration converges quadratically unless the radius is a defective eigenvalue. Then bisection joins in. */
const NODA_ROUNDS = 12;
const MAX_ROUNDS = 200;
/** Bisection from zero goes by this factor, and a radius below its square is zero. */
const FAR_BELOW = 1e-60;

/** The host writes this record field by field. The unknowns are the infected, then the long sums of them. */
@final
@unmanaged
export class PerronPlan {
  /** Of V, and of V - F/σ. */
  removal: Pattern;
  shifted: Pattern;
  /** The rows of F that are not empty, and where the entries of each start. */
  entered: i32;
  rows: Integers;
  starts: Integers;
  /** For each entry of F: its column, and its place among the factors of `shifted`. */
  columns: Integers;
  places: Integers;
  /** The entries of F follow this many of -V. */
  first: i32;
}

@final
@unmanaged
export class Perron {
  /** After `find`: a row with the radius, or NaN where the signs or the pivots of V are not as the method needs. */
  radius: usize = panel(1);

  private plan: PerronPlan;
  private removal: SparseLu;
  private shifted: SparseLu | null = null;
  private values: usize = 0;
  private width: usize = 0;
  /** A row for each row of F: v, and minus K v. */
  private v: usize;
  private image: usize;
  /** A row for each unknown. */
  private u: usize;
  /** Rows with the bounds that the last v gave, and with 1/σ. */
  private least: usize = panel(1);
  private greatest: usize = panel(1);
  private inverse: usize = panel(1);
  private low: Reals = Reals.of(LANES);
  private high: Reals = Reals.of(LANES);

  constructor(plan: PerronPlan) {
    this.plan = plan;
    this.removal = new SparseLu(plan.removal);
    this.v = panel(plan.entered);
    this.image = panel(plan.entered);
    this.u = panel(plan.removal.size);
  }

  /** From the panel of the entries. Returns the lanes that have a radius. */
  find(values: usize, lanes: i32): i32 {
    const plan = this.plan;
    const removal = this.removal;
    this.values = values;
    this.width = removal.width = widthOf(lanes);
    fillRows(this.radius, 1, NaN, ROW);
    removal.load(values, false);
    lanes &= removal.compartmentalLanes(plan.removal.size) & this.nonNegativeLanes();
    lanes &= removal.factor(CANCELLED);
    const slow = lanes ? this.takePowers(lanes) : 0;
    if (slow) this.invert(slow);
    for (let left = lanes; left; left &= left - 1)
      if (!isFinite(get(this.radius + (ctz(left) << 3), 0))) lanes ^= left & -left;
    return lanes;
  }

  private nonNegativeLanes(): i32 {
    const entries = this.values + this.plan.first * ROW;
    let lanes = 0;
    for (let at: usize = 0; at < this.width; at += 16) {
      let holds = i64x2.splat(-1);
      for (let k = 0; k < this.plan.starts[this.plan.entered]; k++)
        holds = v128.and(holds, f64x2.ge(v128.load(entries + k * ROW + at), f64x2.splat(0)));
      lanes |= i64x2.bitmask(holds) << (<i32>(at >> 3));
    }
    return lanes;
  }

  /** Returns the lanes that are still open. No lane's bracket depends on how long the others take. */
  private takePowers(lanes: i32): i32 {
    fillRows(this.v, this.plan.entered, 1, this.width);
    for (let lane = 0; lane < LANES; lane++) {
      this.low[lane] = 0;
      this.high[lane] = Infinity;
    }
    for (let power = 0; lanes && power <= POWERS * (1 + this.plan.entered / ROWS_A_LOT); power++) {
      this.apply(this.removal);
      if (power % POWERS === 0) lanes = this.narrow(lanes, lanes);
      this.rescale();
    }
    return lanes;
  }

  /** By the bounds that v gives in the lanes that are `bounded`. Returns those of `lanes` that are still open. */
  private narrow(lanes: i32, bounded: i32): i32 {
    this.bound();
    for (let left = lanes; left; left &= left - 1) {
      const lane = ctz(left);
      if (has(bounded, lane)) {
        this.high[lane] = min(this.high[lane], get(this.greatest + (lane << 3), 0));
        this.low[lane] = max(this.low[lane], min(this.high[lane], get(this.least + (lane << 3), 0)));
      }
      if (this.closes(lane)) lanes ^= 1 << lane;
    }
    return lanes;
  }

  private closes(lane: i32): bool {
    const high = this.high[lane];
    if (high - this.low[lane] > TOLERANCE * high && high > FAR_BELOW * FAR_BELOW) return false;
    put(this.radius + (lane << 3), 0, this.low[lane] === 0 && high < Infinity ? 0 : 0.5 * (high + this.low[lane]));
    return true;
  }

  private invert(lanes: i32): void {
    const plan = this.plan;
    if (!this.shifted) this.shifted = new SparseLu(plan.shifted);
    const shifted = this.shifted as SparseLu;
    shifted.width = this.width;
    for (let round = 0; round < MAX_ROUNDS && lanes; round++) {
      for (let lane = 0; lane < LANES; lane++)
        put(this.inverse + (lane << 3), 0, has(lanes, lane) ? 1 / this.shiftOf(lane, round) : 0);
      shifted.load(this.values, false);
      for (let k = 0; k < plan.starts[plan.entered]; k++) {
        for (let at: usize = 0; at < this.width; at += EIGHT)
          Eight.subtractProduct(
            shifted.entry(plan.places[k], at),
            this.values + (plan.first + k) * ROW + at,
            this.inverse + at,
          );
      }
      const above = shifted.factor(0);
      for (let left = lanes; left; left &= left - 1) {
        const bounds = has(above, ctz(left)) ? this.high : this.low;
        bounds[ctz(left)] = this.shiftOf(ctz(left), round);
      }
      for (let step = 0; step < STEPS && lanes; step++) {
        this.normalise();
        this.apply(shifted);
        this.advance(above);
        lanes = this.narrow(lanes, above);
      }
    }
  }

  private shiftOf(lane: i32, round: i32): f64 {
    const low = this.low[lane];
    const high = this.high[lane];
    if (round < NODA_ROUNDS || round & 1) return high * (1 - 0.5 * TOLERANCE);
    return low > 0 ? sqrt(low) * sqrt(high) : FAR_BELOW * high;
  }

  /** image = -F u, where u solves the factored equations for v. */
  private apply(lu: SparseLu): void {
    const plan = this.plan;
    fillRows(this.u, plan.removal.size, 0, this.width);
    for (let r = 0; r < plan.entered; r++) {
      const to = this.u + plan.rows[r] * ROW;
      for (let at: usize = 0; at < this.width; at += 16) v128.store(to + at, v128.load(this.v + r * ROW + at));
    }
    lu.solve(this.u);
    fillRows(this.image, plan.entered, 0, this.width);
    for (let r = 0; r < plan.entered; r++) {
      const start = plan.starts[r];
      const entries = this.values + (plan.first + start) * ROW;
      const count = plan.starts[r + 1] - start;
      for (let at: usize = 0; at < this.width; at += EIGHT)
        Eight.subtractDot(this.image + r * ROW + at, entries + at, ROW, plan.columns.from(start), count, this.u + at);
    }
  }

  /** A group that nothing infects has 0/0, which is passed over. Any other NaN reaches the upper bound. */
  private bound(): void {
    for (let at: usize = 0; at < this.width; at += 16) {
      let least = f64x2.splat(Infinity);
      let greatest = f64x2.splat(0);
      for (let i = at; i < <usize>(this.plan.entered * ROW); i += ROW) {
        const image = f64x2.abs(v128.load(this.image + i));
        const ratio = f64x2.div(image, v128.load(this.v + i));
        least = f64x2.pmin(least, ratio);
        greatest = f64x2.max(greatest, v128.and(ratio, f64x2.ne(image, f64x2.splat(0))));
      }
      v128.store(this.least + at, least);
      v128.store(this.greatest + at, greatest);
    }
  }

  /** v becomes K v over the last upper bound. */
  private rescale(): void {
    for (let at: usize = 0; at < this.width; at += 16) {
      const factor = f64x2.div(f64x2.splat(1), v128.load(this.greatest + at));
      for (let i = at; i < <usize>(this.plan.entered * ROW); i += ROW)
        v128.store(this.v + i, f64x2.abs(f64x2.mul(v128.load(this.image + i), factor)));
    }
  }

  /** In these lanes v becomes V u, which is v + F u/σ, and whose image is at hand. */
  private advance(lanes: i32): void {
    for (let at: usize = 0; at < this.width; at += 16) {
      const mask = pairMask(lanes >>> <i32>(at >> 3));
      for (let i = at; i < <usize>(this.plan.entered * ROW); i += ROW) {
        const rise = v128.and(f64x2.mul(v128.load(this.image + i), v128.load(this.inverse + at)), mask);
        v128.store(this.v + i, f64x2.sub(v128.load(this.v + i), rise));
      }
    }
  }

  /** To a largest entry of 1, with none so small that it could underflow. */
  private normalise(): void {
    const end = <usize>(this.plan.entered * ROW);
    for (let at: usize = 0; at < this.width; at += 16) {
      let largest = f64x2.splat(0);
      for (let i = at; i < end; i += ROW) largest = f64x2.pmax(largest, v128.load(this.v + i));
      const factor = f64x2.div(f64x2.splat(1), largest);
      for (let i = at; i < end; i += ROW)
        v128.store(
          this.v + i,
          f64x2.pmax(f64x2.splat(FAR_BELOW * FAR_BELOW), f64x2.mul(v128.load(this.v + i), factor)),
        );
    }
  }
}

export function createPerron(plan: usize): Perron {
  return new Perron(changetype<PerronPlan>(plan));
}

/** Returns the row of the radii of the first `count` lanes. */
export function perronRoots(perron: Perron, entries: usize, count: i32): usize {
  perron.find(entries, firstLanes(count));
  return perron.radius;
}
