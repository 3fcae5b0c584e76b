// LaTeX as TeX first sees it: commands and single characters.

import { plainText } from "../../model/characters.ts";
import { pastLimit } from "../../model/limits.ts";
import { IMPORT_LIMITS } from "../draft.ts";

export interface Token {
  /** A character, a command with its backslash, or a whole `\begin{name}` or `\end{name}` without its star. */
  readonly text: string;
  /** The offset into the source. What a macro stands for is where the macro is used. */
  readonly at: number;
  readonly line: number;
  /** There is white space before it. */
  readonly spaced: boolean;
  /** Once tidied: a `word` is a name of several letters, such as a Greek one, and `prose` is text amid mathematics. */
  readonly kind?: "word" | "prose";
}

/** A refusal without its line, which is slow to find: most of a paper is not needed, and so is never reported. */
export class Unread {
  readonly at: number;
  readonly message: string;
  readonly fix?: string;
  readonly code?: string;

  constructor(at: number, message: string, fix?: string, code?: string) {
    this.at = at;
    this.message = message;
    this.fix = fix;
    this.code = code;
  }
}

export function stop({ at }: Pick<Token, "at">, message: string, fix?: string): never {
  throw new Unread(at, message, fix);
}

export function stopAtLimit({ at }: Pick<Token, "at">, what: string, limit: number, unit: string): never {
  throw new Unread(at, pastLimit(what, limit, unit), undefined, "limit");
}

export const isLetter = (token?: Token): boolean => !!token && !token.kind && /^[A-Za-z]$/.test(token.text);
export const isDigit = (token?: Token): boolean => !!token && !token.kind && /^\d$/.test(token.text);
export const is = (token: Token | undefined, ...texts: string[]): boolean =>
  !!token && !token.kind && texts.includes(token.text);

/** The argument that starts here, which is one token or what braces hold, and the position after it. */
export function argumentAt(tokens: readonly Token[], start: number, open = "{", close = "}"): [Token[], number] {
  if (!is(tokens[start], open)) return [tokens.slice(start, start + 1), start + 1];
  for (let i = start, depth = 0; i < tokens.length; i++) {
    depth += Number(is(tokens[i], open)) - Number(is(tokens[i], close));
    if (depth > IMPORT_LIMITS.nesting) stopAtLimit(tokens[i], "nesting", IMPORT_LIMITS.nesting, "levels");
    if (depth === 0) return [tokens.slice(start + 1, i), i + 1];
  }
  return stop(tokens[start], `this ${open} is never closed`, `add the missing ${close}`);
}

/** As it would be read aloud, without the markup. */
export const textOf = (tokens: readonly Token[]): string =>
  tokens
    .map(({ text, spaced }) => (spaced ? " " : "") + (/^(?:~|\\[ ,;\\])$/.test(text) ? " " : text))
    .map((text) => text.replace(/\\(?:text\w*|emph|math\w+|rm|it|bf)$|[{}$\\]/g, ""))
    .join("")
    .replace(/\s+/g, " ")
    .trim();

const TOKEN = /\s+|%[^\r\n]*|\\(?:begin|end) ?\{[A-Za-z]+\*?\}|\\[A-Za-z]+|\\[^\r\n]|./suy;
/** What these hold is not typeset as mathematics. */
const UNREAD = /^\\begin\{(comment|[vV]erbatim|lstlisting|minted|tikzpicture|tikzcd|thebibliography)\}$/;

/** The tokens, and by line the comments that follow something. */
export function tokenize(source: string): { tokens: Token[]; comments: Map<number, string> } {
  const tokens: Token[] = [];
  const comments = new Map<number, string>();
  const breaksIn = (text: string): number => text.split(/\r\n|\r|\n/).length - 1;
  for (let at = 0, line = 1, spaced = false; at < source.length; ) {
    TOKEN.lastIndex = at;
    const [typed] = TOKEN.exec(source) as RegExpExecArray;
    const text = /^\\(?:begin|end)\b/.test(typed) ? typed.replace(/[ *]/g, "") : typed;
    if (text === "\\end{document}") break;
    const closing = text === "\\iffalse" ? "\\fi" : UNREAD.test(text) && text.replace("begin", "end").slice(0, -1);
    let length = typed.length;
    if (closing) {
      const ending = new RegExp(`${closing.replace(/[\\{]/g, "\\$&")}\\b\\*?\\}?`, "g");
      ending.lastIndex = at;
      length = (ending.exec(source) ? ending.lastIndex : source.length) - at;
    }
    if (closing || /^\s/.test(text)) {
      line += breaksIn(source.slice(at, at + length));
      spaced = true;
    } else if (text[0] === "%") comments.set(line, text.replace(/^%+/, "").trim());
    else {
      tokens.push({ text: text.charCodeAt(0) < 128 ? text : plainText(text), at, line, spaced });
      spaced = false;
    }
    if (tokens.length > IMPORT_LIMITS.operations) stopAtLimit({ at }, "the text", IMPORT_LIMITS.operations, "symbols");
    at += length;
  }
  return { tokens, comments };
}
