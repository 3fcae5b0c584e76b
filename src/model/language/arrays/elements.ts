// Which elements an array has, and which of its lines gives each.

import { elementName } from "../../elements.ts";
import { counted, LIMITS, pastLimit } from "../../limits.ts";
import { listed } from "../../settable.ts";
import type { Written } from "../../syntax.ts";
import { Cursor } from "../cursor.ts";
import type { Line } from "../declarations.ts";
import { type Context, parseSubscripts } from "../expression.ts";
import type { Report } from "../report.ts";
import { combinations, countOf, type Indices, type Member, membersText } from "./indices.ts";

/** A line of an array, with its left side read. */
export interface ArrayLine extends Line {
  readonly left: readonly Written[];
  /** The indices of the left side, each once, and their members. */
  readonly free: readonly string[];
  readonly lists: readonly (readonly Member[])[];
  /** For each subscript, the members that it takes. */
  readonly covers: readonly (readonly Member[])[];
}

/** One element, as a line gives it. */
export interface Element {
  readonly line: ArrayLine;
  /** A member for each of the line's free indices, and its place among all the line's elements. */
  readonly members: readonly Member[];
  readonly place: number;
}

/** For each subscript, all its members. */
export type Shape = readonly (readonly Member[])[];

export function readLeftSide(line: Line, indices: Indices, context: Context): ArrayLine {
  const { report } = context;
  const left = parseSubscripts(new Cursor(line.subscripts ?? [], line.span, report), context);
  const covers = left.map((subscript) => {
    if (subscript.kind === "index") return indices.members.get(subscript.word) ?? [];
    indices.fix(subscript);
    const member = indices.valueOf(subscript, new Map([...indices.members.keys()].map((index) => [index, Number.NaN])));
    if (typeof member === "string" || Number.isInteger(member)) return [member as Member];
    const fix = "write the general line for [i], with any shift on its right side";
    return report.abandon("bad-subscript", subscript.span, "left of =, a subscript is an index or one member", fix);
  });
  const free = [...new Set(left.flatMap((subscript) => (subscript.kind === "index" ? subscript.word : [])))];
  const lists = free.map((index) => indices.members.get(index) ?? []);
  context.budget.spend(countOf(lists), line.span);
  return { ...line, left, free, lists, covers };
}

export function checkArity(name: string, shape: Shape, subscripts: readonly Written[], report: Report): void {
  if (subscripts.length === shape.length) return;
  const message = `${name} takes ${counted(shape.length, "subscript")}, not ${subscripts.length}`;
  report.abandon("subscript-count", subscripts[0].span, message);
}

export const shapeText = (name: string, shape: Shape): string =>
  `${name} runs over ${shape.map(membersText).join(" by ")}`;

/** Each subscript runs over the shortest index that has all the members that the lines name. */
export function shapeOf(lines: readonly ArrayLine[], indices: Indices, report: Report): Shape {
  const [{ name, covers, span }] = lines;
  for (const { left } of lines) checkArity(name, covers, left, report);
  const all = [...indices.members.values()].sort((a, b) => a.length - b.length);
  const shape = covers.map((_, k) => {
    const general = lines.filter(({ left }) => left[k].kind === "index").map((line) => line.covers[k]);
    const named = new Set(lines.flatMap((line) => line.covers[k]));
    const holdsAll = (members: readonly Member[]): boolean =>
      members.filter((each) => named.has(each)).length === named.size;
    const found = general.find(holdsAll) ?? all.find(holdsAll);
    // A line for one element that lies outside the general line is more often a slip than a wish for a longer array.
    const isMeant = found && (found.length === named.size || !general.length);
    return isMeant ? found : (general[0] ?? report.abandon("bad-subscript", span, ...noIndex(name, [...named])));
  });
  if (countOf(shape) > LIMITS.elements) report.stop("limit", span, pastLimit(name, LIMITS.elements, "elements"));
  return shape;
}

const noIndex = (name: string, members: readonly Member[]): [message: string, fix: string] => [
  `no index has the members that ${name} is given: ${listed(members.map(String))}`,
  "add a line such as index: i = 1..3",
];

/** The elements that these lines give, by name and in the array's order. A line for a part of another's elements wins. */
export function elementsOf(lines: readonly ArrayLine[], shape: Shape, report: Report): Map<string, Element> {
  const [{ name, kind, span }] = lines;
  const suffix = kind === "initial" ? "(0)" : "";
  const given = new Map<string, Element>();
  const names = new Set(combinations(shape).map((members) => elementName(name, members)));
  const claims = lines
    .map((line) => ({ line, elements: elementsOfLine(line) }))
    .sort((a, b) => a.elements.size - b.elements.size);
  for (const { line, elements } of claims) {
    checkArity(name, shape, line.left, report);
    const rivals = new Map<ArrayLine, string>();
    for (const [key, element] of elements) {
      if (!names.has(key))
        report.abandon("out-of-range", line.span, `${key} is out of range: ${shapeText(name, shape)}`);
      const first = given.get(key);
      if (first) rivals.set(first.line, key);
      else given.set(key, element);
    }
    for (const [rival, key] of rivals) {
      const own = claims.find((claim) => claim.line === rival)?.elements ?? elements;
      if (own.size < elements.size && [...own.keys()].every((each) => elements.has(each))) continue;
      const message = `${key}${suffix} is defined twice: here and on line ${rival.span.line}`;
      report.abandon(
        "duplicate-name",
        line.span,
        message,
        "remove one of the two, or give that element a line of its own",
      );
    }
  }
  if (kind !== "initial" && given.size < names.size) {
    const missing = [...names].filter((key) => !given.has(key));
    const [what, verb] = [kind === "state" ? "equation" : "value", missing.length > 1 ? "have" : "has"];
    report.abandon(
      "missing-element",
      span,
      `${listed(missing, 5)} ${verb} no ${what}`,
      "add a general line, or one for each",
    );
  }
  return new Map([...names].flatMap((key) => (given.has(key) ? [[key, given.get(key) as Element]] : [])));
}

function elementsOfLine(line: ArrayLine): Map<string, Element> {
  const places = line.left.map((subscript) => (subscript.kind === "index" ? line.free.indexOf(subscript.word) : -1));
  return new Map(
    combinations(line.lists).map((members, place) => [
      elementName(
        line.name,
        places.map((at, k) => members[at] ?? line.covers[k][0]),
      ),
      { line, members, place },
    ]),
  );
}
