// Takes the typesetting out of mathematics, and leaves one spelling of each sign.

import { greekLetter, spelledName } from "../../model/names.ts";
import { IMPORT_LIMITS } from "../draft.ts";
import { argumentAt, is, isDigit, isLetter, stopAtLimit, type Token, textOf } from "./tokens.ts";

const commands = (names: string): RegExp => new RegExp(`^\\\\(?:${names.replaceAll(" ", "|")})$`);

const IGNORED = commands(
  "nonumber notag (?:display|text|script)style [bB]igg?[lrm]? middle limits rm it bf ! allowbreak hline small strut IEEEyesnumber",
);
const IGNORED_WITH_ARGUMENT = commands("label tag [hv]?phantom vspace color textcolor noalign eqref ref cite[pt]?");
const TEXT = commands("text(?:rm|it|bf|sf|normal|up)? mbox hbox (?:short)?intertext");
const FONT = commands("math(?:rm|it|sf|bf|op|normal) operatorname boldsymbol bm ensuremath boxed lefteqn");
const SCRIPT = commands("math(?:cal|scr|bb|frak)");
const WITH_COLUMNS = /^\\begin\{(?:array|x?align(?:ed)?at|IEEEeqnarray|(?:sub)?numcases|empheq)\}$/;
/** Words that join equations, and so are never a name or a product. */
export const JOINING = /^(?:where|with|and|for|if|when|otherwise|else)\b/i;

const SYNONYMS = new Map(
  Object.entries({
    "\\frac": "\\dfrac \\tfrac \\cfrac \\nicefrac \\sfrac",
    "*": "\\cdot \\times \\ast \\star × · ⋅",
    "/": "\\div ÷",
    "=": "\\equiv \\coloneqq \\triangleq \\approx \\simeq",
    "<=": "\\le \\leq \\leqslant ≤",
    ">=": "\\ge \\geq \\geqslant ≥",
    "<": "\\lt",
    ">": "\\gt",
    "'": "\\prime",
    "|": "\\lvert \\rvert \\vert",
    "\\{": "\\lbrace",
    "\\}": "\\rbrace",
    "[": "\\lbrack",
    "]": "\\rbrack",
    "\\quad": "\\qquad \\hfill",
    "\\\\": "\\cr \\newline",
    "\\bar": "\\overline",
    "\\hat": "\\widehat",
    "\\tilde": "\\widetilde",
    "\\dv": "\\odv",
    d: "\\dd",
  }).flatMap(([usual, others]) => others.split(" ").map((other): [string, string] => [other, usual])),
);
/** In upright type and to the power -1, these are units and not parameters. */
const SHORT_UNITS = new Map(Object.entries({ d: "day", h: "hour", y: "year" }));
/** Two shapes of one letter are one name, unless the paper uses both. */
const TWINS = new Map(Object.entries({ varepsilon: "epsilon", varphi: "phi" }));

function letterName({ text }: Token, used: ReadonlySet<string>): string | undefined {
  if (/^\p{Script=Greek}$/u.test(text)) return spelledName(text);
  const name = text[0] === "\\" ? text.slice(1).replace(/^var(?=[A-Z])/, "") : "";
  const twin = TWINS.get(name);
  if (twin) return used.has(`\\${twin}`) ? name : twin;
  return greekLetter(name) || name === "ell" ? name : undefined;
}

/** The plain letters and the commands in all the mathematics. */
export const usedIn = (tokens: readonly Token[]): Set<string> =>
  new Set(tokens.filter((_, i) => !SCRIPT.test(tokens[i - (is(tokens[i - 1], "{") ? 2 : 1)]?.text)).map((t) => t.text));

export function tidied(tokens: readonly Token[], used: ReadonlySet<string>, depth = 0): Token[] {
  if (depth > IMPORT_LIMITS.nesting && tokens[0]) stopAtLimit(tokens[0], "nesting", IMPORT_LIMITS.nesting, "levels");
  const result: Token[] = [];
  let i = 0;
  const argument = (open?: string, close?: string): Token[] => {
    const [inside, next] = argumentAt(tokens, i, open, close);
    i = next;
    return inside;
  };
  while (i < tokens.length) {
    const token = tokens[i++];
    const put = (text: string, kind?: Token["kind"]): number => result.push({ ...token, text, kind });
    const group = (inside: readonly Token[]): void => {
      const parts = tidied(inside, used, depth + 1);
      const needsBraces = parts.length > 1 && (is(result.at(-1), "_", "^") || !parts.some((part) => is(part, "=")));
      if (needsBraces) put("{");
      for (const part of parts) result.push(part);
      if (needsBraces) put("}");
    };
    const { text } = token;
    const letter = letterName(token, used);
    if (letter) put(letter, "word");
    else if (text === "{" && is(tokens[i], "}") && !is(result.at(-1), "_", "^", "\\frac")) i++;
    else if (IGNORED.test(text) || (text === ":" && is(tokens[i], "="))) continue;
    else if (/^(?:~|\\[,;: ]|\\enspace)$/.test(text)) {
      // Thin spaces group digits. Any other after a number may be all that parts two equations.
      const isGrouping = isDigit(tokens[i]) && isDigit(tokens[i + 2]);
      if (isDigit(result.at(-1)) && !isGrouping && text !== "\\,") put("\\;");
    } else if (is(token, "\\left", "\\right")) i += Number(is(tokens[i], "."));
    else if (IGNORED_WITH_ARGUMENT.test(text) || text === "\\hspace") {
      if (is(tokens[i], "*")) i++;
      argument();
      if (text === "\\hspace") put("\\quad");
    } else if (text === "\\\\" || text.startsWith("\\begin{")) {
      const isOption = text === "\\\\" ? /^\[-?[\d.]+ ?[a-z]{2}/ : /^\[(?:[tbc]\]|left|box)/;
      if (is(tokens[i], "*") && !tokens[i].spaced) i++;
      if (isOption.test(textOf(tokens.slice(i, i + 12)))) argument("[", "]");
      if (WITH_COLUMNS.test(text)) argument();
      put(text);
    } else if (is(token, "\\underbrace", "\\overbrace")) {
      // What a brace spans is spliced in as it is printed: it does not group.
      for (const part of tidied(argument(), used, depth + 1)) result.push(part);
      if (is(tokens[i], "_", "^") && ++i) argument();
    } else if (text === "\\num") group(argument());
    else if (SCRIPT.test(text)) {
      const name = textOf(argument());
      put(used.has(name) ? `${text.slice(5)}${name}` : name, used.has(name) || name.length > 1 ? "word" : undefined);
    } else if (TEXT.test(text) || FONT.test(text)) {
      const inside = argument();
      const said = textOf(inside);
      const isPlain = inside.every((each) => isLetter(each) || isDigit(each));
      if (JOINING.test(said) && !is(result.at(-1), "_", "^", "{")) joining(token, inside);
      else if (SHORT_UNITS.has(said) && textOf(tokens.slice(i, i + 4)) === "^-1")
        put(SHORT_UNITS.get(said) ?? said, "word");
      else if (/^d[A-Zt]$/.test(said)) group(inside);
      else if (isPlain && /^[A-Za-z]\w+$/.test(said)) put(said, "word");
      else if (FONT.test(text) || said.length === 1) group(inside);
      else if (said) joining(token, inside);
    } else if (
      isLetter(token) &&
      !isLetter(tokens[i - 2]?.line === token.line && !token.spaced ? tokens[i - 2] : undefined)
    ) {
      const [word] = /^(?:where|with|and|otherwise)\b/i.exec(textOf(tokens.slice(i - 1, i + 9))) ?? [text];
      put(word, word === text ? undefined : "prose");
      i += word.length - 1;
    } else put(SYNONYMS.get(text) ?? text);
  }
  return result;

  /** Text, and the mathematics between its dollars. */
  function joining(command: Token, inside: readonly Token[]): void {
    for (let from = 0, k = 0, isMath = false; k <= inside.length; k++) {
      if (k < inside.length && !is(inside[k], "$")) continue;
      const part = inside.slice(from, k);
      if (isMath) for (const each of tidied(part, used, depth + 1)) result.push(each);
      else if (part.length) result.push({ ...command, text: textOf(part), kind: "prose" });
      [from, isMath] = [k + 1, !isMath];
    }
  }
}
