// Blocks of a document on the page. Each table and each group of formulas can be copied into a paper.

import "./sheet.css";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { inertText } from "../../src/io/csv-text.ts";
import type { Block } from "../../src/io/document/blocks.ts";
import { htmlFragment } from "../../src/io/document/html.ts";
import { latexFragment } from "../../src/io/document/latex.ts";
import { plainCell, plainFragment } from "../../src/io/document/plain.ts";
import { CopyButton } from "./fields.tsx";
import { scrolling } from "./scrolling.ts";

/** What is copied for Word may be pasted into a spreadsheet, and a description is the user's text. */
const inert = (block: Block): Block =>
  block.kind === "table"
    ? {
        ...block,
        rows: block.rows.map((row) => row.map((cell) => (typeof cell === "string" ? inertText(cell) : cell))),
      }
    : block;

/** `what` ends the buttons' labels, as in "the equilibria". */
export const CopyBlocks = ({ of, what }: { of: readonly Block[]; what: string }): JSX.Element => (
  <div class="copies">
    <CopyButton
      kind="quiet"
      icon="copy"
      label={`Copy for Word: ${what}`}
      text={() => plainFragment(of.map(inert))}
      html={() => `<html><head><meta charset="utf-8"></head><body>${htmlFragment(of.map(inert))}</body></html>`}
    >
      Word
    </CopyButton>
    <CopyButton kind="quiet" icon="copy" label={`Copy for LaTeX: ${what}`} text={() => latexFragment(of)}>
      LaTeX
    </CopyButton>
  </div>
);

/** What tells a block's buttons from those of the others. Other kinds of block have none. */
function nameOf(block: Block): string | undefined {
  if (block.kind === "table") return plainCell(block.caption).split(". ")[0].replace(/\.$/, "") || "the table";
  if (block.kind !== "equations") return undefined;
  return `${plainCell(block.lines[0].left)}${block.lines.length > 1 ? " and the formulas below it" : ""}`;
}

function Part({ of }: { of: Block }): JSX.Element {
  // The writer escapes every string, so that a user's text stays text.
  const markup = useMemo(() => ({ __html: htmlFragment([of]) }), [of]);
  const what = nameOf(of);
  return (
    <div class={`block block-${of.kind}`}>
      <div {...(what && { class: "wide", ...scrolling(what) })} dangerouslySetInnerHTML={markup} />
      {what && <CopyBlocks of={[of]} what={what} />}
    </div>
  );
}

/** Headings of level 1 are `h2`. */
export const Sheet = ({ of }: { of: readonly Block[] }): JSX.Element => (
  <div class="blocks">
    {of.map((block, k) => (
      <Part key={k} of={block} />
    ))}
  </div>
);
