// A document as HTML with MathML and inline SVG. It is well-formed XML too.

import { escaped } from "../../exchange/sbml/markup.ts";
import { GENERATOR } from "../../figure/embedded.ts";
import { type Block, type BlockOf, type Cell, type Document, numberOf, PAGE, TEXT_WIDTH, textOf } from "./blocks.ts";
import { flatLines } from "./maths/breaks.ts";
import { mathml } from "./maths/mathml.ts";

const STYLE = `
@page { margin: ${PAGE.margin}mm }
body { max-width: ${TEXT_WIDTH}mm; margin: 2em auto; padding: 0 1em; color: #111; background: #fff; font: 11pt/1.45 Cambria, Georgia, serif; overflow-wrap: break-word }
h1, h2, h3 { line-height: 1.2; break-after: avoid }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", math }
.equation { margin: 0.4em 0 0.4em 2em; padding: 0.15em 0; overflow: auto hidden }
.goes-on { margin-left: 5em }
table { margin: 1.2em auto; border-collapse: collapse; border-block: 1.5px solid }
caption { min-width: 26em; padding-bottom: 0.4em }
caption, figcaption { font-size: 10pt }
th { border-bottom: 1px solid }
th, td { padding: 0.15em 0.7em; vertical-align: baseline }
figure { margin: 1.2em 0; text-align: center; break-inside: avoid }
svg { max-width: 100%; height: auto }
`;

const inline = (cell: Cell): string =>
  textOf(cell)
    .map((part) => (typeof part === "string" ? escaped(part) : mathml(part.tex)))
    .join("");

function table({ caption, columns, rows }: BlockOf<"table">, label: string): string {
  // An attribute, since a style sheet does not go along to the clipboard.
  const align = (k: number): string => (columns[k].holds === "numbers" ? "right" : "left");
  const row = (tag: string, cells: readonly Cell[]): string =>
    `<tr>${cells.map((cell, k) => `<${tag} align="${align(k)}">${inline(cell)}</${tag}>`).join("")}</tr>`;
  const heads = columns.map(({ head }) => head);
  return [
    `<table><caption>${label}${inline(caption)}</caption>`,
    `<thead>${row("th", heads)}</thead><tbody>`,
    ...rows.map((cells) => row("td", cells)),
    "</tbody></table>",
  ].join("\n");
}

/** For a page or the clipboard. Without `numbered`, captions have no "Table 1". */
export function htmlFragment(blocks: readonly Block[], { numbered = false } = {}): string {
  const element = (block: Block): string => {
    const label = (noun: string): string => (numbered ? `<b>${noun} ${numberOf(block, blocks)}.</b> ` : "");
    switch (block.kind) {
      case "heading":
        return `<h${block.level + 1}>${escaped(block.text)}</h${block.level + 1}>`;
      case "paragraph":
        return `<p>${inline(block.text)}</p>`;
      case "equations":
        return flatLines(block.lines)
          .map(({ source, goesOn }) => `<p class="equation${goesOn ? " goes-on" : ""}">${mathml(source, true)}</p>`)
          .join("\n");
      case "table":
        return table(block, label("Table"));
      case "figure":
        return `<figure>${block.drawing.svg}<figcaption>${label("Figure")}${inline(block.caption)}</figcaption></figure>`;
    }
  };
  return blocks.map(element).join("\n");
}

export const writeHtml = ({ title, blocks }: Document): string => `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="generator" content="${GENERATOR}"/>
<title>${escaped(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escaped(title)}</h1>
${htmlFragment(blocks, { numbered: true })}
</body>
</html>
`;
