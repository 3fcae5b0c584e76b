// The chapters on R0 and on formulas.

import { Problem } from "../../engine/problem.ts";
import {
  type Block,
  type Equation,
  equation,
  equations,
  heading,
  listed,
  type Maths,
  maths,
  numeral,
  paragraph,
  symbol,
  type Text,
  tex,
} from "../../io/document/blocks.ts";
import { fitsLine } from "../../io/document/maths/breaks.ts";
import { arrayOf } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import type { Analysis, NextGeneration, Numbers } from "../analyze.ts";
import type { FormulaSection } from "../formulas/section.ts";
import { partsOfR0 } from "../summary.ts";
import { formulasOf, type Symbolic } from "../symbolic.ts";

/** As the formulas write it. */
export const R0: Maths = symbol("R0");

/** The most columns that amsmath gives a matrix. */
const WIDEST = 10;
/** Terms of infection that a sentence can hold. */
const MOST_TERMS = 8;

const valueOfR0 = (r0: number): Maths => tex(`${R0.tex} = ${numeral(r0).tex}`);

function matrix(letter: string, rows: Symbolic): Equation | undefined {
  if (rows.some((row) => row.includes(undefined))) return undefined;
  const body = rows.map((row) => row.map((entry) => entry && maths(entry).tex).join(" & ")).join(" \\\\ ");
  const right = tex(`\\begin{pmatrix} ${body} \\end{pmatrix}`);
  return fitsLine(right) ? { left: tex(letter), right } : undefined;
}

/** The terms that were taken as new infections, and F and V, as far as they fit a page. */
function generation(model: Model, { newInfections, nextGeneration }: Numbers): Block[] {
  const entered = [...new Set(newInfections.map(({ into }) => arrayOf(into)))];
  const briefly = paragraph("New infections enter ", ...listed(entered.map((name) => [symbol(name)])), ".");
  if (model.arrays.length || newInfections.length > MOST_TERMS) return [briefly];
  const formulas = formulasOf(new Problem(model, new Map(), []));
  const terms = newInfections.flatMap(({ into }, k): Text[] => {
    const term = formulas.infection(k);
    return term && fitsLine(maths(term)) ? [[maths(term), " into ", symbol(into)]] : [];
  });
  const infections =
    terms.length < newInfections.length ? briefly : paragraph("The new infections are ", ...listed(terms), ".");
  if (!nextGeneration || nextGeneration.infected.length > WIDEST) return [infections];
  const [F, V] = [matrix("F", formulas.F()), matrix("V", formulas.V())];
  if (!F || !V) return [infections];
  const order = listed(nextGeneration.infected.map((name) => [symbol(name)]));
  return [
    infections,
    paragraph("With the infected compartments in the order ", ...order, ", at the disease-free state,"),
    ...equations([F, V]),
  ];
}

function shares(found: NextGeneration): Text {
  const parts = partsOfR0(found).filter(([, share]) => share !== 0);
  const each = parts.map(([name, share]) => [numeral(share), " from ", found.groups ? name : symbol(name)]);
  return parts.length > 1 ? [found.groups ? " By group, it" : " It", " is the sum of ", ...listed(each), "."] : [];
}

function verdict({ r0, periodic, nextGeneration }: Numbers): Text {
  if (r0 === null) return ["The basic reproduction number has no value; the warnings say why."];
  if (!periodic)
    return [
      "The basic reproduction number, the spectral radius of ",
      tex("F V^{-1}"),
      ", is ",
      valueOfR0(r0),
      ".",
      ...(nextGeneration ? shares(nextGeneration) : []),
    ];
  const { period, averagedR0 } = periodic;
  const averaged =
    averagedR0 === null
      ? []
      : [" Averaging over the period would give ", numeral(averagedR0), ", which is no threshold."];
  return [
    "The periodic reproduction number, for the period ",
    numeral(period),
    ", is ",
    valueOfR0(r0),
    ".",
    ...averaged,
  ];
}

export const reproductionChapter = (model: Model, analysis: Numbers): Block[] => [
  heading("Reproduction number"),
  ...generation(model, analysis),
  paragraph(...verdict(analysis)),
];

export const sectionBlocks = ({ title, note, lines }: FormulaSection): Block[] => [
  heading(title, 2),
  ...(note ? [paragraph(note)] : []),
  ...equations(lines.map(equation)),
];

export function formulasChapter({ sections }: Analysis): Block[] {
  // Reasons alone need no headings.
  const blocks = sections.some(({ lines }) => lines.length)
    ? sections.flatMap(sectionBlocks)
    : [paragraph([...new Set(sections.map(({ note }) => note))].join(" "))];
  return [heading("Formulas"), ...blocks];
}
