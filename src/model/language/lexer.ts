import { fromSuperscript, SUPERSCRIPT } from "../characters.ts";
import { spelledName } from "../names.ts";
import type { Span } from "../syntax.ts";
import type { Line } from "./lines.ts";

export interface Token {
  /** A `stray` is a character that the language has no use for. */
  readonly kind: "number" | "name" | "symbol" | "superscript" | "text" | "stray";
  /** A name's spelled form, a symbol's usual form, a number's digits and marks, or what stands between quotes. */
  readonly text: string;
  readonly span: Span;
}

export interface LexedLine {
  readonly tokens: Token[];
  readonly comment?: string;
}

const WORDS = new Set(["and", "or", "not", "in"]);
const SYNONYMS = new Map(
  Object.entries({
    "**": "^",
    ".^": "^",
    ".*": "*",
    "./": "/",
    "×": "*",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "~=": "!=",
    "&&": "and",
    "||": "or",
    "∈": "in",
    "…": "...",
  }),
);

const EXPONENT = "(?:[eE][+-]?\\d+)?";
const digits = (marks: string): RegExp =>
  new RegExp(
    `(?:(?:[1-9]\\d{0,2}(?: \\d{3}(?!\\d))+|\\d+)(?:${marks}\\d+)*(?:\\.(?![.\\d]))?|\\.\\d+)${EXPONENT}`,
    "y",
  );
const NUMBER = digits("[.,]");
/** In brackets a comma always separates. */
const NUMBER_IN_BRACKETS = digits("\\.");
const NAME = /(?!\p{Lm})[\p{L}_](?:_\{[\p{L}\p{N}_]+\}|(?!\p{Lm})[\p{L}\p{Mn}\d_₀-₉]|[ₐ-ₜᵢ-ᵪⱼ])*/uy;
const SYMBOL = /\*\*|\.\.\.?|\.[*/^]|[<>=!~]=|&&|\|\||[-+*/^<>=()[\]{},;:'%.×·≤≥≠∈…]/y;
const RAISED = new RegExp(SUPERSCRIPT, "y");
/** The letter that stands for × in `3.57 x 10^-5`. */
const LETTER_TIMES = /[xX](?= ?10 ?[\^⁺⁻⁰¹²³⁴-⁹-])/y;

/** Word curls quotes. The single ones have been made straight by now. */
const QUOTED = /["“”„][^"“”„]*["“”]|'[^']*'/y;

/** Only the arguments of `read` are text. They may go on in the next line. */
function takesText(tokens: readonly Token[], depth: number): boolean {
  if (!tokens.length) return depth > 0;
  return isSymbol(tokens.at(-1), "(") ? tokens.at(-2)?.text === "read" : tokens.at(-2)?.kind === "text";
}

export const isSymbol = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === "symbol" && texts.includes(token.text);
export const opens = (token: Token | undefined): boolean => isSymbol(token, "(", "[", "{");
export const closes = (token: Token | undefined): boolean => isSymbol(token, ")", "]", "}");

/** How many brackets are open after `token`. */
export function depthAfter(token: Token, depth: number): number {
  return Math.max(0, depth + Number(opens(token)) - Number(closes(token)));
}

/** The tokens of a line from `start` on, inside `depth` brackets that earlier lines left open. */
export function lex(line: Line, start: number, depth: number): LexedLine {
  const { plain } = line;
  const tokens: Token[] = [];
  let position = start;
  const take = (kind: Token["kind"], pattern: RegExp, tidy = (text: string): string => text): Token | undefined => {
    pattern.lastIndex = position;
    const [text] = pattern.exec(plain) ?? [];
    if (text === undefined) return undefined;
    position += text.length;
    return { kind, text: tidy(text), span: line.span(position - text.length, position) };
  };

  while (position < plain.length) {
    const previous = tokens.at(-1);
    const character = plain[position];
    if (character === " ") {
      position++;
      continue;
    }
    // Anywhere else, MATLAB's comment sign could as well be a percentage or a remainder.
    if (character === "#" || (character === "%" && (!previous || isSymbol(previous, ";", "...")))) {
      return { tokens, comment: line.typedFrom(position + 1).trim() || undefined };
    }
    const opening = position;
    const typed = (): string => line.typedFrom(opening + 1, position - 1);
    const token =
      (takesText(tokens, depth) ? take("text", QUOTED, typed) : undefined) ??
      take("number", depth > 0 ? NUMBER_IN_BRACKETS : NUMBER) ??
      (previous?.kind === "number" ? take("symbol", LETTER_TIMES, () => "*") : undefined) ??
      take("name", NAME, spelledName) ??
      take("symbol", SYMBOL, (text) => SYNONYMS.get(text) ?? text) ??
      take("superscript", RAISED, fromSuperscript) ??
      (take("stray", /./suy) as Token);
    tokens.push(token.kind === "name" && WORDS.has(token.text) ? { ...token, kind: "symbol" } : token);
    depth = depthAfter(token, depth);
  }
  return { tokens };
}
