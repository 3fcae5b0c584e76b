// Parses R, with the precedence that its manual gives under ?Syntax.

import type { Source } from "../draft.ts";
import { Scanner } from "./scanner.ts";
import { assign, block, type Item, type Node, opaque, operation, type Script } from "./tree.ts";

const NAME = /[\p{L}.][\p{L}\d._]*|`[^`]*`/uy;
const TEXT = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'/y;
const NUMBER = /0x[\da-f]+L?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?L?/iy;
const LABEL = /(?:[\p{L}.][\p{L}\d._]*|`[^`]*`|"[^"]*"|'[^']*')(?=\s*=(?!=))/uy;
const OPERATOR = /<<-|->>|<-|->|:=|[<>=!]=|&&|\|\||\|>|\*\*|%[^%\n]*%|[-+*/^<>=&|~:]/y;
/** From the loosest to the tightest. */
const LEVELS = [
  "=",
  "<- <<- :=",
  "-> ->>",
  "~",
  "| ||",
  "& &&",
  "!",
  "< > <= >= == !=",
  "+ -",
  "* /",
  "%% |>",
  ":",
  "sign",
  "^ **",
].map((level) => level.split(" "));
const FROM_THE_RIGHT = ["=", "<-", "<<-", "^", "**"];
const SPELLED = new Map(
  Object.entries({ "|": "or", "||": "or", "&": "and", "&&": "and", "**": "^", "%%": "%", "%/%": "//", "%*%": "@" }),
);

const levelOf = (operator: string): number =>
  LEVELS.findIndex((level) => level.includes(operator[0] === "%" ? "%%" : operator));
const unquoted = (word: string): string => (/^["'`]/.test(word) ? word.slice(1, -1) : word);

function joined(at: number, operator: string, left: Node, right: Node): Node {
  if (["=", "<-", "<<-"].includes(operator))
    return { kind: "assign", at: left.at, target: left, value: right, outer: operator === "<<-" };
  if (operator.startsWith("->"))
    return { kind: "assign", at: left.at, target: right, value: left, outer: operator === "->>" };
  if (operator === "%<>%") return assign(left, opaque(at, "%<>%"));
  if (operator === "~") return opaque(at, "a formula with ~");
  if ((operator === "|>" || operator === "%>%") && right.kind === "call")
    return { ...right, items: [{ value: left }, ...right.items] };
  return operation(at, SPELLED.get(operator) ?? operator, left, right);
}

export function parseR(source: Source): Script {
  const scan = new Scanner(source, /[^\S\r\n]+/y, /#.*/y);

  function items(closing: RegExp): Item[] {
    const all: Item[] = [];
    while (!scan.take(closing, true)) {
      const label = scan.take(LABEL, true);
      if (label) scan.take(/=/y, true);
      const isEmpty = scan.peek(/[,)\]]/y, true);
      const value: Node = isEmpty ? { kind: "slice", at: scan.end } : expression(1, true);
      all.push({ name: label && unquoted(label), value });
      if (!scan.peek(closing, true)) scan.need(/,/y, "a comma or a closing bracket", true);
    }
    return all;
  }

  function statements(closing: RegExp): Node[] {
    const all: Node[] = [];
    while (scan.take(closing, true) === undefined) {
      if (scan.take(/;/y, true)) continue;
      all.push(expression(0, false));
      if (scan.peek(/[;}\r\n]|$/y) === undefined) scan.expected("the end of the line");
    }
    return all;
  }

  function bracketed(): Node {
    scan.need(/\(/y, "(", true);
    const inner = expression(0, true);
    scan.need(/\)/y, ")", true);
    return inner;
  }

  function worded(at: number, word: string, isOpen: boolean): Node {
    const body = (): Node => expression(0, isOpen);
    if (word === "function" || word === "\\") {
      scan.need(/\(/y, "(", true);
      const parameters = items(/\)/y).map(({ name, value }) =>
        name ? { name, preset: value } : { name: value.kind === "name" ? value.name : scan.expected("a parameter") },
      );
      return { kind: "function", at, parameters, body: body() };
    }
    if (word === "if")
      return {
        kind: "if",
        at,
        test: bracketed(),
        yes: body(),
        no: scan.take(/else(?![\w.])/y, true) ? body() : block(at),
      };
    if (word === "while") return opaque(at, "a loop", [bracketed(), body()]);
    if (word === "repeat") return opaque(at, "a loop", [body()]);
    if (word === "for") {
      scan.need(/\(/y, "(", true);
      const counter: Node = { kind: "name", at, name: scan.need(NAME, "a name", true) };
      scan.need(/in\b/y, "in", true);
      const range = expression(0, true);
      scan.need(/\)/y, ")", true);
      return opaque(at, "a loop", [range, assign(counter, opaque(at, "a loop")), body()]);
    }
    if (scan.take(/:::?/y)) return { kind: "library", at, name: scan.need(NAME, "a name") };
    return { kind: "name", at, name: unquoted(word) };
  }

  function operand(isOpen: boolean): Node {
    const at = scan.next(true);
    if (scan.take(/\?.*/y, true)) return block(at);
    const sign = scan.take(/[-+!~]/y, true);
    if (sign) {
      const inner = expression(levelOf(sign === "!" || sign === "~" ? sign : "sign"), isOpen);
      return sign === "~" ? opaque(at, "a formula with ~") : operation(at, sign === "!" ? "not" : sign, inner);
    }
    if (scan.peek(/\(/y, true)) return bracketed();
    if (scan.take(/\{/y, true)) return block(at, statements(/\}/y));
    const digits = scan.take(NUMBER, true);
    if (digits) return { kind: "number", at, value: Number(digits.replace("L", "")) };
    const text = scan.take(TEXT, true);
    if (text) return { kind: "text", at, text: unquoted(text) };
    return worded(at, scan.take(/\\/y, true) ?? scan.need(NAME, "a value", true), isOpen);
  }

  function suffixed(target: Node, bracket: string): Node {
    const { at } = target;
    if (bracket === "$" || bracket === "@")
      return { kind: "field", at, target, name: unquoted(scan.take(TEXT) ?? scan.need(NAME, "a name", true)) };
    if (bracket !== "(") return { kind: "index", at, target, items: items(bracket === "[" ? /\]/y : /\]\s*\]/y) };
    const given = items(/\)/y);
    if (target.kind === "name" && target.name === "return")
      return { kind: "return", at, parts: given.map(({ value }) => value) };
    return { kind: "call", at, target, items: given };
  }

  /** Within brackets it `isOpen`: the end of a line does not end it. */
  function expression(lowest: number, isOpen: boolean): Node {
    return scan.nested(scan.next(true), () => {
      for (let left = operand(isOpen); ; ) {
        left.end = scan.end;
        const bracket = scan.take(/\[\[|[[($@]/y, isOpen);
        if (bracket) {
          left = suffixed(left, bracket);
          continue;
        }
        const [at, operator] = [scan.next(isOpen), scan.peek(OPERATOR, isOpen)];
        if (!operator || levelOf(operator) < lowest) return left;
        scan.take(OPERATOR, isOpen);
        const right = expression(levelOf(operator) + (FROM_THE_RIGHT.includes(operator) ? 0 : 1), isOpen);
        left = joined(at, operator, left, right);
      }
    });
  }

  return { body: block(0, statements(/$/y)), comments: scan.comments };
}
