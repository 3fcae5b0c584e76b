// Runs the functions of a large model, which would take longer to compile than to use. Each instruction works on a whole
// row, and gives the bits that compiled code would.

import { Area, Instruction, LONGEST_SUM } from "./abi";
import { atan, cos, exp, log, pow, sin, tanh } from "./functions";
import { Integers, panel } from "./memory";

const areas = memory.data(32, 16);
/** The addresses of the factors of one sum. */
const resolved = memory.data(8 * LONGEST_SUM, 16);
let tape = changetype<Integers>(0);

export function setUpTape(code: usize, constants: usize, scratchRows: i32): void {
  tape = changetype<Integers>(code);
  store<usize>(areas, constants, 4 * Area.Constants);
  store<usize>(areas, panel(scratchRows), 4 * Area.Scratch);
}

function addressOf(operand: i32): usize {
  return load<usize>(areas + ((operand & 7) << 2)) + (operand & ~7);
}

/** What to take of an offset into a row: nothing, for a constant. */
function maskOf(operand: i32): usize {
  return (operand & 7) === Area.Constants ? 0 : -1;
}

/** Like a model function. `start` is where its instructions begin. */
export function interpret(
  states: usize,
  out: usize,
  time: usize,
  cell: usize,
  bytes: i32,
  direction: usize,
  reach: usize,
  start: i32,
): void {
  store<usize>(areas, states, 4 * Area.States);
  store<usize>(areas, out, 4 * Area.Out);
  store<usize>(areas, time, 4 * Area.Time);
  store<usize>(areas, cell, 4 * Area.Cell);
  store<usize>(areas, direction, 4 * Area.Direction);
  store<usize>(areas, reach, 4 * Area.Reach);
  for (let code = tape.from(start); code[0] !== Instruction.End; ) {
    const instruction = code[0];
    if (instruction === Instruction.Sum) {
      sum(addressOf(code[1]), code.from(3), code[2], bytes);
      code = code.from(3 + 2 * code[2]);
      continue;
    }
    if (instruction === Instruction.Add) Rows.each(Instruction.Add, code, bytes);
    else if (instruction === Instruction.Sub) Rows.each(Instruction.Sub, code, bytes);
    else if (instruction === Instruction.Mul) Rows.each(Instruction.Mul, code, bytes);
    else if (instruction === Instruction.Copy) Rows.each(Instruction.Copy, code, bytes);
    else if (instruction === Instruction.Div) Rows.each(Instruction.Div, code, bytes);
    else rare(code, bytes);
    code = code.from(instruction === Instruction.Select ? 5 : 4);
  }
}

// A class, since AssemblyScript's @inline is valid TypeScript on methods only.
class Rows {
  /** Inlined, so that each instruction has a loop of its own. */
  @inline
  static each(instruction: Instruction, code: Integers, bytes: usize): void {
    const to = addressOf(code[1]);
    const a = addressOf(code[2]);
    const b = addressOf(code[3]);
    const aMask = maskOf(code[2]);
    const bMask = maskOf(code[3]);
    let at: usize = 0;
    for (; at + 64 <= bytes; at += 64) {
      const x = a + (at & aMask);
      const y = b + (at & bMask);
      v128.store(to + at, Rows.apply(instruction, v128.load(x), v128.load(y)));
      v128.store(to + at, Rows.apply(instruction, v128.load(x + (16 & aMask)), v128.load(y + (16 & bMask))), 16);
      v128.store(to + at, Rows.apply(instruction, v128.load(x + (32 & aMask)), v128.load(y + (32 & bMask))), 32);
      v128.store(to + at, Rows.apply(instruction, v128.load(x + (48 & aMask)), v128.load(y + (48 & bMask))), 48);
    }
    for (; at < bytes; at += 16)
      v128.store(to + at, Rows.apply(instruction, v128.load(a + (at & aMask)), v128.load(b + (at & bMask))));
  }

  @inline
  static apply(instruction: Instruction, a: v128, b: v128): v128 {
    if (instruction === Instruction.Add) return f64x2.add(a, b);
    if (instruction === Instruction.Sub) return f64x2.sub(a, b);
    if (instruction === Instruction.Mul) return f64x2.mul(a, b);
    return instruction === Instruction.Div ? f64x2.div(a, b) : a;
  }
}

function read(operand: i32, at: usize): v128 {
  return v128.load(addressOf(operand) + (at & maskOf(operand)));
}

function rare(code: Integers, bytes: usize): void {
  const to = addressOf(code[1]);
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = read(code[2], at);
    const b = read(code[3], at);
    const isSelect = code[0] === Instruction.Select;
    v128.store(
      to + at,
      isSelect ? v128.bitselect(b, read(code[4], at), f64x2.ne(a, f64x2.splat(0))) : applyRare(code[0], a, b),
    );
  }
}

function applyRare(instruction: Instruction, a: v128, b: v128): v128 {
  const one = f64x2.splat(1);
  // biome-ignore format: a line for each
  switch (instruction) {
    case Instruction.Min: return f64x2.min(a, b);
    case Instruction.Max: return f64x2.max(a, b);
    case Instruction.Lt: return v128.and(f64x2.lt(a, b), one);
    case Instruction.Le: return v128.and(f64x2.le(a, b), one);
    case Instruction.Eq: return v128.and(f64x2.eq(a, b), one);
    case Instruction.Ne: return v128.and(f64x2.ne(a, b), one);
    case Instruction.Pow: return pow(a, b);
    case Instruction.Neg: return f64x2.neg(a);
    case Instruction.Abs: return f64x2.abs(a);
    case Instruction.Sqrt: return f64x2.sqrt(a);
    case Instruction.Floor: return f64x2.floor(a);
    case Instruction.Exp: return exp(a);
    case Instruction.Log: return log(a);
    case Instruction.Sin: return sin(a);
    case Instruction.Cos: return cos(a);
    case Instruction.Atan: return atan(a);
    default: return tanh(a);
  }
}

/** Products added up in turn, eight lanes at a time. Only the first factor of each may be a constant. */
function sum(to: usize, terms: Integers, count: i32, bytes: usize): void {
  // The one number whose addition changes nothing.
  const nothing = f64x2.splat(-0.0);
  /** The terms before the first that has no constant. */
  let weighted = count;
  for (let k = 0; k < 2 * count; k += 2) {
    store<usize>(resolved + (k << 2), addressOf(terms[k]));
    store<usize>(resolved + (k << 2), addressOf(terms[k + 1]), 4);
    if (maskOf(terms[k])) weighted = min(weighted, k >> 1);
  }
  const weightedEnd = resolved + (weighted << 3);
  let at: usize = 0;
  for (; at + 64 <= bytes; at += 64) {
    let s0 = nothing;
    let s1 = nothing;
    let s2 = nothing;
    let s3 = nothing;
    for (let term = resolved; term < weightedEnd; term += 8) {
      const weight = v128.load(load<usize>(term));
      const b = load<usize>(term, 4) + at;
      s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(b)));
      s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(b, 16)));
      s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(b, 32)));
      s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(b, 48)));
    }
    for (let k = weighted; k < count; k++) {
      const mask = maskOf(terms[2 * k]);
      const a = load<usize>(resolved + (k << 3)) + (at & mask);
      const b = load<usize>(resolved + (k << 3), 4) + at;
      s0 = f64x2.add(s0, f64x2.mul(v128.load(a), v128.load(b)));
      s1 = f64x2.add(s1, f64x2.mul(v128.load(a + (16 & mask)), v128.load(b, 16)));
      s2 = f64x2.add(s2, f64x2.mul(v128.load(a + (32 & mask)), v128.load(b, 32)));
      s3 = f64x2.add(s3, f64x2.mul(v128.load(a + (48 & mask)), v128.load(b, 48)));
    }
    v128.store(to + at, s0);
    v128.store(to + at, s1, 16);
    v128.store(to + at, s2, 32);
    v128.store(to + at, s3, 48);
  }
  for (; at < bytes; at += 16) {
    let total = nothing;
    for (let k = 0; k < 2 * count; k += 2)
      total = f64x2.add(total, f64x2.mul(read(terms[k], at), read(terms[k + 1], at)));
    v128.store(to + at, total);
  }
}
