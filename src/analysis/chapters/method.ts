// The chapters that close a report: what to beware of, and how it was computed.

import { GENERATOR } from "../../figure/embedded.ts";
import { type Block, heading, paragraph, type Text } from "../../io/document/blocks.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Analysis } from "../analyze.ts";
import { R0 } from "./reproduction.ts";

export const warningsChapter = (warnings: readonly Diagnostic[]): Block[] =>
  warnings.length
    ? [
        heading("Warnings"),
        ...warnings.map(({ message, span }) =>
          paragraph(`Warning${span ? ` for line ${span.line}` : ""}: ${message}.`),
        ),
      ]
    : [];

function analysisMethod({ r0, periodic, equilibria, sections }: Analysis): Text {
  if (periodic)
    return r0 === null
      ? []
      : [
          " ",
          R0,
          " is the reproduction number in a periodic environment (Bacaër and Guernaoui 2006; Wang and Zhao 2008).",
        ];
  const number = [
    " ",
    R0,
    " is the spectral radius of the next-generation matrix at the disease-free state (van den Driessche and Watmough 2002).",
  ];
  const roots =
    " Equilibria were found as roots of the equations, and their local stability was judged by the eigenvalues of the Jacobian.";
  const checked =
    " The formulas were derived symbolically, and checked numerically at random values of the parameters.";
  return [
    ...(r0 === null ? [] : number),
    ...(sections.some(({ lines }) => lines.length) ? [checked] : []),
    ...(equilibria.length ? [roots] : []),
  ];
}

/** One paragraph, which speaks only of what the report has. `further` has a sentence for each other method. */
export const methodChapter = (analysis: Analysis | undefined, further: readonly string[]): Block[] => [
  heading("Method"),
  paragraph(
    `The model was analysed with ${GENERATOR}.`,
    ...(analysis ? analysisMethod(analysis) : []),
    ...further.map((sentence) => ` ${sentence}`),
  ),
];
