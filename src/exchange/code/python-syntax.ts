// Turns Lezer's tree of a Python script into the common one.

import type { SyntaxNode } from "@lezer/common";
import { parser } from "@lezer/python";
import { refuse, type Source } from "../draft.ts";
import { childrenOf, operators, SPELLED } from "./python-operators.ts";
import {
  assign,
  block,
  type Item,
  type Node,
  nestingGuard,
  opaque,
  operation,
  type Parameter,
  type Script,
} from "./tree.ts";

const PUNCTUATION = /^[()[\]{},;]$/;

function split(nodes: readonly SyntaxNode[], separator: string): SyntaxNode[][] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === separator) groups.push([]);
    else groups[groups.length - 1].push(node);
  }
  return groups.filter(({ length }) => length);
}

export function parsePython(source: Source): Script {
  // A notebook's commands are blanked, so that offsets stay.
  const text = source.text
    .replace(/^(?:%[a-z]|!pip).*/gm, (line) => (/^%(run|load)\b/.test(line) ? line : " ".repeat(line.length)))
    .replace(/\r(?!\n)/g, "\n");
  // Lezer fails on some numbers that end their digits with a point, such as `1./5`. It is shown a digit there.
  const tree = parser.parse(`${text.replace(/(?<![\w.])(\d[\d_]*)\.(?!\d)/g, "$10")}\n`);
  const comments = new Map<number, string>();
  for (const cursor = tree.cursor(); cursor.next(); ) {
    if (cursor.type.isError)
      refuse(source, Math.min(cursor.from, text.length), "this is not valid Python", undefined, "syntax");
    if (cursor.name === "Comment") comments.set(cursor.from, text.slice(cursor.from + 1, cursor.to));
  }
  const nested = nestingGuard(source);
  const textOf = ({ from, to }: SyntaxNode): string => text.slice(from, to);
  const inside = (node: SyntaxNode): SyntaxNode[] => childrenOf(node).slice(1, -1);
  const convert = (node: SyntaxNode): Node => ({ ...nested(node.from, () => converted(node)), end: node.to });

  function item(group: readonly SyntaxNode[]): Item {
    const [first, second, third] = group;
    if (group.length === 1) return { value: convert(first) };
    if (group.length === 2 && /^\*\*?$/.test(textOf(first))) return { spread: true, value: convert(second) };
    if (group.length === 3 && textOf(second) === "=") return { name: textOf(first), value: convert(third) };
    const key = group.length === 3 && second.name === ":" ? convert(first) : undefined;
    if (key?.kind === "text") return { name: key.text, value: convert(third) };
    return { spread: true, value: unfollowed(first.from, "this kind of element", group) };
  }
  const items = (nodes: readonly SyntaxNode[]): Item[] => split(nodes, ",").map(item);
  const tuple = (at: number, nodes: readonly SyntaxNode[]): Node =>
    nodes.length === 1 ? convert(nodes[0]) : { kind: "list", at: nodes[0]?.from ?? at, items: items(nodes) };

  function unfollowed(at: number, what: string, nodes: readonly SyntaxNode[]): Node {
    const parts = nodes.filter(({ name }) => /Expression$|^Body$|Statement|Clause$|^MatchBody$/.test(name));
    return opaque(at, what, parts.map(convert));
  }

  function parameters(list: SyntaxNode | undefined): Parameter[] {
    const nodes = list ? childrenOf(list).filter(({ name }) => name !== "(" && name !== ")") : [];
    return split(nodes, ",").map(([first, , preset]) => ({
      name: first.name === "VariableName" ? textOf(first) : "...",
      preset: preset && convert(preset),
    }));
  }

  function imports(at: number, parts: readonly SyntaxNode[]): Node {
    const k = parts.findIndex(({ name }) => name === "import");
    const prefix = k ? `${parts.slice(1, k).map(textOf).join("")}.` : "";
    const groups = split(
      parts.slice(k + 1).filter(({ name }) => name !== "(" && name !== ")"),
      ",",
    );
    const bound = groups.map((group): Node => {
      const [path, alias] = split(group, "as").map((words) => words.map(textOf).join(""));
      const library: Node = { kind: "library", at, name: prefix + (alias ? path : path.split(".")[0]) };
      if (path === "*") return { kind: "call", at, target: library, items: [] };
      return assign({ kind: "name", at, name: alias ?? path.split(".")[0] }, library);
    });
    return block(at, bound);
  }

  function conditional(at: number, [word, test, body, ...rest]: readonly SyntaxNode[]): Node {
    if (!word) return block(at);
    if (word.name === "else") return convert(test);
    return {
      kind: "if",
      at: word.from,
      test: convert(test),
      yes: convert(body),
      no: nested(at, () => conditional(at, rest)),
    };
  }

  function converted(node: SyntaxNode): Node {
    const [at, parts] = [node.from, childrenOf(node)];
    const [first, second, third] = parts;
    const last = parts[parts.length - 1];
    switch (node.name) {
      case "Script":
      case "Body":
      case "StatementGroup":
        return block(at, parts.filter(({ name }) => name !== ":" && !PUNCTUATION.test(name)).map(convert));
      case "Number": {
        const value = Number(textOf(node).replaceAll("_", ""));
        return Number.isNaN(value) ? opaque(at, "this number") : { kind: "number", at, value };
      }
      case "Boolean":
        return { kind: "number", at, value: Number(textOf(node) === "True") };
      case "None":
        return { kind: "library", at, name: "None" };
      case "String":
        return { kind: "text", at, text: textOf(node).replace(/^\w*["']+|["']{1,3}$/g, "") };
      case "VariableName":
        return { kind: "name", at, name: textOf(node) };
      case "BinaryExpression":
      case "UnaryExpression":
        return operators(node, { textOf, convert, unfollowed, nested });
      case "ParenthesizedExpression":
        return tuple(at, inside(node));
      case "TupleExpression":
      case "ArrayExpression":
      case "DictionaryExpression":
        return { kind: "list", at, items: items(inside(node)) };
      case "ConditionalExpression":
        return { kind: "if", at, test: convert(third), yes: convert(first), no: convert(last) };
      case "CallExpression":
        return { kind: "call", at, target: convert(first), items: items(inside(second)) };
      case "MemberExpression":
        if (last.name === "PropertyName") return { kind: "field", at, target: convert(first), name: textOf(last) };
        return { kind: "index", at, target: convert(first), items: items(inside(second)) };
      case "Slice": {
        if (parts.filter(({ name }) => name === ":").length > 1) return opaque(at, "a slice with a step");
        const [from, to] = [first, last].map((part) => (part.name === ":" ? undefined : convert(part)));
        return { kind: "slice", at, from, to };
      }
      case "LambdaExpression":
        return {
          kind: "function",
          at,
          parameters: parameters(node.getChild("ParamList") ?? undefined),
          body: convert(last),
        };
      case "FunctionDefinition": {
        const body = block(at, [convert(last), block(at)]);
        const value: Node = {
          kind: "function",
          at,
          parameters: parameters(node.getChild("ParamList") ?? undefined),
          body,
        };
        return assign(convert(node.getChild("VariableName") ?? second), value);
      }
      case "DecoratedStatement": {
        // A compiler leaves the function's meaning as it is.
        if (parts.slice(0, -1).every((part) => /^@(\w+\.)?n?jit\b/.test(textOf(part)))) return convert(last);
        return assign(convert(last.getChild("VariableName") ?? last), opaque(at, "a decorator"));
      }
      case "ClassDefinition":
        return assign(convert(second), opaque(at, "a class"));
      case "ExpressionStatement":
        return tuple(at, parts);
      case "NamedExpression":
      case "AssignStatement": {
        const sides = split(parts, "AssignOp").map((side) => tuple(at, side));
        if (sides.length < 2) return block(at);
        return sides.reduceRight((value, target) => ({ ...assign(target, value), end: node.to }));
      }
      case "UpdateStatement": {
        const operator = textOf(second).slice(0, -1);
        const value = operation(at, SPELLED.get(operator) ?? operator, convert(first), tuple(at, parts.slice(2)));
        return assign(convert(first), operation(at, "in place", convert(first), value));
      }
      case "ReturnStatement":
        return { kind: "return", at, parts: second ? [tuple(at, parts.slice(1))] : [] };
      case "IfStatement":
        return conditional(at, parts);
      case "ImportStatement":
        return imports(at, parts);
      case "ScopeStatement":
        if (first.name !== "global")
          return { kind: "call", at, target: { kind: "library", at, name: "nonlocal" }, items: [] };
        return { kind: "global", at, names: node.getChildren("VariableName").map(textOf) };
      case "ForStatement": {
        const k = parts.findIndex(({ name }) => name === "in");
        const counter = assign(tuple(at, parts.slice(first.name === "for" ? 1 : 2, k)), opaque(at, "a loop"));
        return opaque(at, "a loop", [counter, unfollowed(at, "a loop", parts.slice(k))]);
      }
      case "WhileStatement":
        return unfollowed(at, "a loop", parts);
      default: {
        const what = node.name
          .replace(/Statement|Expression/, "")
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        const bound = parts.filter(
          (part, k) => part.name === "VariableName" && /^(as|for|del|,)$/.test(parts[k - 1]?.name),
        );
        const hidden = bound.map((name) => assign(convert(name), opaque(at, `"${what}"`)));
        return opaque(at, `"${what}"`, [...hidden, unfollowed(at, `"${what}"`, parts)]);
      }
    }
  }

  return { body: block(0, [convert(tree.topNode)]), comments };
}
