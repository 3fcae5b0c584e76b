// Analyses as text for a terminal.
import { Problem } from "../engine/problem.ts";
import type { Regime } from "../engine/status.ts";
import { withCommas } from "../model/limits.ts";
import type { Model } from "../model/model.ts";
import { printSyntax } from "../model/print.ts";
import type { Syntax } from "../model/syntax.ts";
import { SAMPLED_DIGITS } from "../run/spread.ts";
import type { Analysis, Equilibrium, NextGeneration } from "./analyze.ts";
import { sectionsText } from "./formulas/sections.ts";
import { type Complex, signChanges } from "./routh.ts";
import {
  firstInfections,
  groupTables,
  largestShown,
  leadingEigenvalues,
  type ParameterRange,
  parameterRanges,
  partsOfR0,
  totalsOf,
} from "./summary.ts";
import { formulasOf, type Symbolic } from "./symbolic.ts";
import { aligned, short } from "./text.ts";
import type { Threshold } from "./threshold.ts";

/** Characters of a term that has its sums written out. */
const LONGEST_TERM = 90;

const REGIME_MEANINGS: Record<Regime, string> = {
  "disease-free": "a few cases die out, and no endemic state is stable",
  bistable: "a few cases die out, but an endemic state is stable too",
  endemic: "the infection persists at a stable level",
  oscillating: "the infection persists, but no endemic state is stable",
  outbreak: "the infection spreads, and there is no endemic state",
  collapse: "the infection invades, and its host dies out with it",
};

function matrix(title: string, names: readonly string[], rows: readonly (readonly number[])[]): string[] {
  return [
    `  ${title}`,
    ...aligned([["", ...names], ...rows.map((row, k) => [names[k], ...row.map((value) => short(value))])]),
  ];
}

function generation(model: Model, found: NextGeneration, r0: number): string[] {
  const { infected, F, V, shares, groups } = found;
  const parts = partsOfR0(found).map(([name, share]) => [name, short(share), `${((100 * share) / r0).toFixed(1)}%`]);
  const table = shares
    ? [`  Share of R0, by the ${groups ? "group" : "compartment"} that infects`, ...aligned(parts)]
    : [];
  if (infected.length > largestShown(model))
    return [
      "",
      `R0 is the spectral radius of F V^-1, over ${infected.length} infected compartments; --json has both`,
      ...table,
    ];
  const formulas = formulasOf(new Problem(model, new Map(), []));
  const entries = (letter: string, rows: Symbolic, values: NextGeneration["F"]): string[] => {
    const isZero = (syntax?: Syntax): boolean => syntax?.kind === "number" && syntax.value === 0;
    const lines = rows.flatMap((row, i) =>
      row.flatMap((syntax, j) =>
        syntax && !isZero(syntax) ? [`    ${letter}[${infected[i]}, ${infected[j]}] = ${printSyntax(syntax)}`] : [],
      ),
    );
    return [...matrix(letter, infected, values), ...(groups ? [] : lines)];
  };
  return [
    "",
    "Next-generation matrices at the disease-free state; R0 is the spectral radius of F V^-1",
    ...entries("F", formulas.F(), F),
    ...entries("V", formulas.V(), V),
    ...table,
  ];
}

const complex = ({ re, im }: Complex): string =>
  im === 0 ? short(re) : `${short(re)} ${im > 0 ? "+" : "-"} ${short(Math.abs(im))}i`;

/** The terms of a monic polynomial, each written by `term` from its size and power. */
export function polynomialText(
  coefficients: readonly number[],
  term: (size: number | undefined, power: number) => string,
): string {
  const degree = coefficients.length - 1;
  const signed = (c: number, k: number): string =>
    c === 0 ? "" : ` ${c < 0 ? "-" : "+"} ${term(Math.abs(c), degree - k)}`;
  return coefficients.map((c, k) => (k === 0 ? term(undefined, degree) : signed(c, k))).join("");
}

export function routhVerdict(column: readonly number[]): string {
  if (column.includes(0)) return "a zero in the first column, so not every eigenvalue has a negative real part";
  const changes = signChanges(column);
  if (changes === 0) return "no change of sign in the first column, so every eigenvalue has a negative real part";
  return changes === 1
    ? "one change of sign in the first column, so one eigenvalue has a positive real part"
    : `${changes} changes of sign in the first column, so ${changes} eigenvalues have a positive real part`;
}

function equilibrium(model: Model, found: Equilibrium, states: readonly string[]): string[] {
  const { kind, stability, eigenvalues, characteristicPolynomial, routhTable } = found;
  const degree = eigenvalues.length;
  const conserved = states.length - degree;
  const lines = [
    "",
    `${kind === "endemic" ? "Endemic" : "Disease-free"} equilibrium: ${stability ?? "stability unknown"}`,
    ...aligned(
      totalsOf(model, found).map(([name, value]) => [name, Number.isNaN(value) ? "(a counter)" : short(value, 10)]),
    ),
    ...groupTables(model, found).flatMap(({ names, rows }) => [
      "  By group",
      ...aligned([
        ["", ...names],
        ...rows.map(([group, values]) => [group, ...values.map((value) => short(value, 8))]),
      ]),
    ]),
  ];
  if (!stability) return lines;
  const leading = leadingEigenvalues(model, found);
  lines.push(
    ...(states.length > largestShown(model)
      ? ["  Jacobian: too large to show; see --json"]
      : matrix("Jacobian", states, found.jacobian)),
    `  Eigenvalues${conserved ? `, without the zero of ${conserved === 1 ? "a conserved total" : `each of ${conserved} conserved totals`}` : ""}`,
    ...leading.map((value) => `    ${complex(value)}`),
    ...(leading.length < degree ? [`    and ${degree - leading.length} with smaller real parts`] : []),
  );
  if (!routhTable.length || degree === 0 || degree > largestShown(model)) return lines;
  const term = (size: number | undefined, power: number): string =>
    [size === undefined ? "" : short(size), power > 1 ? `x^${power}` : power ? "x" : ""].join(" ").trim();
  return [
    ...lines,
    "  Characteristic polynomial",
    `    ${polynomialText(characteristicPolynomial, term)}`,
    `  Routh table: ${routhVerdict(found.routhFirstColumn)}`,
    ...aligned(routhTable.map((row, k) => [`x^${degree - k}`, ...row.map((value) => short(value))])),
  ];
}

function rangeText({ count, least, greatest }: ParameterRange): string {
  if (least === greatest) return `${count > 1 ? `all ${withCommas(count)} are ` : ""}${short(least, 10)}`;
  return `${withCommas(count)} values from ${short(least, 4)} to ${short(greatest, 4)}`;
}

function periodicVerdict({ r0 }: Analysis, { period, averagedR0 }: NonNullable<Analysis["periodic"]>): string[] {
  if (r0 === null) return ["The periodic R0 has no value"];
  const misleads = averagedR0 !== null && averagedR0 > 1 !== r0 > 1 ? ", which is on the wrong side of 1" : "";
  return [
    `R0 = ${short(r0, 7)}, the periodic reproduction number for a period of ${short(period, 10)}`,
    r0 > 1 ? "A few cases grow from one period to the next" : "A few cases die out over the periods",
    ...(averagedR0 === null
      ? []
      : [`With F and V averaged over the period it would be ${short(averagedR0, 7)}${misleads}`]),
  ];
}

function verdict({ r0, regime, equilibria }: Analysis): string[] {
  const count = (kind: string): number => equilibria.filter((each) => each.kind === kind).length;
  return [
    r0 === null
      ? count("disease-free")
        ? "R0 has no finite value"
        : "R0 is undefined: there is no disease-free state"
      : `R0 = ${short(r0, 10)}`,
    ...(regime ? [`Regime: ${regime} (${REGIME_MEANINGS[regime]})`] : []),
    `Non-negative equilibria found: ${count("disease-free")} disease-free, ${count("endemic")} endemic`,
  ];
}

export function analysisReport(model: Model, analysis: Analysis): string {
  const { r0, periodic, newInfections, nextGeneration, equilibria, states } = analysis;
  const shown = firstInfections(analysis).map((k) => newInfections[k]);
  const lines = [
    ...(model.title ? [model.title, ""] : []),
    ...(periodic ? periodicVerdict(analysis, periodic) : verdict(analysis)),
    "",
    "Parameters",
    ...aligned(parameterRanges(analysis).map((range) => [range.name, rangeText(range)])),
    "",
    "Terms taken as new infections",
    ...shown.map(
      ({ into, term }) =>
        `    into ${into}: ${model.arrays.length && term.length > LONGEST_TERM ? `${term.slice(0, LONGEST_TERM)}...` : term}`,
    ),
    ...(shown.length < newInfections.length
      ? [`    and ${withCommas(newInfections.length - shown.length)} more like these`]
      : []),
    ...(nextGeneration ? generation(model, nextGeneration, r0 as number) : []),
    "",
    "Formulas, each checked at random values; they can be pasted into the model's file",
    ...sectionsText(analysis.sections),
    ...equilibria.flatMap((each) => equilibrium(model, each, states)),
  ];
  return `${lines.join("\n")}\n`;
}

export function thresholdReport({ parameter, level = 1, crossings, formulas, r0Range }: Threshold): string {
  if (!r0Range) return `R0 is undefined for every value of ${parameter} in this range\n`;
  if (!crossings.length)
    return `R0 does not cross ${level} in this range of ${parameter}: it stays between ${short(r0Range[0])} and ${short(r0Range[1])}\n`;
  const lines = crossings.map(({ value, r0, interval, confident }, k) => {
    const formula = formulas?.[k];
    const named = formula ? [...Object.entries(formula.where), [parameter, formula.value]] : [];
    const derived = named.map(([name, text]) => `  ${name} = ${text}\n`).join("");
    if (!interval) return `R0 ${r0} through ${level} at ${parameter} = ${short(value, 10)}\n${derived}`;
    const [low, high] = interval.map((end, side) =>
      end === null ? `${side ? "above" : "below"} the range` : short(end, SAMPLED_DIGITS),
    );
    const sure =
      typeof confident === "number"
        ? `${r0 === "falls" ? "from" : "up to"} ${parameter} = ${short(confident, SAMPLED_DIGITS)}`
        : "nowhere next to that";
    return `R0 ${r0} through ${level} at ${parameter} = ${short(value, SAMPLED_DIGITS)} (median; 95% interval ${low} to ${high})\nR0 is below ${level} in 95% of the samples ${sure}\n`;
  });
  return lines.join("");
}
