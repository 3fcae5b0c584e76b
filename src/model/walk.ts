import type { Syntax, Written } from "./syntax.ts";

/** A use of something that the model defines. */
export type Reference = Extract<
  Syntax,
  { readonly name: string; kind: "parameter" | "state" | "definition" | "initial" }
>;

const NONE: readonly Written[] = [];

export function childrenOf<T extends Written>(syntax: T): readonly T[];
export function childrenOf(syntax: Written): readonly Written[] {
  switch (syntax.kind) {
    case "binary":
      return [syntax.left, syntax.right];
    case "unary":
      return [syntax.operand];
    case "call":
      return syntax.args;
    case "element":
      return syntax.subscripts;
    case "sum":
      return [syntax.body];
    case "list":
      return syntax.items;
    default:
      return NONE;
  }
}

/** Every node from left to right, parents first, until there are more than `most`. Definitions are not entered. */
export function nodesOf<T extends Written>(root: T, most = Number.POSITIVE_INFINITY): T[] {
  const nodes: T[] = [];
  const pending = [root];
  for (let node = pending.pop(); node && nodes.length <= most; node = pending.pop()) {
    nodes.push(node);
    const children = childrenOf(node);
    for (let k = children.length - 1; k >= 0; k--) pending.push(children[k]);
  }
  return nodes;
}

export function isReference(syntax: Written): syntax is Reference {
  const { kind } = syntax;
  return kind === "parameter" || kind === "state" || kind === "definition" || kind === "initial";
}

/** The name that is unique in a model: `I` for the state, `I(0)` for its initial value. */
export function keyOf({ kind, name }: Reference): string {
  return kind === "initial" ? `${name}(0)` : name;
}

const known = new WeakMap<Syntax, readonly string[]>();

/** The keys of what an expression names directly. */
export function keysIn(root: Syntax): readonly string[] {
  if (root.kind === "number") return [];
  const keys = known.get(root) ?? [...new Set(nodesOf(root).filter(isReference).map(keyOf))];
  known.set(root, keys);
  return keys;
}
