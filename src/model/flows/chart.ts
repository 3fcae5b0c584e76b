// A model's arrows with each array gathered into one compartment.

import { arrayOf, elementsOf, isInfected, subscriptsOf } from "../elements.ts";
import type { Model } from "../model.ts";
import { printSyntax } from "../print.ts";
import type { Span, Written } from "../syntax.ts";
import { NOWHERE as span } from "../syntax.ts";
import { childrenOf, isReference, nodesOf } from "../walk.ts";
import { type Arrow, arrowsOf, groupsOf } from "./arrows.ts";

export interface Compartment {
  readonly name: string;
  /** Empty but for an array. */
  readonly indices: readonly string[];
  readonly isInfected: boolean;
}

export interface Link {
  readonly from?: string;
  readonly to?: string;
  /** Absent where the elements of an array have no formula in common. */
  readonly rate?: Written;
  /** Which elements it joins, unless it joins each to its like: `i = 1`, `i → i + 1`. Empty otherwise. */
  readonly scope: string;
  readonly causes: readonly string[];
}

export interface Chart {
  readonly compartments: readonly Compartment[];
  readonly links: readonly Link[];
}

/** For a subscript that no line of the model gives an index. */
const SPARE_INDICES = "ijklmn";

export function compartmentsOf(model: Model): Compartment[] {
  return groupsOf(model.states, ({ name }) => arrayOf(name)).map(([first]) => {
    const name = arrayOf(first.name);
    const lines = model.written.flatMap(({ isRate, left }) =>
      isRate && left.kind === "element" && left.array === name ? [left.subscripts] : [],
    );
    const indices = subscriptsOf(first.name).map(
      (_, k) =>
        lines.map((line) => line[k]).flatMap((each) => (each?.kind === "index" ? each.word : []))[0] ??
        SPARE_INDICES[k] ??
        "i",
    );
    return { name, indices, isInfected: isInfected(model, name) };
  });
}

function withChildren(node: Written, [first, second, ...rest]: Written[]): Written {
  if (node.kind === "binary") return { ...node, left: first, right: second };
  if (node.kind === "unary") return { ...node, operand: first };
  return node.kind === "call" ? { ...node, args: [first, second, ...rest].filter(Boolean) } : node;
}

/** An index, and its member for each of several arrows. */
type Binding = readonly [index: string, members: readonly string[]];

const placeOf = ({ line, column, length }: Span): string => `${line}:${column}:${length}`;
const headOf = (node: Written): string => {
  if (isReference(node)) return `${node.kind} ${arrayOf(node.name)}`;
  if (node.kind === "call") return `${node.name} ${node.args.length}`;
  return "operator" in node ? `${node.kind} ${node.operator}` : printSyntax(node);
};

/** The one formula that gives each of `nodes` under its bindings. `sums` are the written ones, by place. */
function general(nodes: Written[], bindings: Binding[], sums: ReadonlyMap<string, Written>): Written | undefined {
  const [first] = nodes;
  const sum = sums.get(placeOf(first.span));
  if (sum && nodes.every((node) => placeOf(node.span) === placeOf(first.span))) return sum;
  const indexFor = (members: string[]): Written | undefined => {
    const bound = bindings.find(([, own]) => own.every((member, n) => member === members[n]));
    if (bound && (nodes.length > 1 || first.kind !== "number")) return { kind: "index", word: bound[0], span };
    return new Set(members).size === 1 ? { kind: "member", word: members[0], span } : undefined;
  };
  if (new Set(nodes.map(headOf)).size > 1) return indexFor(nodes.map(printSyntax));
  if (isReference(first)) {
    const all = nodes.map((node) => (isReference(node) ? subscriptsOf(node.name) : []));
    const subscripts = all[0].flatMap((_, k) => indexFor(all.map((each) => each[k])) ?? []);
    if (subscripts.length < all[0].length) return undefined;
    const suffix = first.kind === "initial" ? "(0)" : first.name.endsWith("'") ? "'" : "";
    const array = arrayOf(first.name).replace("'", "");
    return subscripts.length ? { kind: "element", array, subscripts, suffix, span } : first;
  }
  const children = childrenOf(first).map((_, k) =>
    general(
      nodes.map((node) => childrenOf(node)[k]),
      bindings,
      sums,
    ),
  );
  return children.every((child) => child !== undefined) ? withChildren(first, children) : undefined;
}

/** Says which of `all` the members are, unless they are all. */
function extentOf([index, members]: Binding, all: readonly string[]): string[] {
  const missing = all.filter((member) => !members.includes(member));
  if (!missing.length) return [];
  const present = [...new Set(members)];
  return [present.length <= missing.length ? `${index} = ${present.join(", ")}` : `${index} ≠ ${missing.join(", ")}`];
}

export function chartOf(model: Model, set?: ReadonlyMap<string, number>): Chart {
  const compartments = compartmentsOf(model);
  const sums = new Map(
    model.written
      .flatMap(({ right }) => nodesOf(right).filter(({ kind }) => kind === "sum"))
      .map((sum) => [placeOf(sum.span), sum]),
  );
  const membersOf = (array: string, k: number): string[] => [
    ...new Set(elementsOf(model, array).map((element) => subscriptsOf(element)[k])),
  ];

  function linkOf(arrows: readonly Arrow[]): Link[] {
    const [from, to] = [arrows[0].from, arrows[0].to].map((name) => name && arrayOf(name));
    const [source, target] = (["from", "to"] as const).map((end) =>
      (compartments.find(({ name }) => name === { from, to }[end])?.indices ?? []).map(
        (index, k): Binding => [index, arrows.map((arrow) => subscriptsOf(arrow[end] ?? "")[k])],
      ),
    );
    const bindings = [...source];
    const scope = source.map((binding, k) => extentOf(binding, membersOf(from ?? "", k)));
    for (const [k, [index, members]] of target.entries()) {
      const all = membersOf(to ?? "", k);
      const twin = source.findIndex(([name]) => name === index);
      if (source.some(([, own]) => own.every((member, n) => member === members[n]))) continue;
      if (twin < 0) {
        bindings.push([index, members]);
        scope.push(extentOf([index, members], all));
        continue;
      }
      const steps = new Set(members.map((member, n) => all.indexOf(member) - all.indexOf(source[twin][1][n])));
      const [step] = steps;
      bindings.push([`${index}′`, members]);
      if (new Set(members).size === 1 && all.length > 2) scope[twin].push(`${index} → ${members[0]}`);
      else if (steps.size > 1) scope[twin].push(`${index} → ${index}′`);
      else {
        const shift = `${index} → ${index} ${step > 0 ? "+" : "−"} ${Math.abs(step)}`;
        scope[twin] = [...(new Set(members).size + Math.abs(step) < all.length ? scope[twin] : []), shift];
      }
    }
    const rate = general(
      arrows.map((arrow) => arrow.rate),
      bindings,
      sums,
    );
    const shapes = rate ? [] : groupsOf(arrows, (arrow) => nodesOf<Written>(arrow.rate).map(headOf).join());
    // A general line and one for an end, as with ageing, are two arrows. More would be clutter.
    if (shapes.length === 2) return shapes.flatMap(linkOf);
    const causes = [...new Set(arrows.flatMap((arrow) => arrow.causes.map(arrayOf)))];
    return [{ from, to, rate, scope: scope.flat().join(", "), causes: causes.filter((name) => name !== (from ?? to)) }];
  }

  // Within an array, moves along different subscripts are different arrows: ageing and vaccination, say.
  const movedIn = ({ from = "", to = "" }: Arrow): boolean[] =>
    arrayOf(from) === arrayOf(to) ? subscriptsOf(from).map((member, k) => member === subscriptsOf(to)[k]) : [];
  const parallel = groupsOf(
    arrowsOf(model, set),
    (arrow) => `${arrayOf(arrow.from ?? "")} ${arrayOf(arrow.to ?? "")} ${movedIn(arrow)}`,
  );
  return { compartments, links: parallel.flatMap(linkOf) };
}
