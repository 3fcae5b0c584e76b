import { CellRow } from "../../../assembly/abi.ts";
import { type Expr, isSteady, postorder } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { Bytes } from "./bytes.ts";
import { emitDispatch, emitFunction, MATH_IMPORTS, V128 } from "./function.ts";
import { simplify } from "./simplify.ts";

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
}

export interface Emitted {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Rows that `prepare` writes. */
  readonly cellRows: number;
}

export function emitProgram(g: Graph, program: Program): Emitted {
  const { routines = [] } = program;
  const bodies = [...FUNCTIONS.map((name) => program.functions[name] ?? []), ...routines].map((body) =>
    simplify(g, body),
  );
  const header: Expr[] = [];
  header[CellRow.StretchTime] = g.zero;
  header[CellRow.Valid] = program.valid;
  header[CellRow.MaxStep] = program.maxStep ?? g.constant(Number.POSITIVE_INFINITY);
  header[CellRow.ImmuneCounters] = program.immuneCounters ?? g.zero;
  const steady = postorder(bodies.flat(), (expr) => !isSteady(expr)).filter(
    (expr) => isSteady(expr) && expr.op !== "const",
  );
  const cell = [...simplify(g, [...header, ...program.start]), ...steady];
  const hoisted = new Map(steady.map((expr, k) => [expr, cell.length - steady.length + k]));
  const functions = FUNCTIONS.map((name, k): [string, Uint8Array] => [
    name,
    emitFunction(bodies[k], {
      hoisted,
      hot: name.startsWith("rates") && program.maxStep !== undefined,
      along: name === "ratesAlong",
    }),
  ]);
  const numbered = bodies
    .slice(FUNCTIONS.length)
    .map((body, k): [string, Uint8Array] => [`${k}`, emitFunction(body, { hoisted })]);
  const dispatch = emitDispatch(MATH_IMPORTS.length, routines.length);
  return {
    bytes: assemble([...numbered, ["routine", dispatch], ["prepare", emitFunction(cell)], ...functions]),
    cellRows: cell.length,
  };
}

const I32 = 0x7f;
/** A model function, a function of one vector, one of two, `ratesAlong` and `routine`. */
const TYPES = [
  [0x60, 5, I32, I32, I32, I32, I32, 0],
  [0x60, 1, V128, 1, V128],
  [0x60, 2, V128, V128, 1, V128],
  [0x60, 7, I32, I32, I32, I32, I32, I32, I32, 0],
  [0x60, 6, I32, I32, I32, I32, I32, I32, 0],
];
const TYPE_OF: Readonly<Record<string, number>> = { ratesAlong: 3, routine: 4 };

function assemble(functions: readonly (readonly [string, Uint8Array])[]): Uint8Array<ArrayBuffer> {
  return new Bytes()
    .push(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)
    .section(1, TYPES, (out, type) => out.append(type))
    .section(2, [...MATH_IMPORTS, "memory"], (out, name) =>
      name === "memory"
        ? out.name("env").name(name).push(2, 0, 1)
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
