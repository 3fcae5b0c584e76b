// The size of a step's error, and the lanes in which it leaves a compartment below zero by more than its absolute tolerance.

import { ROW, Role } from "../abi";
import { allocate } from "../memory";
import { Block, error, next, now, RATES } from "./block";
import { Settings, System } from "./system";

export let negative = 0;

/** For each state its relative tolerance, then an integer that is all ones if it may not be negative. */
let traits: usize = 0;
const TRAIT = 16;
/** The relative tolerance of a logarithm: its rounding alone. */
const ROUNDING = 1e-14;

export function setUpErrors(): void {
  traits = allocate(TRAIT * System.n);
  for (let state = 0; state < System.n; state++) {
    // A logarithm's error is the relative error of its size, so its own magnitude earns it no slack.
    store<f64>(traits + TRAIT * state, System.roles[state] & Role.Logarithm ? ROUNDING : Settings.rtol);
    store<i32>(traits + TRAIT * state, System.roles[state] & Role.Compartment ? -1 : 0, 8);
  }
}

/** Sums the squared errors, each in units of its tolerance. A state's error is its estimate times `weight` times the row `scale`. */
export function measure(estimates: usize, weight: f64, scale: usize): void {
  const end = RATES;
  const y0 = now;
  const y1 = next;
  const absolute = Block.atol;
  let below = 0;
  for (let at: usize = 0; at < <usize>Block.width; at += 32) {
    let squaresA = f64x2.splat(0);
    let squaresB = squaresA;
    let signs = 0;
    let trait = traits;
    let i = at;
    do {
      const relative = v128.load64_splat(trait);
      const floorA = v128.load(absolute + i);
      const endA = v128.load(y1 + i);
      const sizeA = f64x2.pmax(f64x2.abs(v128.load(y0 + i)), f64x2.abs(endA));
      const ratioA = f64x2.div(v128.load(estimates + i), f64x2.add(floorA, f64x2.mul(relative, sizeA)));
      const floorB = v128.load(absolute + i, 16);
      const endB = v128.load(y1 + i, 16);
      const sizeB = f64x2.pmax(f64x2.abs(v128.load(y0 + i, 16)), f64x2.abs(endB));
      const ratioB = f64x2.div(v128.load(estimates + i, 16), f64x2.add(floorB, f64x2.mul(relative, sizeB)));
      squaresA = f64x2.add(squaresA, f64x2.mul(ratioA, ratioA));
      squaresB = f64x2.add(squaresB, f64x2.mul(ratioB, ratioB));
      const under = i64x2.bitmask(f64x2.add(endA, floorA)) | (i64x2.bitmask(f64x2.add(endB, floorB)) << 2);
      signs |= under & load<i32>(trait, 8);
      trait += TRAIT;
      i += ROW;
    } while (i < end);
    const scaleA = f64x2.mul(f64x2.splat(weight), v128.load(scale + at));
    const scaleB = f64x2.mul(f64x2.splat(weight), v128.load(scale + at, 16));
    v128.store(error + at, f64x2.mul(f64x2.mul(squaresA, scaleA), scaleA));
    v128.store(error + at, f64x2.mul(f64x2.mul(squaresB, scaleB), scaleB), 16);
    below |= signs << (<i32>(at >> 3));
  }
  negative = below;
}
