// The one tree that R, Python and MATLAB are parsed to. A statement is a node like any other.

import { pastLimit } from "../../model/limits.ts";
import { IMPORT_LIMITS, refuse, type Source } from "../draft.ts";

export type Language = "r" | "python" | "matlab";

/** An argument, or an element of a list. */
export interface Item {
  readonly value: Node;
  readonly name?: string;
  /** Python's `*` and `**`. */
  readonly spread?: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly preset?: Node;
}

/** `at` and `end` are offsets into the source. */
export type Node = { readonly at: number; end?: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  /** What the language or a module provides, whatever the script's own names hide. */
  | { readonly kind: "library"; readonly name: string }
  | { readonly kind: "operation"; readonly operator: string; readonly parts: readonly Node[] }
  | { readonly kind: "call"; readonly target: Node; readonly items: readonly Item[] }
  | { readonly kind: "index"; readonly target: Node; readonly items: readonly Item[] }
  | { readonly kind: "field"; readonly target: Node; readonly name: string }
  | { readonly kind: "slice"; readonly from?: Node; readonly to?: Node }
  | { readonly kind: "list" | "row" | "column"; readonly items: readonly Item[] }
  | {
      readonly kind: "function";
      readonly parameters: readonly Parameter[];
      readonly body: Node;
      /** MATLAB's. A handle has none. */
      readonly outputs?: readonly string[];
    }
  | { readonly kind: "block" | "return"; readonly parts: readonly Node[] }
  | { readonly kind: "if"; readonly test: Node; readonly yes: Node; readonly no: Node }
  | { readonly kind: "assign"; readonly target: Node; readonly value: Node; readonly outer?: boolean }
  | { readonly kind: "global"; readonly names: readonly string[] }
  /** What is not followed, such as a loop. Its parts may run any number of times. */
  | { readonly kind: "opaque"; readonly what: string; readonly parts: readonly Node[] }
);

export type NodeOf<Kind extends Node["kind"]> = Node & { readonly kind: Kind };

export interface Script {
  readonly body: NodeOf<"block">;
  /** The text of each comment, by its offset. */
  readonly comments: ReadonlyMap<number, string>;
}

export const block = (at: number, parts: readonly Node[] = []): NodeOf<"block"> => ({ kind: "block", at, parts });
export const opaque = (at: number, what: string, parts: readonly Node[] = []): Node => ({
  kind: "opaque",
  at,
  what,
  parts,
});
export const operation = (at: number, operator: string, ...parts: Node[]): Node => ({
  kind: "operation",
  at,
  operator,
  parts,
});
export const assign = (target: Node, value: Node): Node => ({ kind: "assign", at: target.at, target, value });

export function partsOf(node: Node): readonly Node[] {
  if ("parts" in node) return node.parts;
  if ("items" in node) return [...("target" in node ? [node.target] : []), ...node.items.map(({ value }) => value)];
  if (node.kind === "if") return [node.test, node.yes, node.no];
  if (node.kind === "assign") return [node.target, node.value];
  if (node.kind === "function") return [node.body];
  return node.kind === "field" ? [node.target] : [];
}

/** Parents first, and without recursion, as a long sum is a deep tree. */
export function nodesIn(root: Node, entersFunctions = true): Node[] {
  const nodes = [root];
  for (const node of nodes)
    if (entersFunctions || node.kind !== "function") for (const part of partsOf(node)) nodes.push(part);
  return nodes;
}

/** The variables that an assignment to this changes. */
export function variablesOf(target: Node): string[] {
  let root = target;
  while ("target" in root) root = root.target;
  if ("items" in root) return root.items.flatMap(({ value }) => variablesOf(value));
  return root.kind === "name" ? [root.name] : root.kind === "text" ? [root.text] : [];
}

/** Gives a function that runs a step of a parser one level further in. */
export function nestingGuard(source: Source): <T>(at: number, step: () => T) => T {
  let depth = 0;
  return (at, step) => {
    if (++depth > IMPORT_LIMITS.nesting)
      refuse(source, at, pastLimit("the nesting", IMPORT_LIMITS.nesting, "levels"), undefined, "limit");
    const result = step();
    depth--;
    return result;
  };
}
