import { evaluateConstant } from "../evaluate.ts";
import type { Range } from "../model.ts";
import type { Syntax, Written } from "../syntax.ts";
import { nodesOf } from "../walk.ts";
import { Cursor } from "./cursor.ts";
import { type Context, parseExpression } from "./expression.ts";
import { isSymbol, type Token } from "./lexer.ts";
import { joined, type Report } from "./report.ts";
import { checkDepth } from "./size.ts";

/** The value of an expression that must be a plain number. */
export function constantValue(syntax: Written, what: string, report: Report): number {
  if (syntax.kind === "number") return syntax.value;
  checkDepth(syntax, new Map(), report);
  for (const node of nodesOf(syntax)) {
    if (!["number", "pi", "unary", "binary", "call"].includes(node.kind)) {
      report.abandon("bad-range", node.span, `${what} must be a plain number, without names`);
    }
  }
  const value = evaluateConstant(syntax as Syntax);
  if (!Number.isFinite(value)) {
    const fix = "look for a division by zero, an overflow, or a root or logarithm of a negative number";
    report.abandon("not-finite", syntax.span, `${what} is not a finite number`, fix);
  }
  return value;
}

/** `in [from, to]`, perhaps followed by `log`. */
export function parseRange(tokens: readonly Token[], context: Context): Range {
  const { report } = context;
  const span = joined(tokens[0].span, tokens[tokens.length - 1].span);
  const cursor = new Cursor(tokens.slice(1), tokens[0].span, report);
  const malformed = (): never => {
    if (isSymbol(cursor.peek(), ",", ";")) for (const at of tokens.keys()) cursor.refuseDecimalComma(at);
    return report.abandon(
      "bad-range",
      span,
      "a range is two numbers in square brackets",
      "write in [0, 1], or in [0.01, 10] log",
    );
  };
  const bound = (after: string): number => {
    if (!cursor.accept(after)) malformed();
    return constantValue(parseExpression(cursor, context), "the end of a range", report);
  };
  const from = bound("[");
  const to = bound(",");
  if (!cursor.accept("]")) malformed();
  const log = cursor.peek()?.text === "log";
  if (cursor.peek(log ? 1 : 0)) malformed();
  if (from >= to) {
    report.abandon(
      "bad-range",
      span,
      "a range must rise from its first end to its second",
      from > to ? `write in [${to}, ${from}]` : undefined,
    );
  }
  if (log && from <= 0) {
    report.abandon(
      "bad-range",
      span,
      "a log range must stay above zero",
      "start it at a small positive number, or remove log",
    );
  }
  return { from, to, log };
}
