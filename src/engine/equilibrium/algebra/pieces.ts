import { type Expr, hasState, postorder } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { Irreducible } from "./coefficient.ts";

/** Rates as they are where every margin is positive. */
export interface Piece {
  readonly rates: readonly Expr[];
  readonly margins: readonly Expr[];
}

/** Three switches. Each piece is solved apart, and each costs as much as a smooth model. */
const MAX_PIECES = 8;

/** Cuts rates at each `min`, `max`, `abs` and comparison of the states. */
export function piecesOf(g: Graph, rates: readonly Expr[]): Piece[] {
  const open: Piece[] = [{ rates, margins: [] }];
  const done: Piece[] = [];
  for (let piece = open.pop(); piece; piece = open.pop()) {
    const kink = postorder(piece.rates, hasState).find((expr) => hasState(expr) && sidesOf(g, expr));
    if (!kink) {
      done.push(piece);
      continue;
    }
    const [margin, ...sides] = sidesOf(g, kink) as Sides;
    for (const [k, side] of sides.entries()) {
      open.push({
        rates: g.rewrite(piece.rates, (expr) => (expr === kink ? side : undefined)),
        margins: [...piece.margins, k ? g.neg(margin) : margin],
      });
    }
    if (open.length + done.length > MAX_PIECES) throw new Irreducible();
  }
  return done;
}

type Sides = [margin: Expr, wherePositive: Expr, whereNegative: Expr];

function sidesOf(g: Graph, { op, args: [a, b] }: Expr): Sides | undefined {
  if (op === "min") return [g.sub(b, a), a, b];
  if (op === "max") return [g.sub(a, b), a, b];
  if (op === "abs") return [a, a, g.neg(a)];
  return op === "lt" || op === "le" ? [g.sub(b, a), g.one, g.zero] : undefined;
}
