import { LIMITS, pastLimit } from "../limits.ts";
import type { Span, Written } from "../syntax.ts";
import { childrenOf, isReference, keyOf, nodesOf } from "../walk.ts";
import type { Report } from "./report.ts";

/** Counts the operations of a file, and stops at the limit. */
export class Budget {
  private left: number = LIMITS.operations;

  constructor(private readonly report: Report) {}

  spend(operations: number, span: Span): void {
    this.left -= operations;
    if (this.left < 0) this.report.stop("limit", span, pastLimit("the model", LIMITS.operations, "operations"));
  }

  /** Nested chains of comparisons double in size, so the count ends at the limit. */
  spendOn(syntax: Written): void {
    this.spend(nodesOf(syntax, this.left).length, syntax.span);
  }
}

/** The depth of an expression, given that of the definitions and initial values in `depths`. */
export function checkDepth(root: Written, depths: ReadonlyMap<string, number>, report: Report): number {
  let deepest = 0;
  const pending: [Written, number][] = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    deepest = Math.max(deepest, depth + (isReference(node) ? (depths.get(keyOf(node)) ?? 0) : 0));
    const children = childrenOf(node);
    // min and max of many arguments are computed pair by pair.
    for (const child of children)
      pending.push([child, depth + (node.kind === "call" ? Math.max(1, children.length - 1) : 1)]);
  }
  if (deepest > LIMITS.depth) {
    const message = pastLimit("with its definitions substituted, this expression", LIMITS.depth, "operations in depth");
    report.abandon("limit", root.span, message, "group the terms of a long sum: (a + b + ...) + (c + d + ...)");
  }
  return deepest;
}
