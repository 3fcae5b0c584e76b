import { InputError } from "../diagnostic.ts";
import { withCommas } from "../limits.ts";
import {
  type Binary,
  type Expr,
  fold,
  hasState,
  isComparison,
  isConstant,
  type Leaf,
  type Op,
  type Table,
  type Unary,
  Uses,
} from "./expr.ts";

/** About a gigabyte and a half, which leaves room in a 64-bit engine's default heap. */
const MAX_NODES = 10_000_000;
const NO_ARGUMENTS: readonly Expr[] = [];
/** Odd multipliers that spread neighbouring ids over the hash table (Knuth, section 6.4). */
const GOLDEN = 0x9e3779b1;
const MIXER = 0x85ebca6b;

/** The operations that IEEE 754 rounds exactly, so that folding them here gives the bits that WebAssembly would. */
export const EXACT: Partial<Record<Op, (a: number, b: number) => number>> = {
  neg: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
  lt: (a, b) => Number(a < b),
  le: (a, b) => Number(a <= b),
  eq: (a, b) => Number(a === b),
  ne: (a, b) => Number(a !== b),
};

/** Builds expressions, sharing equal ones and simplifying as it goes. */
export class Graph {
  /** By id. */
  private readonly nodes: Expr[] = [];
  /** The ids of the operations, by open addressing. Id 0 is a leaf's, and marks a free slot. */
  private slots = new Int32Array(1024);
  private readonly constants = new Map<number, Expr>();
  private readonly symbols = new Map<string, Expr>();
  private readonly inputs = new Map<number, Expr>();
  private readonly states = new Map<number, Expr>();
  readonly zero: Expr = this.constant(0);
  readonly one: Expr = this.constant(1);
  readonly time: Expr = this.create("time", NO_ARGUMENTS, 0, "", Uses.time);
  readonly regime: Expr = this.create("regime", NO_ARGUMENTS, 0, "", Uses.regime);

  constant(value: number): Expr {
    return this.leaf(this.constants, value, "const", value + 0, "", 0);
  }

  symbol(name: string): Expr {
    return this.leaf(this.symbols, name, "symbol", 0, name, Uses.parameter);
  }

  input(index: number): Expr {
    return this.leaf(this.inputs, index, "input", index, "", Uses.parameter);
  }

  state(index: number): Expr {
    return this.leaf(this.states, index, "state", index, "", Uses.state);
  }

  add(a: Expr, b: Expr): Expr {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    if (b.op === "neg") return this.sub(a, b.args[0]);
    if (a.op === "neg") return this.sub(b, a.args[0]);
    return this.node("add", a, b);
  }

  sub(a: Expr, b: Expr): Expr {
    if (b === this.zero) return a;
    if (a === this.zero) return this.neg(b);
    if (b.op === "neg") return this.add(a, b.args[0]);
    return this.node("sub", a, b);
  }

  neg(a: Expr): Expr {
    return a.op === "neg" ? a.args[0] : this.node("neg", a);
  }

  mul(a: Expr, b: Expr): Expr {
    if (a === this.zero || b === this.zero) return this.zero;
    if (a === this.one) return b;
    if (b === this.one) return a;
    if (isConstant(a, -1)) return this.neg(b);
    if (isConstant(b, -1)) return this.neg(a);
    if (a.op === "neg") return this.neg(this.mul(a.args[0], b));
    if (b.op === "neg") return this.neg(this.mul(a, b.args[0]));
    return this.node("mul", a, b);
  }

  div(a: Expr, b: Expr): Expr {
    if (b === this.one || (a === this.zero && b !== this.zero)) return a;
    if (a.op === "neg") return this.neg(this.div(a.args[0], b));
    return this.node("div", a, b);
  }

  pow(a: Expr, b: Expr): Expr {
    if (b === this.zero) return this.one;
    if (a === this.zero && b.op === "const" && b.value > 0) return a;
    return b === this.one ? a : this.node("pow", a, b);
  }

  /** `a` where `condition` is not zero, else `b`. */
  select(condition: Expr, a: Expr, b: Expr): Expr {
    if (condition.op === "const") return condition === this.zero ? b : a;
    return a === b ? a : this.node("select", condition, a, b);
  }

  /** 1 where `a` is not zero, else 0. */
  truth(a: Expr): Expr {
    return isComparison(a) ? a : this.apply("ne", a, this.zero);
  }

  sum(terms: readonly Expr[]): Expr {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  product(factors: readonly Expr[]): Expr {
    return factors.reduce((total, factor) => this.mul(total, factor), this.one);
  }

  apply(op: Unary | Binary | "select", ...args: Expr[]): Expr {
    const [a, b, c] = args;
    if (op === "add" || op === "sub" || op === "mul" || op === "div" || op === "pow") return this[op](a, b);
    if (op === "neg") return this.neg(a);
    if (op === "select") return this.select(a, b, c);
    if (a === this.zero && (op === "exp" || op === "cos")) return this.one;
    if (a === this.zero && (op === "sin" || op === "tanh" || op === "atan" || op === "new")) return a;
    return this.node(op, ...args);
  }

  /** `expr`'s operation on other arguments. */
  rebuild(expr: Expr, args: readonly Expr[]): Expr {
    if (args.every((arg, k) => arg === expr.args[k])) return expr;
    return this.apply(expr.op as Exclude<Op, Leaf>, ...args);
  }

  /** Rewrites from the leaves up. `change` sees each node with its arguments already rewritten. See `fold` for the rest. */
  rewrite(
    roots: readonly Expr[],
    change: (expr: Expr, args: Expr[]) => Expr | undefined,
    enter?: (expr: Expr) => boolean,
    known?: Table<Expr>,
  ): Expr[] {
    return fold<Expr>(roots, (expr, args) => change(expr, args) ?? this.rebuild(expr, args), enter, known);
  }

  /** Puts `value(index)` in the place of each state for which it gives one. */
  withStates(roots: readonly Expr[], value: (index: number) => Expr | undefined): Expr[] {
    return this.rewrite(roots, (expr) => (expr.op === "state" ? value(expr.value) : undefined), hasState);
  }

  private leaf<K>(known: Map<K, Expr>, key: K, op: Leaf, value: number, name: string, uses: number): Expr {
    let expr = known.get(key);
    if (!expr) {
      expr = this.create(op, NO_ARGUMENTS, value, name, uses);
      known.set(key, expr);
    }
    return expr;
  }

  private node(op: Op, ...args: Expr[]): Expr {
    const [a, b = a, c = a] = args;
    const exact = a.op === "const" && b.op === "const" && EXACT[op];
    if (exact) return this.constant(exact(a.value, b.value));
    const slot = this.slotOf(op, a, b, args[2]);
    if (this.slots[slot]) return this.nodes[this.slots[slot]];
    const expr = this.create(op, args, 0, "", a.uses | b.uses | c.uses);
    this.slots[slot] = expr.id;
    if (2 * expr.id > this.slots.length) this.grow();
    return expr;
  }

  /** Where this operation is in the hash table, or else belongs. */
  private slotOf(op: Op, a: Expr, b: Expr, c: Expr | undefined): number {
    const { slots, nodes } = this;
    const commutes = op === "add" || op === "mul";
    const hash = Math.imul(a.id + b.id + (op.charCodeAt(0) << 24), GOLDEN) ^ Math.imul(Math.min(a.id, b.id), MIXER);
    for (let slot = hash >>> Math.clz32(slots.length - 1); ; slot = (slot + 1) % slots.length) {
      if (slots[slot] === 0) return slot;
      const { op: found, args } = nodes[slots[slot]];
      if (found !== op || (c && args[2] !== c)) continue;
      const second = args.length > 1 ? args[1] : args[0];
      if ((args[0] === a && second === b) || (commutes && args[0] === b && second === a)) return slot;
    }
  }

  private grow(): void {
    this.slots = new Int32Array(2 ** (34 - Math.clz32(this.nodes.length)));
    for (const { id, op, args } of this.nodes)
      if (args.length) this.slots[this.slotOf(op, args[0], args[1] ?? args[0], args[2])] = id;
  }

  private create(op: Op, args: readonly Expr[], value: number, name: string, uses: number): Expr {
    if (this.nodes.length >= MAX_NODES) {
      const message = `the equations and their derivatives pass the limit of ${withCommas(MAX_NODES)} operations`;
      throw new InputError({ code: "model-too-large", message });
    }
    const expr = { id: this.nodes.length, op, args, value, name, uses, seenBy: 0 };
    this.nodes.push(expr);
    return expr;
  }
}
