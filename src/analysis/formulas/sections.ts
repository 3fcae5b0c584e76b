import { printSyntax } from "../../model/print.ts";
import type { Written } from "../../model/syntax.ts";
import { short } from "../text.ts";
import type { FormulaSection } from "./section.ts";

/** -a/b for -(a/b), which only typesetting needs. */
function signFirst(syntax: Written): Written {
  if (syntax.kind === "binary" && syntax.operator !== "^") return { ...syntax, left: signFirst(syntax.left) };
  if (syntax.kind !== "unary" || syntax.operator !== "-") return syntax;
  const { operand } = syntax;
  const isProduct = operand.kind === "binary" && (operand.operator === "*" || operand.operator === "/");
  return isProduct ? { ...operand, left: signFirst({ ...syntax, operand: operand.left }) } : syntax;
}

export const formulaText = (syntax: Written): string => printSyntax(signFirst(syntax));

/** As lines of a model file. What defines no name is a comment. */
export const sectionsText = (sections: readonly FormulaSection[]): string[] =>
  sections.flatMap(({ title, note, lines }) => [
    `  # ${title}${note ? `. ${note}` : ""}`,
    ...lines.map(({ left, right, value }) => {
      const line = `${printSyntax(left)} = ${formulaText(right)}`;
      return left.kind === "parameter" ? `  ${line}${value === undefined ? "" : `  # ${short(value)}`}` : `  # ${line}`;
    }),
  ]);
