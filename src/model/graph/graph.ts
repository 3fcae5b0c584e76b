import { InputError } from "../diagnostic.ts";
import {
  type Binary,
  type Expr,
  fold,
  isComparison,
  isConstant,
  type Leaf,
  type Op,
  type Unary,
  Uses,
} from "./expr.ts";

const MAX_NODES = 2_000_000;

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
  private readonly nodes = new Map<string, Expr>();
  readonly zero: Expr = this.constant(0);
  readonly one: Expr = this.constant(1);
  readonly time: Expr = this.leaf("time", 0, "", Uses.time);
  readonly regime: Expr = this.leaf("regime", 0, "", Uses.regime);

  constant(value: number): Expr {
    return this.leaf("const", value + 0, "", 0);
  }

  symbol(name: string): Expr {
    return this.leaf("symbol", 0, name, Uses.parameter);
  }

  input(index: number): Expr {
    return this.leaf("input", index, "", Uses.parameter);
  }

  state(index: number): Expr {
    return this.leaf("state", index, "", Uses.state);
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
    if (a === this.zero && (op === "sin" || op === "tanh" || op === "new")) return a;
    return this.node(op, ...args);
  }

  /** `expr`'s operation on other arguments. */
  rebuild(expr: Expr, args: readonly Expr[]): Expr {
    if (args.every((arg, k) => arg === expr.args[k])) return expr;
    return this.apply(expr.op as Exclude<Op, Leaf>, ...args);
  }

  /** Rewrites from the leaves up. `change` sees each node with its arguments already rewritten. */
  rewrite(roots: readonly Expr[], change: (expr: Expr, args: Expr[]) => Expr | undefined): Expr[] {
    return fold<Expr>(roots, (expr, args) => change(expr, args) ?? this.rebuild(expr, args));
  }

  /** Puts `value(index)` in the place of each state for which it gives one. */
  withStates(roots: readonly Expr[], value: (index: number) => Expr | undefined): Expr[] {
    return this.rewrite(roots, (expr) => (expr.op === "state" ? value(expr.value) : undefined));
  }

  private leaf(op: Leaf, value: number, name: string, uses: number): Expr {
    return this.intern(`${op} ${value} ${name}`, op, [], value, name, uses);
  }

  private node(op: Op, ...args: Expr[]): Expr {
    const exact = EXACT[op];
    const [a, b = a, c = a] = args;
    if (exact && a.op === "const" && b.op === "const") return this.constant(exact(a.value, b.value));
    const isSwapped = (op === "add" || op === "mul") && a.id > b.id;
    const key = isSwapped ? `${op} ${b.id} ${a.id}` : `${op} ${a.id} ${b.id}${op === "select" ? ` ${c.id}` : ""}`;
    return this.intern(key, op, args, 0, "", a.uses | b.uses | c.uses);
  }

  private intern(key: string, op: Op, args: Expr[], value: number, name: string, uses: number): Expr {
    let expr = this.nodes.get(key);
    if (!expr) {
      if (this.nodes.size >= MAX_NODES) {
        const message = `the equations and their derivatives pass the limit of ${MAX_NODES} operations`;
        throw new InputError({ code: "model-too-large", message });
      }
      expr = { id: this.nodes.size, op, args, value, name, uses };
      this.nodes.set(key, expr);
    }
    return expr;
  }
}
