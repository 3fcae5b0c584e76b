import { Area, CellRow, ROW } from "../../../assembly/abi.ts";
import { countUses, type Expr, isComparison, type Op, postorder } from "../../model/graph/expr.ts";
import { Bytes } from "./bytes.ts";
import { Locals } from "./locals.ts";

/** Imported from the math module, in this order. Only `pow` takes two arguments. */
export const MATH_IMPORTS: readonly Op[] = ["exp", "log", "sin", "cos", "tanh", "atan", "pow"];

/** The parameters of every model function. */
const { States: STATES, Out: OUT, Time: TIME, Cell: CELL } = Area;
const BYTES = 4;
/** Those that `ratesAlong` has besides. */
const DIRECTION = 5;
const REACH = 6;
/** The one that `routine` has besides. */
const INDEX = 5;

const BLOCK = 0x02;
const LOOP = 0x03;
const IF = 0x04;
const END = 0x0b;
const BR_IF = 0x0d;
const BR_TABLE = 0x0e;
const RETURN = 0x0f;
const CALL = 0x10;
const CALL_INDIRECT = 0x11;
const GET = 0x20;
const SET = 0x21;
const TEE = 0x22;
const VOID = 0x40;
const I32_CONST = 0x41;
const I32_EQ = 0x46;
const I32_ADD = 0x6a;
const I32_SUB = 0x6b;
export const V128 = 0x7b;
const SIMD = 0xfd;
const LOAD = 0x00;
const STORE = 0x0b;
/** To 2³ bytes. */
const ALIGNED = 3;
const CONST = 0x0c;
const AND = 0x4e;
const BITSELECT = 0x52;
const F64X2: Partial<Record<Op, number>> = {
  eq: 0x47,
  ne: 0x48,
  lt: 0x49,
  le: 0x4b,
  floor: 0x75,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  min: 0xf4,
  max: 0xf5,
};

/** Bytes of a row that hold two lanes. */
const PAIR = 16;
/** In a longer body the loop's own instructions no longer count. */
const LONGEST_UNROLLED = 150;

export interface Shape {
  /** The cell rows to read instead of computing. */
  readonly hoisted?: ReadonlyMap<Expr, number>;
  /** If short, it does a whole block without looping. */
  readonly hot?: boolean;
  /** It reads each state as `states + reach * direction`, which then never passes through memory. */
  readonly along?: boolean;
}

/** The body of a function that stores `outputs` row by row. */
export function emitFunction(outputs: readonly Expr[], shape: Shape = {}): Uint8Array {
  if (outputs.length === 0) return Uint8Array.of(0, END);
  const code = new Bytes();
  if (shape.hot && postorder(outputs, (expr) => !shape.hoisted?.has(expr)).length <= LONGEST_UNROLLED) {
    code.push(GET, BYTES, I32_CONST).number(ROW).push(I32_EQ, IF, VOID);
    for (let at = 0; at < ROW; at += PAIR) emitPair(code, outputs, shape, at);
    code.push(RETURN, END);
  }
  code.push(LOOP, VOID);
  const locals = emitPair(code, outputs, shape, 0);
  for (const pointer of [STATES, OUT, TIME, CELL, ...(shape.along ? [DIRECTION, REACH] : [])])
    code.push(GET, pointer, I32_CONST, PAIR, I32_ADD, SET, pointer);
  code.push(GET, BYTES, I32_CONST, PAIR, I32_SUB, TEE, BYTES, BR_IF, 0, END, END);
  return new Bytes().push(1).number(locals).push(V128).append(code.done()).done();
}

/** The body of `routine`, which passes a call on to one of `count` functions, numbered from `first`. */
export function emitDispatch(first: number, count: number): Uint8Array {
  const code = new Bytes().push(0);
  for (let k = 0; k <= count; k++) code.push(BLOCK, VOID);
  code.push(GET, INDEX, BR_TABLE).number(count);
  for (let k = 0; k <= count; k++) code.number(k);
  for (let k = 0; k < count; k++) {
    code.push(END, GET, STATES, GET, OUT, GET, TIME, GET, CELL, GET, BYTES, CALL);
    code.number(first + k).push(RETURN);
  }
  return code.push(END, END).done();
}

/** The body of a function that has the kernel interpret the tape from `start` on. The table holds that function alone. */
export function emitTapeCall(start: number, along: boolean, type: number): Uint8Array {
  const code = new Bytes().push(0);
  for (let parameter = 0; parameter <= REACH; parameter++)
    code.op(GET, along || parameter <= BYTES ? parameter : STATES);
  // Signed LEB128, padded to its longest form.
  const digits = [0, 7, 14, 21].map((shift) => ((start >> shift) & 127) | 128);
  return code.push(I32_CONST, ...digits, 0, I32_CONST, 0, CALL_INDIRECT, type, 0, END).done();
}

/** The code for the two lanes `at` bytes into each row. Returns how many locals it takes. */
function emitPair(code: Bytes, outputs: readonly Expr[], { hoisted = new Map(), along }: Shape, at: number): number {
  const order = postorder(outputs, (expr) => !hoisted.has(expr));
  const locals = new Locals(
    (along ? REACH : BYTES) + 1,
    countUses(order, outputs, (expr) => hoisted.has(expr)),
  );
  const rows = new Map<Expr, number[]>();
  for (let row = 0; row < outputs.length; row++) {
    if (!rows.get(outputs[row])?.push(row)) rows.set(outputs[row], [row]);
  }
  const load = (pointer: number, row: number): Bytes =>
    code
      .op(GET, pointer)
      .op(SIMD, LOAD)
      .op(ALIGNED, row * ROW + at);
  const reach = locals.reserve();
  if (along) load(REACH, 0).op(SET, reach);
  for (const expr of order) {
    const source = sourceOf(expr, hoisted);
    if (source) load(source[0], source[1]);
    else {
      compute(code, expr, locals);
      for (const arg of expr.args) locals.release(arg);
    }
    if (along && expr.op === "state") {
      load(DIRECTION, expr.value).op(GET, reach);
      operate(code, "mul");
      operate(code, "add");
    }
    const local = locals.claim(expr);
    code.op(SET, local);
    for (const row of rows.get(expr) ?? []) {
      code
        .op(GET, OUT)
        .op(GET, local)
        .op(SIMD, STORE)
        .op(ALIGNED, row * ROW + at);
      locals.release(expr);
    }
  }
  return locals.count;
}

/** Where a value lies that is loaded, not computed. */
export function sourceOf(expr: Expr, hoisted: ReadonlyMap<Expr, number>): [pointer: Area, row: number] | undefined {
  const row = expr.op === "regime" ? CellRow.StretchTime : hoisted.get(expr);
  if (row !== undefined) return [CELL, row];
  if (expr.op === "state" || expr.op === "input") return [STATES, expr.value];
  return expr.op === "time" ? [TIME, 0] : undefined;
}

const lanes = new Float64Array(2);
const laneBytes = new Uint8Array(lanes.buffer);

function constant(code: Bytes, value: number): void {
  lanes.fill(value);
  code.op(SIMD, CONST).append(laneBytes);
}

function operate(code: Bytes, op: Op): void {
  const opcode = F64X2[op];
  if (opcode === undefined) throw new Error(`"${op}" reached the emitter`);
  code.op(SIMD, opcode);
}

function compute(code: Bytes, expr: Expr, locals: Locals): void {
  const { op, args, value } = expr;
  const get = (...exprs: readonly Expr[]): void => {
    for (const arg of exprs) code.op(GET, locals.of(arg));
  };
  if (op === "const") constant(code, value);
  else if (op === "select") {
    get(args[1], args[2], args[0]);
    constant(code, 0);
    operate(code, "ne");
    code.push(SIMD, BITSELECT);
  } else if (MATH_IMPORTS.includes(op)) {
    get(...args);
    code.push(CALL, MATH_IMPORTS.indexOf(op));
  } else {
    get(...args);
    operate(code, op);
    if (isComparison(expr)) {
      constant(code, 1);
      code.push(SIMD, AND);
    }
  }
}
