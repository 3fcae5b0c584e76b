// A draft as the model file that a person would have typed.

import { InputError } from "../model/diagnostic.ts";
import { RESERVED } from "../model/language/declarations.ts";
import { LIMITS, pastLimit } from "../model/limits.ts";
import { spelledName } from "../model/names.ts";
import { printSyntax } from "../model/print.ts";
import { childrenOf, keysIn } from "../model/walk.ts";
import { type Draft, IMPORT_LIMITS } from "./draft.ts";
import { type Formula, number, replaced } from "./formula.ts";

/** The value of a parameter that has none yet. A model file refuses it with advice. */
const MISSING = "?";
/** Comments line up, unless that would put them further right than this. */
const WIDEST = 60;

export function formulasIn({ states, values, events = [] }: Draft): Formula[] {
  return [
    ...states.flatMap(({ rate, initial }) => (initial ? [rate, initial] : [rate])),
    ...values.flatMap(({ value }) => value ?? []),
    ...events.flatMap(({ trigger, assignments }) => [trigger, ...assignments.map(([, value]) => value)]),
  ];
}

/** A formula may use one part many times over, and so be far larger than its source. */
export function checkSize(draft: Draft, file: string): void {
  const pending = formulasIn(draft).map((formula): [Formula, number] => [formula, 1]);
  for (let count = 0, next = pending.pop(); next; count++, next = pending.pop()) {
    const [formula, depth] = next;
    const excess =
      (count > IMPORT_LIMITS.operations && pastLimit("the model", IMPORT_LIMITS.operations, "operations")) ||
      (depth > LIMITS.depth && pastLimit("a formula", LIMITS.depth, "operations in depth"));
    if (excess) throw new InputError({ code: "limit", message: excess, file });
    for (const child of childrenOf(formula)) pending.push([child, depth + 1]);
  }
}

/** The name that each has in the file. Those that can stay come first, so that no other takes theirs. */
export function namesFor(draft: Draft): Map<string, string> {
  const all = [...draft.states, ...draft.values].map(({ name }) => name);
  const reserved = new Set([...RESERVED, ...wordsIn(draft)]);
  const legal = (name: string): string =>
    spelledName(name.replace(/[^\p{L}\d_]+$/u, "").replace(/[^\p{L}\d_]+/gu, "_"))
      .replace(/\W+/g, "_")
      .replace(/^(?=\d|$)/, "x")
      .slice(0, LIMITS.nameLength - 10);
  const names = new Map(all.filter((name) => legal(name) === name && !reserved.has(name)).map((name) => [name, name]));
  const taken = new Set([...reserved, ...names.keys()]);
  for (const name of all.filter((each) => !names.has(each))) {
    let free = legal(name);
    for (let k = 1; taken.has(free); k++) free = `${legal(name)}_${k > 1 ? k : ""}`;
    names.set(name, free);
    taken.add(free);
  }
  return names;
}

/** The built-in words that a name of the model's own would hide: `pi`, and a function that is named like a state. */
function wordsIn(draft: Draft): Set<string> {
  const words = new Set<string>();
  const pending = formulasIn(draft);
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === "pi") words.add("pi");
    if (next.kind === "call") words.add(next.name);
    pending.push(...childrenOf(next));
  }
  return words;
}

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

function aligned(lines: readonly (readonly [code: string, comment?: string])[]): string[] {
  const width = lines.reduce((widest, [{ length }]) => (length > WIDEST ? widest : Math.max(widest, length)), 0);
  return lines.map(([code, comment = ""]) =>
    oneLine(comment) ? `${code.padEnd(width)}   # ${oneLine(comment)}` : code,
  );
}

export interface Writing {
  readonly names: ReadonlyMap<string, string>;
  /** By the names in the file. */
  readonly set: ReadonlyMap<string, number>;
  /** The whole line, if there is one. */
  readonly infected?: string;
}

export function writeModel(draft: Draft, { names, set, infected }: Writing): string {
  const nameOf = (name: string): string => names.get(name) ?? name;
  const print = (formula: Formula): string =>
    printSyntax(
      replaced(formula, (leaf) =>
        leaf.kind === "parameter" || leaf.kind === "initial" ? { ...leaf, name: nameOf(leaf.name) } : undefined,
      ),
    );
  const given = (name: string, own: Formula | undefined): Formula | undefined =>
    set.has(name) ? number(set.get(name) as number) : own;
  const values = draft.values.map(({ name, value, description }) => {
    const formula = given(nameOf(name), value);
    const isDefinition = formula !== undefined && (keysIn(formula).length > 0 || /\bt\b/.test(print(formula)));
    return { isDefinition, line: [`${nameOf(name)} = ${formula ? print(formula) : MISSING}`, description] as const };
  });
  const header = Object.entries({ title: draft.title, source: draft.source, time: draft.timeUnit });
  const blocks = [
    [
      ...header.flatMap(([word, text = ""]) => (oneLine(text) ? `${word}: ${oneLine(text)}` : [])),
      ...(infected ? [infected] : []),
    ],
    aligned(values.flatMap(({ isDefinition, line }) => (isDefinition ? [line] : []))),
    aligned(draft.states.map(({ name, rate, description }) => [`${nameOf(name)}' = ${print(rate)}`, description])),
    aligned(
      (draft.events ?? []).map(({ kind, trigger, assignments, description }) => [
        `${kind} ${print(trigger)}: ${assignments.map(([target, value]) => `${nameOf(target)} = ${print(value)}`).join(", ")}`,
        description,
      ]),
    ),
    aligned(values.flatMap(({ isDefinition, line }) => (isDefinition ? [] : [line]))),
    draft.states.flatMap(({ name, initial }) => {
      const formula = given(`${nameOf(name)}(0)`, initial);
      return formula ? `${nameOf(name)}(0) = ${print(formula)}` : [];
    }),
  ];
  return `${blocks
    .filter(({ length }) => length)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
