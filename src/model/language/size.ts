import { LIMITS, pastLimit } from "../limits.ts";
import type { Syntax } from "../syntax.ts";
import { childrenOf, isReference, keyOf, nodesOf } from "../walk.ts";
import type { Report } from "./report.ts";

/** Counts the nodes of a file's expressions, and stops at the limit: nested chains of comparisons double in size. */
export function sizeGuard(report: Report): (syntax: Syntax) => void {
  let operations = 0;
  return (syntax) => {
    for (const _ of nodesOf(syntax)) {
      if (++operations > LIMITS.operations) {
        report.stop("limit", syntax.span, pastLimit("the model", LIMITS.operations, "operations"));
      }
    }
  };
}

/** The depth of an expression, given that of the definitions and initial values in `depths`. */
export function checkDepth(root: Syntax, depths: ReadonlyMap<string, number>, report: Report): number {
  let deepest = 0;
  const pending: [Syntax, number][] = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depth] = next;
    deepest = Math.max(deepest, depth + (isReference(node) ? (depths.get(keyOf(node)) ?? 0) : 0));
    const children = childrenOf(node);
    // min and max of many arguments are computed pair by pair.
    for (const child of children) pending.push([child, depth + Math.max(1, children.length - 1)]);
  }
  if (deepest > LIMITS.depth) {
    const message = pastLimit("with its definitions substituted, this expression", LIMITS.depth, "operations in depth");
    report.abandon("limit", root.span, message, "group the terms of a long sum: (a + b + ...) + (c + d + ...)");
  }
  return deepest;
}
