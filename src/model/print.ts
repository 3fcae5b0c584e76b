import { LEVEL, levelOf, OPERATOR_LEVEL, operandLevels } from "./precedence.ts";
import type { Written } from "./syntax.ts";
import { keyOf } from "./walk.ts";

/** An expression in the model language, with only the parentheses that it needs to be read back the same. */
export function printSyntax(syntax: Written): string {
  switch (syntax.kind) {
    case "number":
      return printNumber(syntax.value);
    case "pi":
      return "pi";
    case "time":
      return "t";
    case "unary":
      return syntax.operator === "-"
        ? `-${operand(syntax.operand, LEVEL.sign)}`
        : `not ${operand(syntax.operand, LEVEL.not)}`;
    case "binary": {
      const { operator } = syntax;
      const [left, right] = operandLevels(operator);
      const sign = OPERATOR_LEVEL[operator] < LEVEL.product ? ` ${operator} ` : operator;
      return operand(syntax.left, left) + sign + operand(syntax.right, right);
    }
    case "call":
      return `${syntax.name}(${syntax.args.map(printSyntax).join(", ")})`;
    case "element":
      return `${syntax.array}[${syntax.subscripts.map(printSyntax).join(",").replaceAll(" ", "")}]${syntax.suffix}`;
    case "index":
    case "member":
      return syntax.word;
    case "sum":
      return `sum(${syntax.index}, ${printSyntax(syntax.body)})`;
    case "list":
      return `[${syntax.items.map(printSyntax).join(", ")}]`;
    case "read":
      return `read(${syntax.texts.map((text) => `"${text}"`).join(", ")})`;
    default:
      return keyOf(syntax);
  }
}

function operand(syntax: Written, level: number): string {
  return levelOf(syntax) < level ? `(${printSyntax(syntax)})` : printSyntax(syntax);
}

/** The language has no names for what is not finite, which a derived expression can hold. */
function printNumber(value: number): string {
  if (Number.isFinite(value)) return String(value).replace("e+", "e");
  return `(${Math.sign(value) || 0}/0)`;
}
