// What a diagram says: the labels of its boxes and arrows, and the key beneath it.

import { arrayOf, elementName } from "../../model/elements.ts";
import type { Chart, Link } from "../../model/flows/chart.ts";
import type { Model, ModelEvent } from "../../model/model.ts";
import type { Written } from "../../model/syntax.ts";
import { isReference, nodesOf } from "../../model/walk.ts";
import { formulaLabel } from "../text/formula.ts";
import { joined, type Label, label, plainText, textWidth } from "../text/runs.ts";
import { symbol } from "../text/symbols.ts";

export interface Box {
  readonly label: Label;
  readonly isInfected: boolean;
}

/** Its ends and causes are boxes, by index. */
export interface Edge {
  readonly from?: number;
  readonly to?: number;
  /** One, or two where the second says which elements of an array are meant. */
  readonly lines: readonly Label[];
  readonly causes: readonly number[];
}

export interface Wording {
  readonly boxes: readonly Box[];
  readonly edges: readonly Edge[];
  readonly key: readonly Label[];
}

/** More dashed lines to one arrow would hide the diagram, and its rate names them all. */
const MAX_CAUSES = 4;
/** Further definitions and events are for the equations to give. */
const MAX_DEFINITIONS = 10;
const MAX_EVENTS = 6;
/** In ems: three lines of a key. */
const LONGEST_FORMULA = 150;

const nameOf = (node: Written): string | undefined =>
  node.kind === "element" ? node.array : isReference(node) ? arrayOf(node.name) : undefined;

/** Single letters in it are indices. */
const scopeLabel = (scope: string): Label =>
  label(...scope.split(/(?<![\p{L}\d_])(\p{L})(?![\p{L}\d_])/u).map((part, k) => (k % 2 ? symbol(part) : part)));

function equation(left: Label, right?: Written): Label {
  const formula = right && formulaLabel(right);
  return formula && textWidth(formula) <= LONGEST_FORMULA
    ? label(left, " = ", formula)
    : label(left, ": see the equations");
}

function eventLabel({ written: { kind, trigger, assignments } }: ModelEvent): Label {
  const times = trigger.map(formulaLabel);
  const start = { at: label("At ", symbol("t"), " = "), every: "Every ", when: "When " }[kind];
  const changes = assignments.map(([target, value]) => label(formulaLabel(target), " → ", formulaLabel(value)));
  return label(start, joined(times, kind === "every" ? " from " : ", "), ": ", joined(changes, ", "));
}

/** The definitions that the formulas name, and those that these name. Tables of numbers are left out. */
function definitionsIn(model: Model, formulas: readonly Written[]): Label[] {
  const namesIn = (formula: Written): string[] => nodesOf(formula).flatMap((node) => nameOf(node) ?? []);
  const defined = new Set(model.definitions.map(({ name }) => arrayOf(name)));
  const names = new Set(formulas.flatMap(namesIn));
  const lines: Label[] = [];
  for (const name of names) {
    if (!defined.has(name) || lines.length >= MAX_DEFINITIONS) continue;
    for (const { isRate, left, right } of model.written) {
      if (isRate || nameOf(left) !== name || right.kind === "list" || right.kind === "read") continue;
      lines.push(equation(formulaLabel(left), right));
      for (const inner of namesIn(right)) names.add(inner);
    }
  }
  return lines.slice(0, MAX_DEFINITIONS);
}

/** A rate that is wider than `longest` ems becomes a symbol. */
export function wordingOf(model: Model, { compartments, links }: Chart, longest: number): Wording {
  const boxOf = (name: string | undefined): number | undefined =>
    name === undefined ? undefined : compartments.findIndex((each) => each.name === name);
  const taken = [...model.states, ...model.parameters, ...model.definitions].map(({ name }) => symbol(name)[0].text);
  const isFree = (letter: string): boolean => !taken.includes(symbol(letter)[0].text);
  const letterFor = ({ from, causes, to }: Link): string => {
    const isInfection = from !== undefined && causes.length > 0 && compartments[boxOf(to) ?? -1]?.isInfected;
    return (isInfection ? ["lambda", "Lambda", "psi", "F"] : ["r", "k", "q", "f", "u"]).find(isFree) ?? "rate";
  };
  const textOf = (link: Link): string => (link.rate ? plainText(formulaLabel(link.rate)) : `${links.indexOf(link)}`);
  const long = links.filter(
    ({ rate }) => !rate || (nodesOf(rate).length > 1 && textWidth(formulaLabel(rate)) > longest),
  );
  const short = new Map<string, Label>();
  const key: Label[] = [];
  for (const link of long) {
    if (short.has(textOf(link))) continue;
    const letter = letterFor(link);
    const alike = [...new Set(long.filter((other) => letterFor(other) === letter).map(textOf))];
    const { indices } = compartments[boxOf(link.from ?? link.to) ?? 0];
    const subscripts = [...(alike.length > 1 ? [alike.indexOf(textOf(link)) + 1] : []), ...indices];
    const name = symbol(subscripts.length ? elementName(letter, subscripts) : letter);
    short.set(textOf(link), name);
    key.push(equation(name, link.rate));
  }
  const events = [...new Map(model.events.map((event) => [event.span.line, event])).values()];
  return {
    boxes: compartments.map(({ name, indices, isInfected }) => ({
      label: symbol(indices.length ? elementName(name, indices) : name),
      isInfected,
    })),
    edges: links.map((link) => ({
      from: boxOf(link.from),
      to: boxOf(link.to),
      lines: [
        short.get(textOf(link)) ?? formulaLabel(link.rate as Written),
        ...(link.scope ? [label("(", scopeLabel(link.scope), ")")] : []),
      ],
      causes: link.causes.length > MAX_CAUSES ? [] : link.causes.map((name) => boxOf(name) as number),
    })),
    key: [
      ...key,
      ...definitionsIn(
        model,
        links.flatMap(({ rate }) => rate ?? []),
      ),
      ...events.slice(0, MAX_EVENTS).map(eventLabel),
      ...(events.length > MAX_EVENTS ? [label(`and ${events.length - MAX_EVENTS} more events`)] : []),
    ],
  };
}
