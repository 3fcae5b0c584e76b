// The steps of Newton's method along a bifurcation diagram, with dense matrices.

import { LANES, ROW } from "../../abi";
import { pairMask, reduceBy } from "../../lanes";
import { solvePaired } from "../../linear/paired";
import { Pairs } from "../../memory";
import { routine } from "../../model";
import { Diagram } from "../diagram";
import { Chain } from "./plan";

@final
@unmanaged
export class Corrector {
  private cell: usize;
  private output: usize;
  private system: Pairs;

  constructor(n: i32, cell: usize, output: usize) {
    this.cell = cell;
    this.output = output;
    this.system = Pairs.of((n + 1) * (n + 3));
  }

  /** To the end of a diagram that has been started. */
  follow(diagram: Diagram, chain: Chain): void {
    while (diagram.active) {
      routine(diagram.there, this.output, 0, this.cell, ROW, chain.diagram);
      for (let lane = 0; lane < LANES; lane += 2) if ((diagram.active >>> lane) & 3) this.correct(diagram, chain, lane);
      diagram.advance();
    }
  }

  /** One step for a pair of lanes, which gives the slopes too. */
  private correct(diagram: Diagram, chain: Chain, lane: i32): void {
    const n = chain.size;
    const wide = n + 3;
    const system = this.system;
    const mask = pairMask(diagram.active >>> lane);
    system.gather(this.output + (lane << 3), (n + 1) * wide);
    solvePaired(system, n + 1, wide);
    let moved = f64x2.splat(0);
    for (let r = 0; r <= n; r++) {
      const at = (r < n ? chain.members[r] : n) * ROW + (lane << 3);
      const step = v128.and(system[r * wide + n + 1], mask);
      reduceBy(diagram.there + at, step);
      v128.store(diagram.slopesThere + at, system[r * wide + n + 2]);
      moved = f64x2.max(moved, f64x2.abs(step));
    }
    v128.store(changetype<usize>(diagram.moved) + (lane << 3), moved);
  }
}
