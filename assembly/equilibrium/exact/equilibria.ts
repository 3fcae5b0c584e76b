// The equilibria of one chain, root by root, for a block of cells. The algebra says where each is; Newton's method on the
// model's own equations confirms it and removes its rounding. A lane in which anything is not clear is set aside.

import { LANES, MAX_DEGREE, PlaceRow, ROW } from "../../abi";
import { pairMask, reduceBy, whereTrue } from "../../lanes";
import { Spectrum } from "../../linear/eigen";
import { solvePaired } from "../../linear/paired";
import { Routh } from "../../linear/routh";
import { get, Integers, Pairs, panel, put } from "../../memory";
import { routine } from "../../model";
import { Chain, Plan } from "./plan";
import { Roots, UNCERTAIN } from "./roots";

/** A root whose first correction is larger was not what the algebra took it for. */
const FIRST_STEP = 1e-3;
/** What is left after a step this small is its square, or else the noise that the step itself shows. */
const LAST_STEP = 1e-9;
/** Enough to go from a rough guess to the last step. */
const ROUNDS = 12;

@final
@unmanaged
export class Equilibria {
  /** The panel of the equilibrium last placed. */
  states: usize;
  /** Lanes that are set aside. The caller clears it. */
  uncertain: i32 = 0;
  /** After `judge`: the lanes where an absent state can grow, and those where anything can. */
  invadable: i32 = 0;
  unstable: i32 = 0;

  /** Linear systems solved so far. */
  steps: i32 = 0;
  /** Room for what a routine writes. */
  output: usize;

  private cell: usize;
  private placed: usize;
  /** For each root, a row of its values and a row of their errors, and the lanes that have it. */
  private rootRows: usize = panel(2 * MAX_DEGREE);
  private withRoot: Integers = Integers.of(MAX_DEGREE);
  private roots: Roots = new Roots();
  private system: Pairs;
  private routh: Routh;
  private spectrum: Spectrum;

  constructor(plan: Plan, cell: usize) {
    const n = plan.states;
    const placed = panel(PlaceRow.States + n);
    this.cell = cell;
    this.placed = placed;
    this.states = placed + PlaceRow.States * ROW;
    this.output = panel(plan.outputRows);
    this.system = Pairs.of(n * (n + 1));
    this.routh = new Routh(n);
    this.spectrum = new Spectrum(n);
  }

  /** Finds the chain's roots in these lanes. Returns the most that a lane has. */
  findRoots(chain: Chain, lanes: i32): i32 {
    const degree = chain.degree;
    this.withRoot[0] = degree ? 0 : lanes;
    if (!degree) return 1;
    for (let k = 1; k < degree; k++) this.withRoot[k] = 0;
    routine(0, this.output, 0, this.cell, ROW, chain.polynomial);
    const roots = this.roots;
    let most = 0;
    for (let left = lanes; left; left &= left - 1) {
      const lane = ctz(left);
      for (let k = 0; k <= degree; k++) {
        roots.coefficients[k] = get(this.output + (lane << 3), 2 * k);
        roots.errors[k] = get(this.output + (lane << 3), 2 * k + 1);
      }
      const count = roots.find(degree);
      if (count === UNCERTAIN) this.uncertain |= 1 << lane;
      for (let k = 0; k < count; k++) {
        put(this.rootRows + (lane << 3), 2 * k, roots.values[k]);
        put(this.rootRows + (lane << 3), 2 * k + 1, roots.radii[k]);
        this.withRoot[k] |= 1 << lane;
      }
      most = max(most, count);
    }
    return most;
  }

  /** Fills `states` from one root. Returns the lanes in which that is a non-negative equilibrium. */
  place(chain: Chain, root: i32): i32 {
    routine(this.rootRows + 2 * root * ROW, this.placed, 0, this.cell, ROW, chain.place);
    const candidates = this.withRoot[root] & ~whereTrue(this.placed + PlaceRow.Outside * ROW);
    const inside = candidates & whereTrue(this.placed + PlaceRow.Inside * ROW);
    this.uncertain |= candidates & ~inside;
    return this.converge(chain, inside, FIRST_STEP);
  }

  /** Moves `states` to a root, by relative steps no longer than `longest`. Returns the lanes in which that worked. */
  converge(chain: Chain, lanes: i32, longest: f64): i32 {
    let moving = lanes;
    for (let round = 0; round < ROUNDS && moving; round++) moving = this.correct(chain, moving, longest);
    this.uncertain |= moving;
    return lanes & ~this.uncertain;
  }

  /** One step of Newton's method. Returns the lanes that need another. */
  private correct(chain: Chain, lanes: i32, longest: f64): i32 {
    const m = chain.size;
    routine(this.states, this.output, 0, this.cell, ROW, chain.linearise);
    this.steps += popcnt(lanes);
    let moving = 0;
    for (let lane = 0; lane < LANES; lane += 2) {
      const pair = (lanes >>> lane) & 3;
      if (!pair) continue;
      this.system.gather(this.output + (lane << 3), m * (m + 1));
      solvePaired(this.system, m, m + 1);
      const step = this.system.from(m);
      let largest = f64x2.splat(0);
      for (let r = 0; r < m; r++) largest = f64x2.max(largest, f64x2.abs(step[r * (m + 1)]));
      const near = pair & i64x2.bitmask(f64x2.le(largest, f64x2.splat(longest)));
      this.uncertain |= (pair & ~near) << lane;
      moving |= (near & i64x2.bitmask(f64x2.gt(largest, f64x2.splat(LAST_STEP)))) << lane;
      const mask = pairMask(near);
      for (let r = 0; r < m; r++) {
        reduceBy(this.states + chain.members[r] * ROW + (lane << 3), v128.and(step[r * (m + 1)], mask));
      }
    }
    return moving;
  }

  /** After `place`: the linear stability of the equilibrium in these lanes, block by block of its Jacobian. */
  judge(chain: Chain, lanes: i32): void {
    let block = this.output + chain.size * (chain.size + 1) * ROW;
    this.invadable = this.unstable = 0;
    for (let k = 0; k < chain.blocks && lanes & ~this.unstable; k++) {
      const size = chain.blockSizes[k];
      this.unstable |= this.unstableLanes(block, size, lanes & ~this.unstable);
      if (k < chain.absentBlocks) this.invadable = this.unstable;
      block += size * size * ROW;
    }
  }

  private unstableLanes(block: usize, size: i32, lanes: i32): i32 {
    const routh = this.routh;
    let stable = 0;
    let unstable = 0;
    for (let lane = 0; lane < LANES; lane += 2) {
      const pair = (lanes >>> lane) & 3;
      if (!pair) continue;
      routh.matrix.gather(block + (lane << 3), size * size);
      routh.judge(size, pair);
      stable |= (routh.stable & pair) << lane;
      unstable |= (routh.unstable & ~routh.stable & pair) << lane;
    }
    for (let left = lanes & ~stable & ~unstable; left; left &= left - 1) {
      const lane = ctz(left);
      const spectrum = this.spectrum;
      for (let k = 0; k < size * size; k++) spectrum.matrix[k] = get(block + (lane << 3), k);
      const sign = spectrum.clearSign(size);
      if (sign === 0) this.uncertain |= 1 << lane;
      else if (sign > 0) unstable |= 1 << lane;
    }
    return unstable;
  }
}
