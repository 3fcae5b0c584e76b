import { plainCharacter } from "../characters.ts";
import type { Span } from "../syntax.ts";

/** A line without its typography, which can still point at what was typed. */
export interface Line {
  readonly plain: string;
  /** The place in the file of `plain.slice(start, end)`. */
  span(start: number, end: number): Span;
  /** What was typed for `plain.slice(start, end)`. */
  typedFrom(start: number, end?: number): string;
}

/** Word's soft line breaks and their kin end a line too, but editors do not count them. */
const UNCOUNTED_BREAK = /[\v\f\x85\u2028\u2029]/;

export function* linesOf(lines: readonly string[]): Generator<Line> {
  for (const [index, line] of lines.entries()) {
    let offset = 0;
    for (const typed of line.split(UNCOUNTED_BREAK)) {
      if (typed) yield plainLine(typed, index + 1, offset);
      offset += typed.length + 1;
    }
  }
}

function plainLine(typed: string, line: number, offset: number): Line {
  if (/^[ -_a-~]*$/.test(typed)) {
    const span: Line["span"] = (start, end) => ({ line, column: offset + start + 1, length: end - start });
    return { plain: typed, span, typedFrom: (start, end) => typed.slice(start, end) };
  }
  let plain = "";
  const starts: number[] = [];
  let position = 0;
  for (const character of typed) {
    plain += plainCharacter(character);
    while (starts.length < plain.length) starts.push(position);
    position += character.length;
  }
  starts.push(position);
  return {
    plain,
    span: (start, end) => ({ line, column: offset + starts[start] + 1, length: starts[end] - starts[start] }),
    typedFrom: (start, end = plain.length) => typed.slice(starts[start], starts[end]),
  };
}
