// Cuts a region into equations: several may share a row, and one may run over many.

import { greekLetter } from "../../model/names.ts";
import type { Region } from "./regions.ts";
import { JOINING } from "./tidy.ts";
import { is, isDigit, type Token } from "./tokens.ts";

export interface Statement {
  /** What stands between its equals signs. */
  readonly sides: readonly (readonly Token[])[];
  readonly first: Token;
  readonly region: Region;
  /** The text beside it, or the comment on its line. */
  readonly description?: string;
  /** The mathematics after it that is no equation, such as `t > 0` or more values of a list. */
  readonly remarks: readonly (readonly Token[])[];
}

interface Piece {
  /** What parts it from the piece before. */
  readonly gap: Token[];
  readonly tokens: Token[];
}

export const COMPARISONS = ["<", ">", "<=", ">="];
const RELATIONS = [...COMPARISONS, "\\in", "\\neq", "\\ne", "\\forall"];
const OPERATORS = ["+", "-", "*", "/", "="];
const LAYOUT = ["\\\\", "\\quad", "&", "\\;"];
const isEnvironment = ({ text }: Token): boolean => /^\\(?:begin|end)\{/.test(text);
const isLayout = (token: Token): boolean => is(token, ...LAYOUT) || isEnvironment(token);

/** The end of the choice between values that starts here, if it is that and not a system of equations. */
function choiceEnd(tokens: readonly Token[], i: number): number | undefined {
  const start = is(tokens[i], "\\{") ? i + 1 : i;
  const text = tokens[start]?.text ?? "";
  if (!(start > i ? /^\\begin\{/ : /^\\begin\{d?cases\}/).test(text)) return undefined;
  let end = start + 1;
  while (end < tokens.length && !isEnvironment(tokens[end])) end++;
  const inside = tokens.slice(start + 1, end);
  const cell = inside.findIndex((token) => is(token, "=", "\\\\", ...COMPARISONS));
  return is(inside[cell], "=") || !is(tokens[end], text.replace("begin", "end")) ? undefined : end;
}

function piecesOf(tokens: readonly Token[]): Piece[] {
  const pieces: Piece[] = [{ gap: [], tokens: [] }];
  for (let i = 0, depth = 0; i < tokens.length; i++) {
    const [previous, token, next] = [tokens[i - 1], tokens[i], tokens[i + 1]];
    const piece = pieces[pieces.length - 1];
    const end = choiceEnd(tokens, i);
    if (end !== undefined) {
      const start = is(token, "\\{") ? i + 1 : i;
      piece.tokens.push({ ...token, text: "\\begin{cases}" });
      for (let k = start + 1; k < end; k++) piece.tokens.push(tokens[k]);
      piece.tokens.push({ ...tokens[end], text: "\\end{cases}" });
      i = end;
      continue;
    }
    // The tall brace beside a system.
    if (is(token, "\\{", "{") && next?.text.startsWith("\\begin{")) continue;
    if (is(token, "\\}", "}") && depth === 0 && previous?.text.startsWith("\\end{")) continue;
    if (is(token, "&") && (is(previous, "=") || is(next, "="))) continue;
    const isInNumber = isDigit(next) && !next.spaced && (is(token, ".") || (is(token, ",") && isDigit(previous)));
    const isGap = isLayout(token) || token.kind === "prose" || (is(token, ",", ";", ".", ":") && !isInNumber);
    depth = Math.max(0, depth + Number(is(token, "(", "[", "{", "\\{")) - Number(is(token, ")", "]", "}", "\\}")));
    if (depth > 0 && isLayout(token)) continue;
    if (depth > 0 || !isGap) piece.tokens.push(token);
    else if (piece.tokens.length) pieces.push({ gap: [token], tokens: [] });
    else piece.gap.push(token);
  }
  return pieces;
}

/** Split at the separator, where it is outside all brackets. */
export function splitAt(tokens: readonly Token[], ...separators: string[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(is(token, "(", "[", "{", "\\{", "\\begin{cases}"));
    depth -= Number(is(token, ")", "]", "}", "\\}", "\\end{cases}"));
    if (depth <= 0 && is(token, ...separators)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

const isNumbering = (tokens: readonly Token[]): boolean =>
  /^\(\d[\d.]*[a-z]?\)$/.test(tokens.map((t) => t.text).join(""));

export function statementsOf(
  region: Region,
  tokens: readonly Token[],
  comments: ReadonlyMap<number, string>,
): Statement[] {
  const found: { tokens: Token[]; remarks: Token[][]; isEquation: boolean; description?: string }[] = [];
  const pieces = piecesOf(tokens);
  pieces.forEach(({ gap, tokens: own }, k) => {
    const open = found.at(-1);
    const prose = gap.find(({ kind }) => kind === "prose");
    const isWord = own.length === 1 && own[0].kind === "word" && !is(pieces[k + 1]?.tokens[0], "=");
    const isDangling = is(open?.tokens.at(-1), ...OPERATORS);
    const hasEquals = splitAt(own, "=").length > 1;
    const append = (more: readonly Token[]): void => {
      for (const token of more) open?.tokens.push(token);
    };
    if (open && prose && !JOINING.test(prose.text)) {
      // Text that touches a formula is part of it, and is left there to be refused.
      if (prose === gap[0] && prose.text[0] !== "(" && !open.remarks.length) append([prose]);
      else open.description ??= prose.text.replace(/^\((.*)\)$/, "$1");
    }
    if (!own.length) return;
    if (open && (is(own[0], "=") || (!hasEquals && (isDangling || is(own[0], ...OPERATORS))))) {
      append(gap.filter((token) => !isLayout(token)));
      // A sign at the end of a row is often repeated at the start of the next.
      append(is(own[0], "+", "*", "=") && is(open.tokens.at(-1), own[0].text) ? own.slice(1) : own);
      open.isEquation ||= hasEquals;
    } else if (open?.isEquation && !hasEquals && !is(pieces[k + 1]?.tokens[0], "=")) {
      const isRemark = !gap.every(isLayout) || own.some((token) => is(token, ...RELATIONS));
      if (isWord && !greekLetter(own[0].text.replace(/^var/, ""))) open.description ??= own[0].text;
      else if (isNumbering(own)) return;
      else if (isRemark) open.remarks.push(own);
      else append(gap.every((token) => is(token, "\\;")) ? own : [gap[0], ...own]);
    } else found.push({ tokens: [...own], remarks: [], isEquation: hasEquals });
  });
  return found.map(({ tokens: all, remarks, description }, k) => {
    const { line } = all[all.length - 1];
    const isLast = found[k + 1]?.tokens[0].line !== line && !region.isInline;
    const comment = isLast ? (comments.get(line) ?? comments.get(all[0].line)) : undefined;
    return { sides: splitAt(all, "="), first: all[0], region, remarks, description: description ?? comment };
  });
}
