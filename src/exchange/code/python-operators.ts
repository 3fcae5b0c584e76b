// Groups Python's operators by their precedence.

import type { SyntaxNode } from "@lezer/common";
import { type Node, type nestingGuard, operation } from "./tree.ts";

interface Converter {
  readonly textOf: (node: SyntaxNode) => string;
  readonly convert: (node: SyntaxNode) => Node;
  readonly unfollowed: (at: number, what: string, nodes: readonly SyntaxNode[]) => Node;
  readonly nested: ReturnType<typeof nestingGuard>;
}

/** From the loosest to the tightest. */
const LEVELS = [
  "or",
  "and",
  "not",
  "< > <= >= == != <> in is",
  "|",
  "^",
  "&",
  "<< >>",
  "+ -",
  "* / // % @",
  "sign",
  "**",
].map((level) => level.split(" "));
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator));
export const SPELLED = new Map(Object.entries({ "**": "^", "^": "xor" }));

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const all: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (child.name !== "Comment" && child.name !== "TypeDef") all.push(child);
  return all;
}

/** Lezer reads `not a or b` as `not (a or b)`, and knows no chains of comparisons, so operators are grouped anew. */
export function operators(root: SyntaxNode, { textOf, convert, unfollowed, nested }: Converter): Node {
  const tokens: SyntaxNode[] = [];
  for (let pending = [root], node = pending.pop(); node; node = pending.pop()) {
    if (/^(Binary|Unary)Expression$/.test(node.name)) pending.push(...childrenOf(node).reverse());
    else tokens.push(node);
  }
  if (tokens.some(({ name }) => name === "in")) return unfollowed(root.from, '"in"', tokens);
  let k = 0;
  const climb = (lowest: number): Node =>
    nested(root.from, () => {
      const first = tokens[k++];
      const sign = /^(not|ArithOp|BitOp)$/.test(first.name) && textOf(first);
      let left = sign ? operation(first.from, sign, climb(levelOf(sign === "not" ? sign : "sign"))) : convert(first);
      for (let compared: Node | undefined; k < tokens.length && levelOf(textOf(tokens[k])) >= lowest; ) {
        const [at, operator] = [tokens[k].from, textOf(tokens[k++])];
        const isNegated = operator === "is" && tokens[k].name === "not" && ++k;
        const right = climb(levelOf(operator) + (operator === "**" ? 0 : 1));
        const isComparison = levelOf(operator) === levelOf("<");
        const chained = isComparison ? compared : undefined;
        const plain = operation(at, SPELLED.get(operator) ?? operator, chained ?? left, right);
        const link = isNegated ? operation(at, "not", plain) : plain;
        left = chained ? operation(at, "and", left, link) : link;
        compared = isComparison ? right : undefined;
      }
      return left;
    });
  return climb(0);
}
