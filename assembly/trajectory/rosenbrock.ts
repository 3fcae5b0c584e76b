// One step of Rodas5P, a stiffly accurate Rosenbrock method of order 5(4) (Steinebach 2023, BIT 63, article 27).
// In the notation of Hairer and Wanner II, IV.7, stage i solves
//   (I/(γh) - J) u_i = f(t + c_i h, y + Σ a_ij u_j) + Σ C_ij u_j / h + d_i h ∂f/∂t.

import { Option, ROW } from "../abi";
import { fillRows, Pattern, SparseLu } from "../linear/sparse";
import { get, panel, Reals } from "../memory";
import { linearise } from "../model";
import { Block, h, next, now, ones, RATES, TIME } from "./block";
import { measure } from "./error";
import { evaluate } from "./stages";
import { has, System } from "./system";

const STAGES = 8;
const GAMMA = 0.21193756319429014;
// biome-ignore format: a row of the tableau on each line
const A = changetype<Reals>(memory.data<f64>([
  0, 0, 0, 0, 0, 0, 0, 0,
  3, 0, 0, 0, 0, 0, 0, 0,
  2.849394379747939, 0.45842242204463923, 0, 0, 0, 0, 0, 0,
  -6.954028509809101, 2.489845061869568, -10.358996098473584, 0, 0, 0, 0, 0,
  2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641, 0, 0, 0, 0,
  -7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946, 0, 0, 0,
]));
// biome-ignore format: a row of the tableau on each line
const C = changetype<Reals>(memory.data<f64>([
  0, 0, 0, 0, 0, 0, 0, 0,
  -14.155112264123755, 0, 0, 0, 0, 0, 0, 0,
  -17.97296035885952, -2.859693295451294, 0, 0, 0, 0, 0, 0,
  147.12150275711716, -1.41221402718213, 71.68940251302358, 0, 0, 0, 0, 0,
  165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306, 0, 0, 0, 0,
  24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471, 0, 0, 0,
  30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623,
  -28.087943162872662, 0, 0,
  37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002,
  -54.66780262877968, -9.48861652309627, 0,
]));
const NODES = changetype<Reals>(
  memory.data<f64>([0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1]),
);
const D = changetype<Reals>(
  memory.data<f64>([GAMMA, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069, 0, 0, 0]),
);
// The interpolant is y + θ Δy + θ(1 - θ)(q0 + θ q1 + θ² q2), where q_r = Σ H_rj u_j.
// biome-ignore format: a row of the tableau on two lines
const H = changetype<Reals>(memory.data<f64>([
  25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204,
  0.524948541321073, 1.1241088310450404, 0.4272876194431874, -0.17202221070155493,
  -9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796,
  20.176138334709044, 15.98066361424651, -6.789040303419874, -6.710236069923372,
  11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643,
  -52.072871366152654, -59.78993625266729, -0.15582684282751913, 4.883087185713722,
]));
const UNIT = changetype<Reals>(memory.data<f64>([1]));

/** What `linearise` writes: f, then ∂f/∂t, then the entries of J. */
let linear: usize = 0;
let u: usize = 0;
/** I/(γh) - J is diagonally dominant for a small enough step, and a step spoilt by a small pivot fails the error test. */
let lu = changetype<SparseLu>(0);
/** A right side with room for the long sums that J has rows for. */
let lifted: usize = 0;
const perStep = panel(1);
const shift = panel(1);
/** Weights of the stages in h y'(t + h) - Δy. */
const endSlope = Reals.of(STAGES);

export function setUpRosenbrock(pattern: usize, entries: i32): void {
  linear = panel(2 * System.n + entries);
  lu = new SparseLu(changetype<Pattern>(pattern));
  lifted = panel(lu.pattern.size);
  u = panel(STAGES * System.n);
  for (let j = 0; j < STAGES; j++) endSlope[j] = -(H[j] + H[STAGES + j] + H[2 * STAGES + j]);
}

/** out = base + scale Σ weights[j] terms[j], where `scale` is a row. */
function accumulate(out: usize, base: usize, scale: usize, weights: Reals, terms: usize, count: i32): void {
  const gap = RATES;
  for (let row: usize = 0; row < gap; row += ROW) {
    for (let at: usize = 0; at < <usize>Block.width; at += 32) {
      const i = row + at;
      let low = f64x2.splat(0);
      let high = low;
      for (let j = 0; j < count; j++) {
        const weight = f64x2.splat(weights[j]);
        low = f64x2.add(low, f64x2.mul(weight, v128.load(terms + j * gap + i)));
        high = f64x2.add(high, f64x2.mul(weight, v128.load(terms + j * gap + i, 16)));
      }
      v128.store(out + i, f64x2.add(v128.load(base + i), f64x2.mul(v128.load(scale + at), low)));
      v128.store(out + i, f64x2.add(v128.load(base + i, 16), f64x2.mul(v128.load(scale + at, 16), high)), 16);
    }
  }
}

function factorShifted(): void {
  lu.width = Block.width;
  lu.load(linear + 2 * RATES, true);
  for (let k = 0; k < lu.pattern.size; k++) {
    for (let at: usize = 0; at < lu.width && lu.pattern.order[k] < System.n; at += 16) {
      const entry = lu.entry(lu.pattern.diagonals[k], at);
      v128.store(entry, f64x2.add(v128.load(entry), v128.load(shift + at)));
    }
  }
  lu.factor(0);
}

function solve(stage: usize): void {
  const sums = lu.pattern.size - System.n;
  if (sums === 0) {
    lu.solve(stage);
    return;
  }
  memory.copy(lifted, stage, RATES);
  fillRows(lifted + RATES, sums, 0, lu.width);
  lu.solve(lifted);
  memory.copy(stage, lifted, RATES);
}

export function stepRosenbrock(): void {
  for (let at: usize = 0; at < <usize>Block.width; at += 16) {
    const reciprocal = f64x2.div(f64x2.splat(1), v128.load(h + at));
    v128.store(perStep + at, reciprocal);
    v128.store(shift + at, f64x2.mul(reciprocal, f64x2.splat(1 / GAMMA)));
  }
  linearise(now, linear, now + TIME, Block.cell, Block.width);
  factorShifted();
  for (let i = 0; i < STAGES; i++) {
    const stage = u + i * RATES;
    // The last two stages start from the solution that the one before gives.
    if (i > 5) accumulate(next, next, ones, UNIT, stage - RATES, 1);
    else if (i > 0) accumulate(next, now, ones, A.from(i * STAGES), u, i);
    if (i > 0) evaluate(next, stage, NODES[i]);
    accumulate(stage, i > 0 ? stage : linear, perStep, C.from(i * STAGES), u, i);
    if (has(Option.TimeDependent) && D[i] !== 0) accumulate(stage, stage, h, D.from(i), linear + RATES, 1);
    solve(stage);
  }
  accumulate(next, next, ones, UNIT, u + (STAGES - 1) * RATES, 1);
  finishStep();
}

/** The last stage is the error. The end slope is the interpolant's, as f magnifies the error of a stiff state. */
function finishStep(): void {
  measure(u + (STAGES - 1) * RATES, 1, ones);
  for (let row: usize = 0; row < RATES; row += ROW) {
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      const rise = f64x2.sub(v128.load(next + row + at), v128.load(now + row + at));
      v128.store(next + RATES + row + at, f64x2.mul(rise, v128.load(perStep + at)));
    }
  }
  accumulate(next + RATES, next + RATES, perStep, endSlope, u, STAGES);
}

export function interpolateRosenbrock(at: usize, state: i32, powers: Reals): void {
  let before = get(now + at, state) - get(next + at, state);
  for (let r = 0; r < 3; r++) {
    let q: f64 = 0;
    for (let j = 0; j < STAGES; j++) q += H[r * STAGES + j] * get(u + at, j * System.n + state);
    powers[r] = q - before;
    before = q;
  }
  powers[3] = -before;
}
