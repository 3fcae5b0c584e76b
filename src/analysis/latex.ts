// An analysis as LaTeX to paste into a paper. It needs amsmath alone.

import { Problem } from "../engine/problem.ts";
import { latexName, latexNumber, latexSides, latexSyntax, latexText } from "../model/latex.ts";
import type { Model } from "../model/model.ts";
import type { Syntax } from "../model/syntax.ts";
import type { Analysis, Equilibrium, NextGeneration } from "./analyze.ts";
import { forAnyEngine } from "./pdflatex.ts";
import { polynomialText, routhVerdict } from "./report.ts";
import type { Complex } from "./routh.ts";
import { type Formulas, formulasOf } from "./symbolic.ts";

/** The most columns that amsmath gives a matrix. */
const WIDEST = 10;

const number = (value: number): string => latexNumber(value, 6);
const formula = (syntax: Syntax | undefined): string => (syntax ? latexSyntax(syntax) : "\\cdots");
const block = (name: string, lines: readonly string[], argument = ""): string =>
  `\\begin{${name}}${argument}\n${lines.join(" \\\\\n").replace(/^/gm, "  ")}\n\\end{${name}}`;
const display = (body: string): string => `\\[\n${body}\n\\]`;
const matrix = (rows: readonly (readonly string[])[], style = "pmatrix"): string =>
  block(
    style,
    rows.map((row) => row.join(" & ")),
  );
/** Four digits, so that a matrix fits the width of a page. */
const numbers = (rows: readonly (readonly number[])[]): string[][] =>
  rows.map((row) => row.map((value) => latexNumber(value, 4)));
const inOrder = (names: readonly string[]): string => `$(${names.map((name) => latexName(name)).join(", ")})$`;

const equations = ({ written }: Model): string =>
  block(
    "align",
    written.map((each) => latexSides(each).join(" &= ")),
  );

function parameterTable(model: Model, values: Analysis["parameters"]): string {
  const given = new Map(Object.entries(values));
  const rows = model.parameters.map(
    ({ name, description = "" }) =>
      `    $${latexName(name)}$ & ${latexText(description)} & $${latexNumber(given.get(name) as number, 10)}$ \\\\`,
  );
  return [
    "\\begin{table}[htbp]",
    "  \\centering",
    "  \\caption{Parameters of the model.}",
    "  \\begin{tabular}{lp{0.55\\linewidth}r}",
    "    \\hline",
    "    Symbol & Description & Value \\\\",
    "    \\hline",
    ...rows,
    "    \\hline",
    "  \\end{tabular}",
    "\\end{table}",
  ].join("\n");
}

function generation({ infected, F, V, shares }: NextGeneration, formulas: Formulas, r0: number): string[] {
  const both = (letter: string, symbolic: Formulas["F"], values: NextGeneration["F"]): string =>
    block("align*", [
      `${letter} &= ${matrix(symbolic.map((row) => row.map(formula)))}`,
      `&= ${matrix(numbers(values))}`,
    ]);
  const parts = Object.entries(shares ?? {}).filter(([, share]) => share !== 0);
  return [
    ...(infected.length > WIDEST
      ? []
      : [
          `At the disease-free equilibrium, with the infected compartments in the order ${inOrder(infected)},`,
          both("F", formulas.F, F),
          both("V", formulas.V, V),
        ]),
    `The basic reproduction number, the spectral radius of $F V^{-1}$, is $\\mathcal{R}_0 = ${number(r0)}$.`,
    ...(parts.length > 1
      ? [`It is the sum of ${parts.map(([name, share]) => `$${number(share)}$ from $${latexName(name)}$`).join(", ")}.`]
      : []),
  ];
}

/** Three to a line, with a complex pair as one. */
function eigenvalueList(eigenvalues: readonly Complex[]): string {
  const all = eigenvalues.flatMap(({ re, im }) => (im < 0 ? [] : [number(re) + (im ? ` \\pm ${number(im)}\\,i` : "")]));
  const marked = all.map((each, k) => each + (k < all.length - 1 ? "," : "."));
  return block(
    "gather*",
    marked.flatMap((_, k) => (k % 3 ? [] : [marked.slice(k, k + 3).join(" \\quad ")])),
  );
}

function equilibrium(found: Equilibrium, states: readonly string[]): string {
  const { kind, stability, eigenvalues, routhTable } = found;
  const verdict = { stable: "locally asymptotically stable", unstable: "unstable", neutral: "neutral to first order" };
  const levels = Object.entries(found.state).flatMap(([name, value]) =>
    value === null ? [] : [`$${latexName(name)}^* = ${number(value)}$`],
  );
  const lines = [
    `The ${kind} equilibrium ${levels.join(", ")} is ${stability ? verdict[stability] : "of unknown stability"}.`,
  ];
  if (!stability) return lines[0];
  if (states.length <= WIDEST)
    lines.push(
      `Its Jacobian, in the order ${inOrder(states)}, is`,
      display(`J = \\left(${matrix(numbers(found.jacobian), "smallmatrix")}\\right).`),
    );
  const apart = eigenvalues.length < states.length ? ", apart from a zero for each conserved total," : "";
  if (eigenvalues.length) lines.push(`The eigenvalues${apart} are`, eigenvalueList(eigenvalues));
  if (!routhTable.length || !eigenvalues.length || eigenvalues.length > WIDEST) return lines.join("\n");
  const term = (size: number | undefined, power: number): string =>
    [size === undefined ? "" : number(size), power > 1 ? `x^{${power}}` : power ? "x" : ""].filter(Boolean).join("\\,");
  const rows = routhTable.map((row, k) => [`x^{${eigenvalues.length - k}}`, ...row.map(number)].join(" & "));
  return [
    ...lines,
    `They are the roots of $${polynomialText(found.characteristicPolynomial, term)}$, whose Routh table`,
    display(block("array", rows, `{c|${"r".repeat(routhTable[0].length)}}`)),
    `has ${routhVerdict(found.routhFirstColumn)}.`,
  ].join("\n");
}

export function analysisLatex(model: Model, analysis: Analysis): string {
  const { r0, nextGeneration, newInfections, equilibria, states, warnings } = analysis;
  const formulas = formulasOf(new Problem(model, new Map(), []));
  const terms = newInfections.map(({ into }, k) => `$${formula(formulas.newInfections[k])}$ into $${latexName(into)}$`);
  const reproduction = nextGeneration
    ? generation(nextGeneration, formulas, r0 as number)
    : ["The basic reproduction number is undefined."];
  const text = `${[
    [
      "% Needs \\usepackage{amsmath}.",
      ...warnings.map(({ message }) => `% Warning: ${message.replace(/\s+/g, " ")}`),
    ].join("\n"),
    equations(model),
    ...(model.parameters.length ? [parameterTable(model, analysis.parameters)] : []),
    [`The new infections are ${terms.join(", ")}.`, ...reproduction].join("\n"),
    ...equilibria.map((each) => equilibrium(each, states)),
  ].join("\n\n")}\n`;
  return forAnyEngine(text);
}
