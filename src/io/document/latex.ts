// A document as LaTeX that every engine compiles, with only the packages that every installation has.

import { forAnyEngine } from "../../analysis/pdflatex.ts";
import { latexText } from "../../model/latex.ts";
import { type Block, type BlockOf, type Cell, type Document, PAGE, sizeOnPage, textOf } from "./blocks.ts";
import { CELL_PADDING, columnWidths } from "./columns.ts";
import { linesOf } from "./maths/breaks.ts";

const PACKAGES: Partial<Record<Block["kind"], string>> = {
  table: "array,longtable",
  figure: "graphicx",
};

/** Rows that fit one page even if each has two lines. */
const LONGEST_UNBROKEN = 22;

/** After a row's end, a bracket or a star would be read as an option. Two hyphens would become a dash. */
const words = (text: string): string => latexText(text).replace(/[[\]*]|-(?=-)/g, "{$&}");

const inline = (cell: Cell): string =>
  textOf(cell)
    .map((part) => (typeof part === "string" ? words(part) : `$${part.tex}$`))
    .join("");

const environment = (name: string, lines: readonly string[], argument = ""): string =>
  [`\\begin{${name}}${argument}`, ...lines.map((line) => `  ${line}`), `\\end{${name}}`].join("\n");

function aligned({ lines }: BlockOf<"equations">): string {
  const rows = linesOf(lines).flatMap(({ left, rest }) =>
    rest.map((line, k) => (k ? `&\\quad ${line}` : `${left} &${line}`)),
  );
  return environment(
    "align*",
    rows.map((row, k) => (k < rows.length - 1 ? `${row} \\\\` : row)),
  );
}

function table(block: BlockOf<"table">): string {
  const { caption, columns, rows } = block;
  const formats = columnWidths(block).map((width, k) => {
    const prose = `>{\\raggedright\\arraybackslash}p{${Math.floor(width - 2 * CELL_PADDING)}mm}`;
    return { names: "l", numbers: "r", prose }[columns[k].holds];
  });
  const row = (cells: readonly Cell[]): string => `${cells.map(inline).join(" & ")} \\\\`;
  const head = `\\hline ${row(columns.map((column) => column.head))} \\hline`;
  const format = `{${formats.join("")}}`;
  if (rows.length <= LONGEST_UNBROKEN) {
    const tabular = environment("tabular", [head, ...rows.map(row), "\\hline"], format);
    return environment("table", [
      "\\centering",
      `\\caption{${inline(caption)}}`,
      "\\smallskip",
      ...tabular.split("\n"),
    ]);
  }
  const heads = [`\\caption{${inline(caption)}} \\\\`, `${head} \\endfirsthead`, `${head} \\endhead`];
  return environment("longtable", [...heads, ...rows.map(row), "\\hline"], format);
}

/**
 * The PDF file of a figure, for a document whose own file is called `stem` and an extension. Spaces, dots and TeX's
 * signs break \includegraphics; other letters go by their codes, so that two names stay two.
 */
export function figureFile(stem: string, { name }: BlockOf<"figure">): string {
  const coded = stem.replace(/\P{ASCII}/gu, (letter) => (letter.codePointAt(0) as number).toString(36));
  return `${coded.replace(/[^\w-]/g, "-")}-${name}.pdf`;
}

function element(block: Block, stem: string): string {
  switch (block.kind) {
    case "heading":
      return `\\${block.level === 1 ? "section" : "subsection"}{${words(block.text)}}`;
    case "paragraph":
      return inline(block.text);
    case "equations":
      return aligned(block);
    case "table":
      return table(block);
    case "figure":
      return environment("figure", [
        "\\centering",
        `\\includegraphics[width=${Math.floor(sizeOnPage(block.drawing)[0])}mm]{${figureFile(stem, block)}}`,
        `\\caption{${inline(block.caption)}}`,
      ]);
  }
}

/** An empty line before a display would add one to the page. */
const body = (blocks: readonly Block[], stem: string): string =>
  blocks.map((block, k) => (k === 0 ? "" : block.kind === "equations" ? "\n" : "\n\n") + element(block, stem)).join("");

function packagesFor(blocks: readonly Block[]): string {
  const names = new Set(["amsmath", ...blocks.flatMap(({ kind }) => PACKAGES[kind]?.split(",") ?? [])]);
  return `\\usepackage{${[...names].join(",")}}`;
}

/** To paste into a paper. A comment names the packages that it needs. */
export const latexFragment = (blocks: readonly Block[], stem = "report"): string =>
  forAnyEngine(`% Needs ${packagesFor(blocks)}.\n${body(blocks, stem)}\n`);

export const writeLatex = ({ title, blocks }: Document, stem: string): string =>
  forAnyEngine(String.raw`\documentclass[11pt]{article}
\usepackage[a4paper,margin=${PAGE.margin}mm]{geometry}
${packagesFor(blocks)}
% Tables and figures stay under their headings. Without the next five lines they float.
\makeatletter
\newenvironment{inplace}[1]{\par\medskip\noindent\minipage{\linewidth}\def\@captype{#1}}{\endminipage\par\medskip}
\makeatother
\renewenvironment{table}{\inplace{table}}{\endinplace}
\renewenvironment{figure}{\inplace{figure}}{\endinplace}
\renewcommand{\arraystretch}{1.15}
\allowdisplaybreaks
\sloppy
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
\begin{center}\LARGE ${words(title)}\end{center}

${body(blocks, stem)}

\end{document}
`);
