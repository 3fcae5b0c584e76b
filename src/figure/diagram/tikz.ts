import { forAnyEngine } from "../../analysis/pdflatex.ts";
import { latexText } from "../../model/latex.ts";
import type { Drawing } from "../figure.ts";
import type { PathMark, Scene, TextMark } from "../scene/marks.ts";
import { rounded } from "../scene/shapes.ts";
import type { Run } from "../text/runs.ts";

const ANCHORS = { start: "base west", middle: "base", end: "base east" };

function colorOf(hex: string): string {
  const [red, green, blue] = [1, 3, 5].map((k) => Number.parseInt(hex.slice(k, k + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

/** A diagram's paths have straight pieces only. */
function pathOf({ d, fill, stroke, width, dash }: PathMark): string {
  const style = [
    fill && `fill=${colorOf(fill)}`,
    stroke && `draw=${colorOf(stroke)}, line width=${width}bp`,
    dash && `dash pattern=on ${dash[0]}bp off ${dash[1]}bp`,
  ];
  const points = [...d.matchAll(/[ML]([^MLZ]+)/g)].map(([, point]) => `(${point})`);
  return `\\path[${style.filter(Boolean).join(", ")}] ${[...points, ...(d.endsWith("Z") ? ["cycle"] : [])].join(" -- ")};`;
}

function runOf({ text, face, script }: Run): string {
  const plain = text.split("\u00a0").map(latexText).join("~");
  const faced = face ? `\\text${face === "bold" ? "bf" : "it"}{${plain}}` : plain;
  return script ? `\\text${script === "sub" ? "sub" : "super"}script{${faced}}` : faced;
}

const nodeOf = ({ label, at, anchor }: TextMark): string =>
  `\\node[anchor=${ANCHORS[anchor]}] at (${at.map(rounded)}) {${label.map(runOf).join("")}};`;

/** Helvetica has the widths that the labels were measured with. */
function pictureOf({ width, height, em, marks }: Scene): string[] {
  const font = `\\fontfamily{phv}\\fontsize{${rounded(em)}bp}{${rounded(em)}bp}\\selectfont`;
  return [
    `\\begin{tikzpicture}[x=1bp, y=-1bp, line join=round, inner sep=0pt, font=${font}]`,
    `\\useasboundingbox (0,0) rectangle (${rounded(width)},${rounded(height)});`,
    ...marks.flatMap((mark) => (mark.kind === "path" ? pathOf(mark) : mark.kind === "text" ? nodeOf(mark) : [])),
    "\\end{tikzpicture}",
  ];
}

/** One `tikzpicture`. */
export const diagramTikz = ({ scene }: Drawing): string =>
  forAnyEngine(["% Needs \\usepackage{tikz}.", ...pictureOf(scene), ""].join("\n"));

/** A file that compiles alone, and that a document which has loaded TikZ can `\input`. */
export function diagramTex(diagram: Drawing): string {
  const { width, height } = diagram.scene;
  // A point to spare, lest rounding push the picture on to a second page.
  const paper = `paperwidth=${Math.ceil(width + 1)}bp, paperheight=${Math.ceil(height + 1)}bp, margin=0pt`;
  return [
    "% Compile this file alone, or \\input it in a document that loads TikZ.",
    "\\ifdefined\\tikzpicture\\def\\afterdiagram{}\\else",
    `\\documentclass{article}\\usepackage{tikz}\\usepackage[${paper}]{geometry}`,
    "\\pagestyle{empty}\\setlength{\\parindent}{0pt}\\def\\afterdiagram{\\end{document}}",
    "\\begin{document}\\fi",
    `${diagramTikz(diagram)}\\afterdiagram\n`,
  ].join("\n");
}
