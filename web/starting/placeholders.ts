// Gives a value to each parameter that has none, and marks it in its comment as one to be set.

import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { gathered } from "../../src/model/elements.ts";
import { spelledName } from "../../src/model/names.ts";
import { unambiguous } from "../../src/model/numeral.ts";
import { parseModel } from "../../src/model/parse.ts";
import type { Span } from "../../src/model/syntax.ts";
import { attempt } from "../problems.ts";

/** A comment is also a name's description, so the sliders, the axes and the report all show this word. */
export const MARK = "PLACEHOLDER";
/** A marked line: what stands before its `=`, its value, and the mark with what parts it from a description. */
export const MARKED = new RegExp(String.raw`^([^=#]+)=([^#]*?)\s*# (${MARK}(?:: |$))`);

/** An unknown array hides the rest of its line from the parser, so the search is repeated. No line has more. */
const MOST_ROUNDS = 12;

export interface Gap {
  /** As the text has it, with its indices. */
  readonly name: string;
  /** The place of its `?`, if it has a line. */
  readonly span?: Span;
  /** For a name such as N: the sum of states that the parser suggests. */
  readonly guess?: string;
  /** It is close to a known name. */
  readonly mayBeSlip?: boolean;
}

function gapOf({ code, message, fix = "", span, sourceLine = "" }: Diagnostic): Gap[] {
  if (!span) return [];
  if (code === "needs-value") return [{ name: message.split(" ")[0], span }];
  const mayBeSlip = fix.startsWith("did you mean");
  if (code !== "unknown-name" || !message.startsWith("unknown name") || !(mayBeSlip || fix.startsWith("add a line")))
    return [];
  const rest = sourceLine.slice(span.column - 1);
  const indices = /^\[[\p{L}\d_, ]+\]/u.exec(rest.slice(span.length))?.[0] ?? "";
  // A subscript such as [i-1] does not tell which elements there are.
  if (!indices && rest[span.length] === "[") return [];
  const guess = indices ? undefined : /such as \S+ = (.*)/.exec(fix)?.[1];
  return [{ name: rest.slice(0, span.length) + indices, guess, mayBeSlip }];
}

/** Likely slips of the pen are offered only once nothing else is missing. */
export function gapsIn(errors: readonly Diagnostic[]): Gap[] {
  const gaps = [...new Map(errors.flatMap(gapOf).map((gap) => [gap.name.replace(/\[\D.*/, ""), gap])).values()];
  return gaps.every(({ mayBeSlip }) => mayBeSlip) ? gaps : gaps.filter(({ mayBeSlip }) => !mayBeSlip);
}

/** Falling, so that none cancels another, and the rate of infection, which tends to come first, outweighs the rest. */
const standIn = (k: number): number => Number((0.5 / (k + 1)).toPrecision(2));

function filled(text: string, gaps: readonly Gap[], first: number): string {
  const lines = text.trimEnd().split(/\r\n|\r|\n/);
  const values = gaps.map(({ guess }, k) => guess ?? standIn(first + k));
  // From the last, so that the columns of the others stay true.
  for (const [k, { span }] of [...gaps.entries()].reverse()) {
    if (!span) continue;
    const line = lines[span.line - 1];
    const [code, ...comment] = `${line.slice(0, span.column - 1)}${values[k]}${line.slice(span.column)}`.split("#");
    const description = comment.join("#").trim();
    const marked = description.startsWith(MARK) ? description : [MARK, description].filter(Boolean).join(": ");
    lines[span.line - 1] = `${code.trimEnd()}   # ${marked}`;
  }
  const added = gaps.flatMap(({ name, span }, k) => (span ? [] : `${name} = ${values[k]}   # ${MARK}`));
  const parting = added.length && !MARKED.test(lines[lines.length - 1]) ? [""] : [];
  return `${[...lines, ...parting, ...added].join("\n")}\n`;
}

export function withPlaceholders(text: string): string {
  let [latest, count] = [text, 0];
  const tried = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const gaps = gapsIn(attempt(() => parseModel(latest)).problems ?? []).filter(
      ({ name, mayBeSlip }) => !tried.has(name) && !(round && mayBeSlip),
    );
    if (!gaps.length) break;
    latest = filled(latest, gaps, count);
    count += gaps.length;
    for (const { name } of gaps) tried.add(name);
  }
  return latest;
}

/** For a text that loads, but in which every state starts at 0: one in a hundred is infected. */
export function withStart(text: string): string {
  const model = parseModel(text);
  const names = gathered(model.states);
  const [well, ill] = [names.find((name) => !model.infected.includes(name)), model.infected[0]];
  if (!well || !ill || names.length < model.states.length) return text;
  return `${text}\n${well}(0) = 0.99   # ${MARK}\n${ill}(0) = 0.01   # ${MARK}\n`;
}

/** The names that still have a placeholder, each with the place of its value. */
export const placeholdersIn = (text: string): { name: string; span: Span }[] =>
  text.split(/\r\n|\r|\n/).flatMap((line, k) => {
    const [, name, value] = MARKED.exec(line) ?? [];
    if (!name) return [];
    const { length } = value.trimStart();
    return { name: name.trim(), span: { line: k + 1, column: name.length + 2 + value.length - length, length } };
  });

/** Of a line that has the mark: from where to where that goes. A description stays. */
export function markIn(line: string): { from: number; to: number } {
  const [{ length: to }, name, value, mark] = MARKED.exec(line) as RegExpExecArray;
  return { from: to < line.length ? to - mark.length : name.length + 1 + value.length, to };
}

/** With these values, by spelled name, in the place of their placeholders. */
export const withValues = (text: string, values: ReadonlyMap<string, number>): string =>
  text.replace(/.+/g, (line) => {
    const [, name = "", old] = MARKED.exec(line) ?? [];
    const value = values.get(spelledName(name.trim()));
    if (value === undefined) return line;
    const { from, to } = markIn(line);
    // A range that follows the value stays.
    const range = / in .*/.exec(old)?.[0] ?? "";
    return `${name}= ${unambiguous(value)}${range}${line.slice(name.length + 1 + old.length, from)}${line.slice(to)}`;
  });
