// An analysis as LaTeX to paste into a paper. It needs amsmath alone.

import { Problem } from "../engine/problem.ts";
import { type Block, paragraph } from "../io/document/blocks.ts";
import { latexFragment } from "../io/document/latex.ts";
import { arrayOf, descriptionOf } from "../model/elements.ts";
import { latexName, latexNumber, latexSides, latexSyntax, latexText } from "../model/latex.ts";
import type { Model } from "../model/model.ts";
import type { Syntax } from "../model/syntax.ts";
import type { Analysis, Equilibrium, NextGeneration } from "./analyze.ts";
import { formulasChapter } from "./chapters/reproduction.ts";
import { forAnyEngine } from "./pdflatex.ts";
import { polynomialText, routhVerdict } from "./report.ts";
import type { Complex } from "./routh.ts";
import { leadingEigenvalues, parameterRanges, partsOfR0, totalsOf } from "./summary.ts";
import { type Formulas, formulasOf, type Symbolic } from "./symbolic.ts";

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

function events(model: Model): string[] {
  return [...new Set(model.events.map(({ written }) => written))].map(({ kind, trigger, assignments }) => {
    const [first, start] = trigger.map(latexSyntax);
    const when = {
      at: `At $t = ${trigger.map(latexSyntax).join(", ")}$`,
      every: `At intervals of $${first}$ from $t = ${start ?? first}$`,
      when: `Each time that $${first}$ becomes true`,
    };
    const jumps = assignments.map((sides) => sides.map(latexSyntax).join(" &\\leftarrow "));
    return `${when[kind]},\n${block("align*", jumps)}`;
  });
}

const periodicNumber = (r0: number, { period, averagedR0 }: NonNullable<Analysis["periodic"]>): string[] => [
  `The periodic reproduction number, for the period $${number(period)}$, is $\\mathcal{R}_0 = ${number(r0)}$.`,
  ...(averagedR0 === null ? [] : [`Averaging $F$ and $V$ over the period would give $${number(averagedR0)}$.`]),
];

function parameterTable(model: Model, analysis: Analysis): string {
  const rows = parameterRanges(analysis).map(({ name, least, greatest }) => {
    const value =
      least === greatest
        ? `$${latexNumber(least, 10)}$`
        : `$${latexNumber(least, 4)}$ to $${latexNumber(greatest, 4)}$`;
    return `    $${latexName(name)}$ & ${latexText(descriptionOf(model, name) ?? "")} & ${value} \\\\`;
  });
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

function generation(found: NextGeneration, formulas: Formulas, r0: number): string[] {
  const { infected, F, V, groups } = found;
  const both = (letter: string, symbolic: () => Symbolic, values: NextGeneration["F"]): string =>
    block("align*", [
      ...(groups ? [] : [`${letter} &= ${matrix(symbolic().map((row) => row.map(formula)))}`]),
      `${groups ? `${letter} ` : ""}&= ${matrix(numbers(values))}`,
    ]);
  const parts = partsOfR0(found).filter(([, share]) => share !== 0);
  const source = (name: string): string =>
    groups ? `${/ others$/.test(name) ? "" : "group "}${latexText(name)}` : `$${latexName(name)}$`;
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
      ? [`It is the sum of ${parts.map(([name, share]) => `$${number(share)}$ from ${source(name)}`).join(", ")}.`]
      : []),
  ];
}

/** The paper has its own headings. */
const asRunningText = (each: Block): Block => (each.kind === "heading" ? paragraph(`${each.text}.`) : each);

/** Three to a line, with a complex pair as one. */
function eigenvalueList(eigenvalues: readonly Complex[]): string {
  const all = eigenvalues.flatMap(({ re, im }) => (im < 0 ? [] : [number(re) + (im ? ` \\pm ${number(im)}\\,i` : "")]));
  const marked = all.map((each, k) => each + (k < all.length - 1 ? "," : "."));
  return block(
    "gather*",
    marked.flatMap((_, k) => (k % 3 ? [] : [marked.slice(k, k + 3).join(" \\quad ")])),
  );
}

function equilibrium(model: Model, found: Equilibrium, states: readonly string[]): string {
  const { kind, stability, eigenvalues, routhTable } = found;
  const verdict = { stable: "locally asymptotically stable", unstable: "unstable", neutral: "neutral to first order" };
  const levels = totalsOf(model, found).flatMap(([name, value]) => {
    const sum = model.arrays.some((array) => array.name === name) ? "\\sum " : "";
    return Number.isNaN(value) ? [] : [`$${sum}${latexName(name)}^* = ${number(value)}$`];
  });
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
  const leading = leadingEigenvalues(model, found);
  const which = leading.length < eigenvalues.length ? " with the largest real parts" : "";
  if (eigenvalues.length) lines.push(`The eigenvalues${which}${apart} are`, eigenvalueList(leading));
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
  const { r0, periodic, nextGeneration, newInfections, equilibria, states, warnings } = analysis;
  const formulas = formulasOf(new Problem(model, new Map(), []));
  // An element's terms, written out, are wider than a page.
  const infections = model.arrays.length
    ? `enter ${[...new Set(newInfections.map(({ into }) => `$${latexName(arrayOf(into))}$`))].join(", ")}`
    : `are ${newInfections.map(({ into }, k) => `$${formula(formulas.infection(k))}$ into $${latexName(into)}$`).join(", ")}`;
  const reproduction = nextGeneration
    ? generation(nextGeneration, formulas, r0 as number)
    : periodic && r0 !== null
      ? periodicNumber(r0, periodic)
      : ["The basic reproduction number is undefined."];
  const text = `${[
    [
      "% Needs \\usepackage{amsmath}.",
      ...warnings.map(({ message }) => `% Warning: ${message.replace(/\s+/g, " ")}`),
    ].join("\n"),
    equations(model),
    ...events(model),
    ...(model.parameters.length ? [parameterTable(model, analysis)] : []),
    [`The new infections ${infections}.`, ...reproduction].join("\n"),
    latexFragment(formulasChapter(analysis).map(asRunningText)).trimEnd(),
    ...equilibria.map((each) => equilibrium(model, each, states)),
  ].join("\n\n")}\n`;
  return forAnyEngine(text);
}
