import type { Model } from "../../model/model.ts";
import { printSyntax } from "../../model/print.ts";
import type { Analysis } from "../analyze.ts";
import { short } from "../text.ts";
import type { FormulaSection } from "./section.ts";

export const formulaSections = (_: Model, { sections }: Analysis): readonly FormulaSection[] => sections;

/** As lines of a model file. What defines no name is a comment. */
export const sectionsText = (sections: readonly FormulaSection[]): string[] =>
  sections.flatMap(({ title, note, lines }) => [
    `  # ${title}${note ? `. ${note}` : ""}`,
    ...lines.map(({ left, right, value }) => {
      const line = `${printSyntax(left)} = ${printSyntax(right)}`;
      return left.kind === "parameter" ? `  ${line}${value === undefined ? "" : `  # ${short(value)}`}` : `  # ${line}`;
    }),
  ]);
