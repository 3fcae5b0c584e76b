// Finds the mathematics in a paper, or in a fragment of one.

import { is, stop, type Token, textOf } from "./tokens.ts";

export interface Region {
  readonly tokens: readonly Token[];
  readonly isInline: boolean;
  /** How many headings come before it. */
  readonly section: number;
  /** The prose on each side, as far as the next mathematics. */
  readonly before: string;
  readonly after: string;
}

const MATH =
  /^\\begin\{(?:equation|(?:fl|x)?align(?:at|ed|edat)?|(?:IEEE|sub)?eqnarray|gather(?:ed)?|multline|displaymath|math|split|[dr]?cases|(?:sub)?numcases|array|empheq|dmath)\}$/;
const HEADING = /^\\(?:chapter|(?:sub)*section|appendix|begin\{(?:proof|theorem|lemma|proposition)\}|end\{abstract\})$/;
const CLOSING = new Map(Object.entries({ $: "$", "\\(": "\\)", "\\[": "\\]" }));
/** Enough prose for a description, in characters. */
const NEARBY = 160;

/** Where the mathematics that opens here starts and ends, and where the prose goes on. */
function delimited(tokens: readonly Token[], i: number): [start: number, end: number, next: number] | undefined {
  const { text } = tokens[i];
  const isEnvironment = MATH.test(text);
  const closing = isEnvironment ? text.replace("begin", "end") : CLOSING.get(text);
  if (!closing) return undefined;
  const width = text === "$" && is(tokens[i + 1], "$") ? 2 : 1;
  for (let k = i + width, depth = 0, braces = 0; k < tokens.length; k++) {
    // A \text{...} may hold dollars of its own.
    braces += Number(is(tokens[k], "{")) - Number(is(tokens[k], "}"));
    if (is(tokens[k], closing) && (text !== "$" || braces <= 0) && depth-- === 0)
      return isEnvironment ? [i, k + 1, k + 1] : [i + width, k, k + width];
    if (isEnvironment && is(tokens[k], text)) depth++;
  }
  return stop(tokens[i], `this ${text} is never closed`, `add the missing ${closing}`);
}

/** The end of the lines of equations that start here with nothing to mark them, or `start` if there are none. */
function bareEnd(tokens: readonly Token[], start: number): number {
  let end = start;
  for (let k = start, depth = 0; k < tokens.length; end = k) {
    for (; k < tokens.length && (k === end || depth > 0 || tokens[k].line === tokens[k - 1].line); k++) {
      const { text } = tokens[k];
      if (CLOSING.has(text) || HEADING.test(text)) return is(tokens[end], "+", "-") || hasEquals(end, k) ? k : end;
      if (text.startsWith("\\begin{") && depth === 0 && !hasEquals(start, k)) return end;
      depth += Number(text.startsWith("\\begin{")) - Number(text.startsWith("\\end{"));
    }
    const line = tokens.slice(end, k).map(({ text, spaced }) => (spaced ? " " : "") + (text.length > 1 ? "\\" : text));
    if (!hasEquals(end, k) && (end === start || /(?:^| )[A-Za-z][a-z]{2}/.test(line.join("")))) return end;
  }
  return end;

  function hasEquals(from: number, to: number): boolean {
    for (let k = from; k < to; k++) if (is(tokens[k], "=")) return true;
    return false;
  }
}

/** With a row for each line. */
const inRows = (tokens: readonly Token[]): Token[] =>
  tokens.flatMap((token, i) => {
    const isEnded = i === 0 || token.line === tokens[i - 1].line || is(tokens[i - 1], "\\\\");
    return isEnded ? [token] : [{ ...tokens[i - 1], text: "\\quad" }, token];
  });

export function regionsOf(tokens: readonly Token[]): Region[] {
  const body = tokens.findIndex((token) => is(token, "\\begin{document}"));
  const found: { start: number; next: number; region: Omit<Region, "before" | "after"> }[] = [];
  for (let i = body + 1, section = 0; i < tokens.length; ) {
    if (HEADING.test(tokens[i].text)) section++;
    const marked = delimited(tokens, i);
    const mayBeBare = !marked && body < 0 && tokens[i].line !== tokens[i - 1]?.line;
    const bare = mayBeBare ? bareEnd(tokens, i) : i;
    const [from, to, next] = marked ?? [i, bare, Math.max(bare, i + 1)];
    if (to > from) {
      const isInline = is(tokens[i], "$", "\\(") && from === i + 1;
      const inside = tokens.slice(from, to);
      found.push({ start: i, next, region: { tokens: marked ? inside : inRows(inside), isInline, section } });
    }
    i = next;
  }
  const prose = (from: number, to: number): string =>
    textOf(tokens.slice(from, to).map((token) => (is(token, "\\\\", "\\item") ? { ...token, text: "¶" } : token)));
  return found.map(({ start, next, region }, k) => ({
    ...region,
    before: prose(Math.max(found[k - 1]?.next ?? 0, start - NEARBY), start),
    after: prose(next, Math.min(found[k + 1]?.start ?? tokens.length, next + NEARBY)),
  }));
}
