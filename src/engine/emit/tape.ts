// The instructions that assembly/tape.ts interprets.

import { Area, Instruction, LONGEST_SUM, ROW } from "../../../assembly/abi.ts";
import { countUses, type Expr, type Op, postorder, Table } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { type Shape, sourceOf } from "./function.ts";
import { Locals } from "./locals.ts";

// biome-ignore format: as the kernel lists them
const INSTRUCTIONS: Partial<Record<Op, Instruction>> = {
  select: Instruction.Select, add: Instruction.Add, sub: Instruction.Sub, mul: Instruction.Mul, div: Instruction.Div,
  min: Instruction.Min, max: Instruction.Max, lt: Instruction.Lt, le: Instruction.Le, eq: Instruction.Eq,
  ne: Instruction.Ne, pow: Instruction.Pow, neg: Instruction.Neg, abs: Instruction.Abs, sqrt: Instruction.Sqrt,
  floor: Instruction.Floor, exp: Instruction.Exp, log: Instruction.Log, sin: Instruction.Sin, cos: Instruction.Cos,
  tanh: Instruction.Tanh,
  atan: Instruction.Atan,
};

/** Bytes of a constant, which is there once for each lane of a pair. */
const CONSTANT = 16;

/** The long functions of one program. */
export class Tape {
  readonly code: number[] = [];
  readonly constants: number[] = [];
  scratchRows = 0;

  constructor(private readonly g: Graph) {}

  /** Appends a function that stores `outputs` row by row, and returns where it starts. */
  add(outputs: readonly Expr[], { hoisted = new Map(), along }: Shape): number {
    const { code, g } = this;
    const start = code.length;
    const isLeaf = (expr: Expr): boolean => hoisted.has(expr);
    const order = postorder(outputs, (expr) => !isLeaf(expr));
    const uses = countUses(order, outputs, isLeaf);
    const locals = new Locals(0, uses);
    const rows = new Table<number>();
    for (let row = outputs.length - 1; row >= 0; row--) rows.set(outputs[row], row);
    const { sums, absorbed } = this.findSums(order, (expr) => uses.get(expr) === 1 && !isLeaf(expr), isLeaf);

    const places = new Table<number>();
    const operand = (expr: Expr): number => {
      if (expr.op === "const" && places.get(expr) === undefined)
        places.set(expr, CONSTANT * (this.constants.push(expr.value, expr.value) / 2 - 1) + Area.Constants);
      return places.get(expr) as number;
    };
    const result = (expr: Expr): number => {
      const row = rows.get(expr);
      places.set(expr, row === undefined ? locals.claim(expr) * ROW + Area.Scratch : row * ROW + Area.Out);
      return operand(expr);
    };
    for (const expr of order) {
      if (expr.op === "const" || absorbed.get(expr)) continue;
      const source = sourceOf(expr, hoisted);
      if (along && expr.op === "state") {
        const [to, at] = [result(expr), expr.value * ROW];
        code.push(Instruction.Mul, to, at + Area.Direction, Area.Reach, Instruction.Add, to, at + Area.States, to);
      } else if (source) places.set(expr, source[1] * ROW + source[0]);
      else {
        const factors = sums.get(expr);
        const operands = (factors ?? expr.args).map(operand);
        // Before the result gets its row, which may then be one of theirs and so stay in the cache.
        for (const arg of factors ?? expr.args) if (arg.op !== "const") locals.release(arg);
        if (factors) code.push(Instruction.Sum, result(expr), factors.length / 2);
        else code.push(INSTRUCTIONS[expr.op] as Instruction, result(expr));
        for (const each of operands) code.push(each);
        if (operands.length === 1) code.push(operands[0]);
      }
    }
    for (const [row, expr] of outputs.entries()) {
      const to = row * ROW + Area.Out;
      if (operand(expr) !== to) code.push(Instruction.Copy, to, operand(expr), operand(g.one));
    }
    code.push(Instruction.End);
    this.scratchRows = Math.max(this.scratchRows, locals.count);
    return start;
  }

  /** The chains of additions, each as its pairs of factors, and the nodes inside them, which then need no row. */
  private findSums(
    order: readonly Expr[],
    isPrivate: (expr: Expr) => boolean,
    isLeaf: (expr: Expr) => boolean,
  ): { sums: Table<Expr[]>; absorbed: Table<boolean> } {
    const { g } = this;
    const [sums, absorbed] = [new Table<Expr[]>(), new Table<boolean>()];
    const factorsOf = (term: Expr): [Expr, Expr] => {
      if (term.op !== "mul" || !isPrivate(term)) return [g.one, term];
      const [a, b] = term.args;
      return b.op === "const" ? [b, a] : [a, b];
    };
    /** Subtracting a product is adding one only where it has a constant to take the sign. */
    const isLink = (expr: Expr): boolean =>
      (expr.op === "add" || (expr.op === "sub" && factorsOf(expr.args[1])[0].op === "const")) &&
      !expr.args.some(({ op }) => op === "const");
    for (const root of order.toReversed()) {
      if (!isLink(root) || isLeaf(root) || absorbed.get(root)) continue;
      const terms: [Expr, Expr][] = [];
      const take = (term: Expr, sign: number): void => {
        const [a, b] = factorsOf(term);
        if (b !== term) absorbed.set(term, true);
        terms.push([sign < 0 ? g.constant(-a.value) : a, b]);
      };
      let left = root;
      for (
        ;
        left === root || (isLink(left) && isPrivate(left) && terms.length < LONGEST_SUM - 1);
        left = left.args[0]
      ) {
        if (left !== root) absorbed.set(left, true);
        take(left.args[1], left.op === "add" ? 1 : -1);
      }
      take(left, 1);
      sums.set(root, terms.reverse().flat());
    }
    return { sums, absorbed };
  }
}
