import { CellRow } from "../../../assembly/abi.ts";
import { type Expr, isSteady, postorder } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { Bytes } from "./bytes.ts";
import { emitDispatch, emitFunction, emitTapeCall, MATH_IMPORTS, type Shape, V128 } from "./function.ts";
import { simplifier } from "./simplify.ts";
import { Tape } from "./tape.ts";

/** Besides `prepare`; see assembly/model.ts. */
const FUNCTIONS = ["rates", "ratesAlong", "incidence", "observe", "watch", "nextSwitch", "linearise"] as const;

export interface Program {
  /** The first rows of the cell panel. */
  readonly valid: Expr;
  readonly maxStep?: Expr;
  readonly immuneCounters?: Expr;
  readonly start: readonly Expr[];
  /** The outputs of each function that the kernel will call. */
  readonly functions: Partial<Record<(typeof FUNCTIONS)[number], readonly Expr[]>>;
  /** The outputs of each function that the kernel calls by number. */
  readonly routines?: readonly (readonly Expr[])[];
  /** In the place of `LONGEST_COMPILED`. */
  readonly longestCompiled?: number;
}

export interface Emitted {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Rows that `prepare` writes. */
  readonly cellRows: number;
  readonly tape: Tape;
}

/** Operations in a function. A longer one takes an engine longer to optimise than a sweep would gain by it. */
const LONGEST_COMPILED = 4000;

export function emitProgram(g: Graph, program: Program): Emitted {
  const { routines = [] } = program;
  const simplify = simplifier(g);
  const bodies = [...FUNCTIONS.map((name) => program.functions[name] ?? []), ...routines].map(simplify);
  const header: Expr[] = [];
  header[CellRow.StretchTime] = g.zero;
  header[CellRow.Valid] = program.valid;
  header[CellRow.MaxStep] = program.maxStep ?? g.constant(Number.POSITIVE_INFINITY);
  header[CellRow.ImmuneCounters] = program.immuneCounters ?? g.zero;
  const steady = postorder(bodies.flat(), (expr) => !isSteady(expr)).filter(
    (expr) => isSteady(expr) && expr.op !== "const",
  );
  const cell = [...simplify([...header, ...program.start]), ...steady];
  const hoisted = new Map(steady.map((expr, k) => [expr, cell.length - steady.length + k]));
  const tape = new Tape(g);
  const emit = (body: readonly Expr[], shape: Shape): Uint8Array =>
    body.length + postorder(body, (expr) => !shape.hoisted?.has(expr)).length >
    (program.longestCompiled ?? LONGEST_COMPILED)
      ? emitTapeCall(tape.add(body, shape), shape.along ?? false, TYPES.length - 1)
      : emitFunction(body, shape);
  const functions = FUNCTIONS.map((name, k): [string, Uint8Array] => [
    name,
    emit(bodies[k], {
      hoisted,
      hot: name.startsWith("rates") && program.maxStep !== undefined,
      along: name === "ratesAlong",
    }),
  ]);
  const numbered = bodies
    .slice(FUNCTIONS.length)
    .map((body, k): [string, Uint8Array] => [`${k}`, emit(body, { hoisted })]);
  const dispatch = emitDispatch(MATH_IMPORTS.length, routines.length);
  return {
    bytes: assemble([...numbered, ["routine", dispatch], ["prepare", emit(cell, {})], ...functions]),
    cellRows: cell.length,
    tape,
  };
}

const I32 = 0x7f;
/** A model function, a function of one vector, one of two, `ratesAlong`, `routine`, and the kernel's `interpret`. */
const TYPES = [
  [0x60, 5, I32, I32, I32, I32, I32, 0],
  [0x60, 1, V128, 1, V128],
  [0x60, 2, V128, V128, 1, V128],
  [0x60, 7, I32, I32, I32, I32, I32, I32, I32, 0],
  [0x60, 6, I32, I32, I32, I32, I32, I32, 0],
  [0x60, 8, I32, I32, I32, I32, I32, I32, I32, I32, 0],
];
const IMPORTS = { memory: [2, 0, 1], table: [1, 0x70, 0, 1] };
const TYPE_OF: Readonly<Record<string, number>> = { ratesAlong: 3, routine: 4 };

function assemble(functions: readonly (readonly [string, Uint8Array])[]): Uint8Array<ArrayBuffer> {
  return new Bytes()
    .push(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)
    .section(1, TYPES, (out, type) => out.append(type))
    .section(2, [...MATH_IMPORTS, "memory", "table"] as const, (out, name) =>
      name === "memory" || name === "table"
        ? out.name("env").name(name).append(IMPORTS[name])
        : out
            .name("math")
            .name(name)
            .push(0, name === "pow" ? 2 : 1),
    )
    .section(3, functions, (out, [name]) => out.push(TYPE_OF[name] ?? 0))
    .section(7, functions, (out, [name], index) => out.name(name).push(0, MATH_IMPORTS.length + index))
    .section(10, functions, (out, [, body]) => out.sized(body))
    .done();
}
