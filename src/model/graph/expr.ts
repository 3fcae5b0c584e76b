export type Leaf = "const" | "symbol" | "input" | "state" | "time" | "regime";
export type Unary = "neg" | "abs" | "sqrt" | "floor" | "exp" | "log" | "sin" | "cos" | "tanh" | "atan" | "new";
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
  /** The last walk that came by. */
  seenBy: number;
}

export const isConstant = (expr: Expr, value: number): boolean => expr.op === "const" && expr.value === value;
export const isComparison = ({ op }: Expr): boolean => op === "lt" || op === "le" || op === "eq" || op === "ne";
export const hasState = (expr: Expr): boolean => (expr.uses & Uses.state) !== 0;
export const hasTime = (expr: Expr): boolean => (expr.uses & (Uses.time | Uses.regime)) !== 0;
/** Fixed for a cell's whole run. */
export const isSteady = (expr: Expr): boolean => (expr.uses & ~Uses.parameter) === 0;

/** A value for each of some nodes of one graph. It is several times as quick as a `Map`. */
export class Table<T> {
  private static readonly PAGE_BITS = 7;
  private readonly pages: (T | undefined)[][] = [];

  get({ id }: Expr): T | undefined {
    return this.pages[id >> Table.PAGE_BITS]?.[id & ((1 << Table.PAGE_BITS) - 1)];
  }

  set({ id }: Expr, value: T): void {
    this.pages[id >> Table.PAGE_BITS] ??= new Array(1 << Table.PAGE_BITS);
    this.pages[id >> Table.PAGE_BITS][id & ((1 << Table.PAGE_BITS) - 1)] = value;
  }
}

const always = (): boolean => true;
let walks = 0;

/**
 * Every node under `roots`, arguments first. Iterative, because chains of definitions can be very deep.
 * `enter` must not itself walk the graph.
 */
export function postorder(roots: readonly Expr[], enter: (expr: Expr) => boolean = always): Expr[] {
  const walk = ++walks;
  const order: Expr[] = [];
  const path: Expr[] = [];
  /** For each node on the path, its next argument to visit. */
  const next: number[] = [];
  const visit = (expr: Expr): void => {
    if (expr.seenBy === walk) return;
    expr.seenBy = walk;
    if (expr.args.length && enter(expr)) {
      path.push(expr);
      next.push(0);
    } else order.push(expr);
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

/** Computes a value for each root from the leaves up, once for each node. Nodes that are in `known` keep their values. */
export function fold<T>(
  roots: readonly Expr[],
  combine: (expr: Expr, args: T[]) => T,
  enter: (expr: Expr) => boolean = always,
  known?: Table<T>,
): T[] {
  const values = known ?? new Table<T>();
  const at = (expr: Expr): T => values.get(expr) as T;
  for (const expr of postorder(roots, known ? (each) => at(each) === undefined && enter(each) : enter)) {
    if (!known || at(expr) === undefined) values.set(expr, combine(expr, enter(expr) ? expr.args.map(at) : []));
  }
  return roots.map(at);
}

/** The indices of the states that `roots` depend on, in rising order. */
export function statesIn(roots: Expr | readonly Expr[]): number[] {
  const leaves = postorder("op" in roots ? [roots] : roots, hasState).filter((expr) => expr.op === "state");
  return leaves.map((leaf) => leaf.value).sort((a, b) => a - b);
}

export function symbolsIn(roots: Expr | readonly Expr[]): string[] {
  const leaves = postorder("op" in roots ? [roots] : roots).filter((expr) => expr.op === "symbol");
  return leaves.map(({ name }) => name);
}

/** How often each node is an argument or a root. */
export function countUses(
  order: readonly Expr[],
  roots: readonly Expr[],
  isLeaf?: (expr: Expr) => boolean,
): Table<number> {
  const uses = new Table<number>();
  const count = (expr: Expr): void => uses.set(expr, (uses.get(expr) ?? 0) + 1);
  for (const expr of order) if (!isLeaf?.(expr)) expr.args.forEach(count);
  roots.forEach(count);
  return uses;
}

/** Whether each is a constant plus constant multiples of states. */
export function isAffine(roots: readonly Expr[]): boolean {
  return postorder(roots, hasState).every((expr) => {
    const [a, b, c] = expr.args.map(hasState);
    if (!(a || b || c) || ["add", "sub", "neg"].includes(expr.op)) return true;
    return expr.op === "mul" ? !(a && b) : expr.op === "div" ? !b : expr.op === "select" && !a;
  });
}
