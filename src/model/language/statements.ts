import { OPERATOR_LEVEL } from "../precedence.ts";
import type { Span } from "../syntax.ts";
import { depthAfter, isSymbol, lex, type Token } from "./lexer.ts";
import { type Line, linesOf } from "./lines.ts";

/** The word before a colon. */
export interface Keyword {
  /** In lower case. */
  readonly word: string;
  readonly span: Span;
  /** The rest of the line as typed, without a comment. */
  readonly text: string;
}

/** One equation or keyword line, with its continuation lines joined. */
export interface Statement {
  readonly keyword?: Keyword;
  /** Of an event: what stands between its keyword and its colon. */
  readonly trigger?: readonly Token[];
  readonly tokens: Token[];
  description?: string;
}

export type KeywordLine = Statement & { readonly keyword: Keyword };

const KEYWORD = /^( *)([A-Za-z]+|final[-_ ]cost) *:(?!=)/i;
/** These words can also be names, as in `at = 3`. */
const EVENT = /^( *)(at|every|when)(?=[ (])(?! *(?:[=']|\([0t]\) *[=']))[^#:]*:/i;
const BEFORE_TOKENS = ["infected", "sweep", "require", "index", "period", "control", "cost", "final-cost", "budget"];
/** The first three are followed by free text. */
export const KEYWORDS = ["title", "source", "time", ...BEFORE_TOKENS];
const WITH_TOKENS = new Set([...BEFORE_TOKENS, "at", "every", "when"]);

const isOperator = (token: Token | undefined): boolean =>
  token?.kind === "symbol" && Object.hasOwn(OPERATOR_LEVEL, token.text);

export function statementsOf(lines: readonly string[]): Statement[] {
  const statements: Statement[] = [];
  /** The statement that the next line may continue. */
  let open: Statement | undefined;
  let depth = 0;
  const begin = (keyword?: Keyword, trigger?: readonly Token[]): Statement => {
    const statement = { keyword, trigger, tokens: [] };
    statements.push(statement);
    return statement;
  };

  for (const line of linesOf(lines)) {
    const event = EVENT.exec(line.plain);
    const match = event ?? KEYWORD.exec(line.plain);
    if (match) {
      const keyword = keywordOf(line, match);
      const statement = begin(keyword, event ? triggerOf(line, event) : undefined);
      open = WITH_TOKENS.has(keyword.word) ? statement : undefined;
      if (!open) continue;
    }
    let lexed = lex(line, match?.[0].length ?? 0, 0);
    if (!match && lexed.tokens.length === 0) continue;
    if (!match && !(open && continues(open, depth, lexed.tokens))) open = undefined;
    if (match || !open) depth = 0;
    if (depth > 0) lexed = lex(line, 0, depth);
    let last = open;
    for (const token of lexed.tokens) {
      depth = depthAfter(token, depth);
      if (isSymbol(token, ";") && depth === 0 && !open?.keyword) open = undefined;
      else {
        open ??= begin();
        open.tokens.push(token);
        last = open;
      }
    }
    if (last) last.description = lexed.comment ?? last.description;
  }
  return statements.map(withoutPunctuation).filter(({ keyword, tokens }) => keyword || tokens.length > 0);
}

function keywordOf(line: Line, [whole, indent, word]: RegExpExecArray): Keyword {
  // A number sign before a digit, as in "Model #2", is part of the text.
  const [text] = line.typedFrom(whole.length).split(/(?<!\S)#(?!\d)/, 1);
  return {
    word: word.toLowerCase().replace(/[_ ]/, "-"),
    span: line.span(indent.length, indent.length + word.length),
    text: text.trim().replace(/;$/, "").trim(),
  };
}

/** Read as in brackets, so that a comma separates. */
function triggerOf(line: Line, [whole, indent, word]: RegExpExecArray): Token[] {
  return lex({ ...line, plain: whole.slice(0, -1) }, indent.length + word.length, 1).tokens;
}

/** A line with its own `=` always starts anew, so that one unclosed bracket does not swallow the rest of the file. */
function continues({ keyword, trigger, tokens }: Statement, depth: number, next: readonly Token[]): boolean {
  if (trigger && (!tokens.length || isSymbol(tokens.at(-1), ","))) return true;
  const sign = next.findIndex((token) => isSymbol(token, "=", ";"));
  if (isSymbol(next[sign], "=")) return false;
  const last = tokens.at(-1);
  if (depth > 0 || isOperator(last) || isSymbol(last, "=", "...", "not", "in")) return true;
  return keyword ? !last || isSymbol(last, ",") || isSymbol(next[0], "and", "or") : isOperator(next[0]);
}

/** Papers end an equation with a comma or a full stop, and MATLAB continues one with three dots. */
function withoutPunctuation(statement: Statement): Statement {
  const { tokens: all } = statement;
  const isContinuation = (token: Token, i: number): boolean =>
    isSymbol(token, "...") && i + 1 < all.length && all[i + 1].span.line > token.span.line;
  const tokens = all.filter((token, i) => !isContinuation(token, i));
  while (isSymbol(tokens.at(-1), ",", ".", "..", ";")) tokens.pop();
  return { ...statement, tokens };
}
