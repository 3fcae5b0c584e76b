// Parses MATLAB, and the spellings that Octave adds.

import type { Source } from "../draft.ts";
import { Scanner } from "./scanner.ts";
import { assign, block, type Item, type Node, opaque, operation, type Script } from "./tree.ts";

const NAME = /[A-Za-z]\w*/y;
const NUMBER = /(?:\d+(?:\.(?![*/^']|\.\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const TEXT = /'[^'\n]*(?:''[^'\n]*)*'|"[^"\n]*(?:""[^"\n]*)*"/y;
const OPERATOR = /[<>=~!]=|&&|\|\||\.[*/\\]|[-+*/](?!=)|[\\<>&|:]/y;
const END = /end(?:if|for|while|function|switch|_try_catch)?\b/y;
const CLOSER = /(?:end(?:if|for|while|function|switch|_try_catch)?|else|elseif|case|otherwise|catch|function)\b|$/y;
/** A word and then another, as in `hold on`: the rest of the statement is text. */
const COMMAND = /[A-Za-z]\w*[ \t]+(?:[\w'"]|-[A-Za-z]+\b(?![ \t]*[-+*/(]))[^;,%\r\n]*/y;
/** From the loosest to the tightest. Signs and powers are tighter still. */
const LEVELS = ["||", "&&", "|", "&", "< > <= >= == ~= !=", ":", "+ -", "* / \\ .* ./ .\\"].map((level) =>
  level.split(" "),
);
const SPELLED = new Map(
  Object.entries({ "|": "or", "||": "or", "&": "and", "&&": "and", "~=": "!=", "~": "not", "!": "not" }),
);

export function parseMatlab(source: Source): Script {
  const scan = new Scanner(
    source,
    /[^\S\r\n]+|\.\.\..*(?:\r\n|\r|\n)?/y,
    /%\{[ \t]*[\r\n][\s\S]*?(?:^[ \t]*%\}|$(?![\s\S]))|[%#].*/my,
  );
  const isSpaced = (): boolean => scan.next() > scan.end;

  function items(closing: RegExp): Item[] {
    const all: Item[] = [];
    while (!scan.take(closing, true)) {
      const label = scan.take(/[A-Za-z]\w*(?=\s*=(?!=))/y, true);
      if (label && scan.take(/=/y, true)) all.push({ value: { kind: "text", at: scan.end, text: label } });
      all.push({ value: scan.take(/:(?=\s*[,)}])/y, true) ? { kind: "slice", at: scan.end } : expression() });
      if (!scan.peek(closing, true)) scan.need(/,/y, "a comma or a closing bracket", true);
    }
    return all;
  }

  function matrix(at: number, closing: RegExp): Node {
    const rows: Item[][] = [[]];
    while (!scan.take(closing)) {
      if (scan.take(/[;\r\n]/y)) rows.push([]);
      else if (!scan.take(/,/y)) rows[rows.length - 1].push({ value: expression(0, true) });
    }
    const filled = rows.filter(({ length }) => length);
    if (filled.length < 2) return { kind: "row", at, items: filled[0] ?? [] };
    const rowOf = (row: Item[]): Item => (row.length === 1 ? row[0] : { value: { kind: "row", at, items: row } });
    return { kind: "column", at, items: filled.map(rowOf) };
  }

  const parameters = (): { name: string }[] =>
    items(/\)/y).map(({ value }) => ({ name: value.kind === "name" ? value.name : scan.expected("a parameter") }));

  function atom(inMatrix: boolean): Node {
    const at = scan.next();
    const digits = scan.take(NUMBER);
    if (digits)
      return scan.matchAt(/[ij]\b/y, scan.end) && scan.take(NAME)
        ? opaque(at, "a complex number")
        : { kind: "number", at, value: Number(digits) };
    const text = scan.take(TEXT);
    if (text) return { kind: "text", at, text: text.slice(1, -1) };
    if (scan.take(/\[/y)) return matrix(at, /\]/y);
    if (scan.take(/\{/y)) return opaque(at, "a cell array", [matrix(at, /\}/y)]);
    if (scan.take(/@\s*\(/y)) return { kind: "function", at, parameters: parameters(), body: expression(0, inMatrix) };
    if (scan.take(/@/y)) return operation(at, "handle", { kind: "name", at, name: scan.need(NAME, "a name") });
    if (!scan.take(/\(/y)) return { kind: "name", at, name: scan.take(/~/y) ?? scan.need(NAME, "a value") };
    const inner = expression();
    scan.need(/\)/y, ")");
    return inner;
  }

  function suffixed(inMatrix: boolean): Node {
    for (let target = atom(inMatrix); ; ) {
      const { at } = target;
      const suffix = inMatrix && isSpaced() ? undefined : scan.take(/[({]|\.\(|\.[A-Za-z]\w*/y);
      if (!suffix) return target;
      if (suffix === "(") target = { kind: "call", at, target, items: items(/\)/y) };
      else if (suffix === ".(") target = { kind: "index", at, target, items: items(/\)/y) };
      else if (suffix === "{") target = { kind: "index", at, target, items: items(/\}/y) };
      else target = { kind: "field", at, target, name: suffix.slice(1) };
    }
  }

  /** Powers go from left to right, so an exponent ends before the next of them. */
  function signed(inMatrix: boolean, isExponent = false): Node {
    const at = scan.next();
    const sign = scan.take(/[-+!]|~(?!\s*[,)\]])/y);
    if (sign)
      return operation(
        at,
        SPELLED.get(sign) ?? sign,
        scan.nested(at, () => signed(inMatrix, isExponent)),
      );
    let left = suffixed(inMatrix);
    while (!isExponent) {
      const operator = scan.take(/\.?\^/y);
      if (operator) left = operation(at, operator, left, signed(inMatrix, true));
      else if (!(inMatrix && isSpaced()) && scan.take(/\.?'/y)) left = operation(at, "'", left);
      else break;
    }
    return left;
  }

  function expression(lowest = 0, inMatrix = false): Node {
    return scan.nested(scan.next(), () => {
      for (let left = signed(inMatrix); ; ) {
        left.end = scan.end;
        const [at, operator = ""] = [scan.next(), scan.peek(OPERATOR)];
        const level = LEVELS.findIndex((each) => each.includes(operator));
        // [a -b] has two elements, and [a - b] has one.
        if (level < lowest || (inMatrix && isSpaced() && scan.peek(/[-+]\S/y))) return left;
        scan.take(OPERATOR);
        const parts = [left, expression(level + 1, inMatrix)];
        if (operator === ":" && scan.take(/:/y)) parts.push(expression(level + 1, inMatrix));
        left = operation(at, SPELLED.get(operator) ?? operator, ...parts);
      }
    });
  }

  function statements(): Node {
    const at = scan.end;
    const all: Node[] = [];
    while (scan.peek(CLOSER, true) === undefined)
      if (!scan.take(/[;,]/y, true)) all.push(scan.nested(scan.next(true), statement));
    return block(at, all);
  }

  function conditional(at: number): Node {
    const [test, yes] = [expression(), statements()];
    if (scan.take(/elseif\b/y, true))
      return { kind: "if", at, test, yes, no: scan.nested(at, () => conditional(scan.end)) };
    const no = scan.take(/else\b/y, true) ? statements() : block(at);
    scan.need(END, "end", true);
    return { kind: "if", at, test, yes, no };
  }

  function statement(): Node {
    scan.end = scan.next(true);
    const at = scan.end;
    const word = scan.take(/(?:if|for|parfor|while|switch|try|global|persistent|return)\b/y);
    if (word === "if") return conditional(at);
    if (word === "return") return { kind: "return", at, parts: [] };
    if (word === "global" || word === "persistent") {
      const names = scan
        .need(/[\w \t]+/y, "a name")
        .trim()
        .split(/\s+/);
      if (word === "global") return { kind: "global", at, names };
      return block(
        at,
        names.map((name) => assign({ kind: "name", at, name }, opaque(at, "a persistent variable"))),
      );
    }
    if (word) {
      const parts = [statements()];
      while (scan.take(/(?:case|otherwise|catch)\b/y, true)) parts.push(statements());
      scan.need(END, "end", true);
      return opaque(at, word === "switch" || word === "try" ? word : "a loop", parts);
    }
    const command = scan.take(COMMAND);
    if (command) return { kind: "call", at, target: { kind: "library", at, name: command.split(/\s/)[0] }, items: [] };
    const left = expression();
    const sign = scan.take(/[-+*/]?=/y);
    if (!sign) return left.kind === "name" ? operation(at, "command", left) : left;
    const right = expression();
    return { ...assign(left, sign === "=" ? right : operation(at, sign[0], left, right)), end: scan.end };
  }

  function definition(at: number): Node {
    const outputs = scan.take(/(?:\[[\w\s,]*\]|\w+)\s*=/y)?.match(/\w+/g) ?? [];
    const name = scan.need(NAME, "the function's name");
    const inputs = scan.take(/\(/y) ? parameters() : [];
    const body = scan.nested(at, () => contents(true));
    return assign({ kind: "name", at, name }, { kind: "function", at, parameters: inputs, outputs, body });
  }

  /** Functions come first, as each can be called from above its definition. */
  function contents(inFunction: boolean): Node {
    const [functions, rest]: Node[][] = [[], [statements()]];
    while ((!inFunction || functionsEnd) && scan.take(/function\b/y, true)) {
      functions.push(definition(scan.end));
      rest.push(statements());
    }
    if (inFunction && functionsEnd) scan.need(END, "end", true);
    return block(0, [...functions, ...rest]);
  }

  // Either every function of a file closes with `end` or none does, which shows only once it is parsed.
  let functionsEnd = false;
  let body = contents(false);
  if (scan.next(true) < source.text.length) {
    [functionsEnd, scan.end] = [true, 0];
    body = contents(false);
  }
  if (scan.next(true) < source.text.length) scan.expected("a statement", true);
  return { body: block(0, [body]), comments: scan.comments };
}
