import type { Syntax } from "./syntax.ts";

/** A use of something that the model defines. */
export type Reference = Extract<
  Syntax,
  { readonly name: string; kind: "parameter" | "state" | "definition" | "initial" }
>;

export function childrenOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === "unary") return [syntax.operand];
  if (syntax.kind === "binary") return [syntax.left, syntax.right];
  return syntax.kind === "call" ? syntax.args : [];
}

/** Every node from left to right, parents first. Definitions are not entered. */
export function* nodesOf(root: Syntax): Generator<Syntax> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
}

export function isReference(syntax: Syntax): syntax is Reference {
  return syntax.kind !== "call" && "name" in syntax;
}

/** The name that is unique in a model: `I` for the state, `I(0)` for its initial value. */
export function keyOf({ kind, name }: Reference): string {
  return kind === "initial" ? `${name}(0)` : name;
}

/** The keys of what an expression names directly. */
export function keysIn(root: Syntax): string[] {
  return [...new Set([...nodesOf(root)].filter(isReference).map(keyOf))];
}
