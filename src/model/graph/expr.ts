export type Leaf = "const" | "symbol" | "input" | "state" | "time" | "regime";
export type Unary = "neg" | "abs" | "sqrt" | "floor" | "exp" | "log" | "sin" | "cos" | "tanh" | "new";
export type Comparison = "lt" | "le" | "eq" | "ne";
export type Binary = "add" | "sub" | "mul" | "div" | "pow" | "min" | "max" | Comparison;
export type Op = Leaf | Unary | Binary | "select";

/** What an expression depends on, as bits. */
export const Uses = { parameter: 1, state: 2, time: 4, regime: 8 } as const;

/**
 * A node of the expression graph. Equal expressions are the same node, so substituting definitions costs nothing.
 * A `symbol` is a parameter by name; an `input` is one that varies from cell to cell; `regime` is a time
 * inside the present stretch between two switches, and stands for `t` wherever `t` decides a jump.
 */
export interface Expr {
  /** Larger than the id of any node beneath it. */
  readonly id: number;
  readonly op: Op;
  readonly args: readonly Expr[];
  /** A constant's value, or the index of a state or an input. */
  readonly value: number;
  readonly name: string;
  readonly uses: number;
}

export const isConstant = (expr: Expr, value: number): boolean => expr.op === "const" && expr.value === value;
export const isComparison = ({ op }: Expr): boolean => op === "lt" || op === "le" || op === "eq" || op === "ne";
export const hasState = (expr: Expr): boolean => (expr.uses & Uses.state) !== 0;
export const hasTime = (expr: Expr): boolean => (expr.uses & (Uses.time | Uses.regime)) !== 0;
/** Fixed for a cell's whole run. */
export const isSteady = (expr: Expr): boolean => (expr.uses & ~Uses.parameter) === 0;

/** Every node under `roots`, arguments first. Iterative, because chains of definitions can be very deep. */
export function postorder(roots: readonly Expr[], enter: (expr: Expr) => boolean = () => true): Expr[] {
  const order: Expr[] = [];
  const seen = new Set<Expr>();
  const path: Expr[] = [];
  /** For each node on the path, its next argument to visit. */
  const next: number[] = [];
  const visit = (expr: Expr): void => {
    if (seen.has(expr)) return;
    seen.add(expr);
    path.push(expr);
    next.push(enter(expr) ? 0 : expr.args.length);
  };
  for (const root of roots) {
    visit(root);
    for (let top = path.length - 1; top >= 0; top = path.length - 1) {
      if (next[top] < path[top].args.length) visit(path[top].args[next[top]++]);
      else {
        order.push(path.pop() as Expr);
        next.pop();
      }
    }
  }
  return order;
}

/** Computes a value for each root from the leaves up, once for each node. */
export function fold<T>(
  roots: readonly Expr[],
  combine: (expr: Expr, args: T[]) => T,
  enter: (expr: Expr) => boolean = () => true,
): T[] {
  const values = new Map<Expr, T>();
  const at = (expr: Expr): T => values.get(expr) as T;
  for (const expr of postorder(roots, enter)) values.set(expr, combine(expr, enter(expr) ? expr.args.map(at) : []));
  return roots.map(at);
}

/** The indices of the states that `roots` depend on, in rising order. */
export function statesIn(...roots: Expr[]): number[] {
  const leaves = postorder(roots, hasState).filter((expr) => expr.op === "state");
  return leaves.map((leaf) => leaf.value).sort((a, b) => a - b);
}

export function symbolsIn(...roots: Expr[]): string[] {
  return postorder(roots).flatMap((expr) => (expr.op === "symbol" ? [expr.name] : []));
}
