import {
  type Block,
  type Column,
  equations,
  heading,
  listed,
  type Maths,
  numeral,
  paragraph,
  symbol,
  type Text,
  tex,
} from "../../io/document/blocks.ts";
import type { Model } from "../../model/model.ts";
import type { Equilibrium, Numbers } from "../analyze.ts";
import { polynomialText, routhVerdict } from "../report.ts";
import type { Complex } from "../routh.ts";
import { leadingEigenvalues, totalsOf } from "../summary.ts";
import { leftOut, MOST_ROWS } from "./model.ts";

/** Columns of numbers that fit a page beside a column of names. */
const MOST_COLUMNS = 5;
/** Four digits, so that so many columns do fit. */
const ROUTH_DIGITS = 4;
/** A paragraph's worth. */
const MOST_EIGENVALUES = 24;

const VERDICTS = { stable: "locally asymptotically stable", unstable: "unstable", neutral: "neutral to first order" };

/** Those of one kind are numbered, where there are several. */
function nameOf(found: Equilibrium, all: readonly Equilibrium[]): string {
  const alike = all.filter(({ kind }) => kind === found.kind);
  return `${found.kind === "endemic" ? "Endemic" : "Disease-free"}${alike.length > 1 ? ` ${alike.indexOf(found) + 1}` : ""}`;
}

export function levels(model: Model, shown: readonly Equilibrium[]): Block {
  const totals = shown.map((found) => totalsOf(model, found));
  // A counter has no level.
  const rows = totals[0].flatMap(([name, level], k) =>
    Number.isNaN(level) ? [] : [[symbol(name), ...totals.map((each) => each[k][1])]],
  );
  if (rows.length > MOST_ROWS) return leftOut("the states are too many to list");
  return {
    kind: "table",
    caption: [
      `The non-negative equilibria that were found.${model.arrays.length ? " An array has the sum of its elements." : ""}`,
    ],
    columns: [
      { head: "State", holds: "names" },
      ...shown.map((found): Column => ({ head: nameOf(found, shown), holds: "numbers" })),
    ],
    rows,
  };
}

const pair = ({ re, im }: Complex): Maths => tex(numeral(re).tex + (im ? ` \\pm ${numeral(im).tex}\\,i` : ""));

function spectrum(model: Model, found: Equilibrium, states: readonly string[]): Text {
  const { eigenvalues } = found;
  const leading = leadingEigenvalues(model, found).slice(0, MOST_EIGENVALUES);
  if (!leading.length) return [];
  const which = leading.length < eigenvalues.length ? " with the largest real parts" : "";
  const apart = eigenvalues.length < states.length ? ", apart from a zero for each conserved total," : "";
  const values = leading.filter(({ im }) => im >= 0).map((value) => [pair(value)]);
  return [` The eigenvalues of its Jacobian${which}${apart} are `, ...listed(values), "."];
}

const power = (degree: number): string => (degree > 1 ? `x^{${degree}}` : degree ? "x" : "");

function routh({ eigenvalues, characteristicPolynomial, routhTable, routhFirstColumn, kind }: Equilibrium): Block[] {
  const degree = eigenvalues.length;
  if (!degree || !routhTable.length) return [];
  if (routhTable[0].length > MOST_COLUMNS) return [leftOut(`the Routh table of degree ${degree} is too wide`)];
  const term = (size: number | undefined, exponent: number): string =>
    [size === undefined ? "" : numeral(size).tex, power(exponent)].filter(Boolean).join("\\,");
  return [
    paragraph("They are the roots of the characteristic polynomial"),
    ...equations([{ left: tex("p(x)"), right: tex(polynomialText(characteristicPolynomial, term)) }]),
    paragraph(`Its Routh table has ${routhVerdict(routhFirstColumn)}.`),
    {
      kind: "table",
      caption: [`Routh table of the ${kind} equilibrium.`],
      columns: [
        { head: "Row", holds: "names" },
        ...routhTable[0].map((_, k): Column => ({ head: `Column ${k + 1}`, holds: "numbers" })),
      ],
      rows: routhTable.map((row, k) => [
        tex(`x^{${degree - k}}`),
        ...routhTable[0].map((_, column) => numeral(row[column] ?? 0, ROUTH_DIGITS)),
      ]),
    },
  ];
}

export function equilibriaChapter(model: Model, { equilibria, periodic, states }: Numbers): Block[] {
  const title = heading("Equilibria and stability");
  if (periodic) return [title, leftOut("a model with a period has no equilibria")];
  if (!equilibria.length) return [title, paragraph("No non-negative equilibrium was found.")];
  const shown = equilibria.slice(0, MOST_COLUMNS);
  const more = equilibria.length - shown.length;
  return [
    title,
    levels(model, shown),
    ...(more ? [leftOut(`${more} more, which episweep analyze lists`)] : []),
    ...shown.flatMap((found) => [
      heading(nameOf(found, shown).replace(/^\S+/, "$& equilibrium"), 2),
      paragraph(
        `This equilibrium is ${found.stability ? VERDICTS[found.stability] : "of unknown stability"}.`,
        ...spectrum(model, found, states),
      ),
      ...routh(found),
    ]),
  ];
}
