import { elementName } from "../../model/elements.ts";
import { LEVEL, levelOf, operandLevels } from "../../model/precedence.ts";
import { printSyntax } from "../../model/print.ts";
import type { BinaryOperator, Written } from "../../model/syntax.ts";
import { keyOf } from "../../model/walk.ts";
import { numberLabel } from "./numbers.ts";
import { joined, type Label, label } from "./runs.ts";
import { symbol } from "./symbols.ts";

const SIGNS: Partial<Record<BinaryOperator, string>> = { "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠" };
/** Enough for any constant that is typed by hand. */
const DIGITS = 10;
const SPACE: Label = [{ text: "\u00a0" }];

const bracketed = (runs: Label): Label => label("(", runs, ")");
const operand = (syntax: Written, level: number): Label =>
  levelOf(syntax) < level ? bracketed(formulaLabel(syntax)) : formulaLabel(syntax);
const isQuotient = (syntax: Written): boolean => syntax.kind === "binary" && syntax.operator === "/";
const isOpen = (syntax: Written): boolean =>
  syntax.kind === "sum" || (syntax.kind === "binary" && syntax.operator === "*" && isOpen(syntax.right));

function product(left: Written, right: Written): Label {
  // Side by side, a/b c would read as a/(bc), and a sum sign would reach over the next factor.
  const first = isQuotient(left) || isOpen(left) ? bracketed(formulaLabel(left)) : operand(left, LEVEL.product);
  const second = operand(right, right.kind === "unary" ? LEVEL.atom : LEVEL.product);
  if (/^[\d−]/.test(second[0].text)) return label(first, "·", second);
  const hasWord = [first.findLast(({ script }) => !script), second[0]].some((run) =>
    /\p{L}{2}$/u.test(run?.text ?? ""),
  );
  return label(first, hasWord ? SPACE : "", second);
}

/** An expression on one line, as a paper prints it. */
export function formulaLabel(syntax: Written): Label {
  switch (syntax.kind) {
    case "number":
      return Number.isFinite(syntax.value) ? numberLabel(syntax.value, DIGITS) : label(printSyntax(syntax));
    case "pi":
      return symbol("pi");
    case "time":
      return symbol("t");
    case "unary":
      return label(syntax.operator === "-" ? "−" : "not ", operand(syntax.operand, LEVEL.product));
    case "binary": {
      const { operator, left, right } = syntax;
      if (operator === "*") return product(left, right);
      const [first, second] = operandLevels(operator).map((level, k) => operand(k ? right : left, level));
      if (operator === "/") return label(isOpen(left) ? bracketed(first) : first, "/", second);
      if (operator !== "^") return label(first, ` ${SIGNS[operator] ?? operator} `, second);
      const exponent = formulaLabel(right);
      // Scripts have one level only.
      if (exponent.some(({ script }) => script)) return label(first, "^", bracketed(exponent));
      return label(
        first.at(-1)?.script === "sup" ? bracketed(first) : first,
        exponent.map((run) => ({ ...run, script: "sup" })),
      );
    }
    case "call": {
      const args = joined(syntax.args.map(formulaLabel), ", ");
      if (syntax.name === "new") return operand(syntax.args[0], LEVEL.product);
      return label(syntax.name === "log" ? "ln" : syntax.name, bracketed(args));
    }
    case "element":
      return label(
        symbol(elementName(syntax.array, syntax.subscripts.map(printSyntax)).replaceAll(" ", "")),
        syntax.suffix,
      );
    case "index":
    case "member":
      return symbol(syntax.word);
    case "sum":
      return label("Σ", [{ text: syntax.index, script: "sub" }], SPACE, operand(syntax.body, LEVEL.product));
    case "list":
    case "read":
      return label("(data)");
    default:
      return symbol(keyOf(syntax));
  }
}
