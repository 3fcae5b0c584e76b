import table from "./widths.json";

export const FACES = ["regular", "italic", "bold"] as const;
export type Face = (typeof FACES)[number];

/** A stretch of text in one style. */
export interface Run {
  readonly text: string;
  /** Absent means regular. */
  readonly face?: Face;
  readonly script?: "sub" | "sup";
}

export type Label = readonly Run[];

/**
 * In ems: the usual size of scripts, the largest that a journal needs, and how far down their baselines lie.
 * Layouts leave room for the largest.
 */
export const SCRIPT = { size: 0.72, largest: 0.89, sub: 0.2, sup: -0.38 } as const;
/** In ems: from one baseline to the next, and from the middle of a digit to its baseline. */
export const LEADING = 1.25;
export const MIDDLE = 0.35;

const INDEX = new Map([...table.characters].map((character, i) => [character, i]));
const WIDTHS = new Map(FACES.map((face) => [face, table[face].split(" ").map(Number)]));

/** The characters of `text` that the font lacks. */
export const missingCharacters = (text: string): string[] => [...new Set(text)].filter((each) => !INDEX.has(each));

/** Whether the small cut of the font is enough. */
export const inCoreFont = (text: string): boolean => [...text].every((each) => table.core.includes(each));

/** Text fit for one line of XML: no control characters, half pairs or runs of spaces. */
export function tidy(text: string): string {
  return text.normalize("NFC").replace(/[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu, " ");
}

export function label(...parts: readonly (string | Label)[]): Label {
  return parts.flatMap((part) => (typeof part === "string" ? [{ text: tidy(part) }] : part)).filter((run) => run.text);
}

export const joined = (labels: readonly Label[], separator: string): Label =>
  label(...labels.flatMap((each, i) => (i ? [separator, each] : [each])));

export const plainText = (runs: Label): string => runs.map((run) => run.text).join("");

/** In ems. */
export function textWidth(runs: Label, scriptSize: number = SCRIPT.largest): number {
  let total = 0;
  for (const { text, face = "regular", script } of runs) {
    const widths = WIDTHS.get(face) ?? [];
    // A missing character is most likely an ideograph, which a viewer's own font sets a full em wide.
    for (const character of text) total += (widths[INDEX.get(character) ?? -1] ?? 1000) * (script ? scriptSize : 1);
  }
  return total / 1000;
}

export const widest = (labels: readonly Label[]): number => Math.max(0, ...labels.map((each) => textWidth(each)));

function merged(letters: Label): Label {
  const runs: Run[] = [];
  for (const letter of letters) {
    const last = runs.at(-1);
    if (last && last.face === letter.face && last.script === letter.script) {
      runs[runs.length - 1] = { ...last, text: last.text + letter.text };
    } else runs.push(letter);
  }
  return runs;
}

/** How many of `letters` fit in `width`: at least one. */
function fitting(letters: Label, width: number): number {
  let used = 0;
  const over = letters.findIndex((letter) => {
    used += textWidth([letter]);
    return used > width + 1e-9;
  });
  return over < 0 ? letters.length : Math.max(1, over);
}

const lastSpace = (letters: Label): number => letters.findLastIndex((letter) => letter.text === " ");

/** Cuts out the middle: the last word of a label is its symbol or unit. */
function shortened(letters: Label, width: number): Label {
  const word = letters.slice(Math.max(0, lastSpace(letters)));
  const tail = [{ text: "…" }, ...(textWidth(word) < width / 2 ? word : [])];
  return [...letters.slice(0, fitting(letters, width - textWidth(tail))), ...tail];
}

function fill(letters: Label, width: number, maxLines: number): Label[] {
  const count = fitting(letters, width);
  if (count === letters.length) return [letters];
  if (maxLines === 1) return [shortened(letters, width)];
  const space = lastSpace(letters.slice(0, count + 1));
  const [end, next] = space > 0 ? [space, space + 1] : [count, count];
  return [letters.slice(0, end), ...fill(letters.slice(next), width, maxLines - 1)];
}

/** Lines of even length, none wider than `width` ems. */
export function wrap(runs: Label, width: number, maxLines = 3): Label[] {
  const total = textWidth(runs);
  if (total <= width) return total ? [runs] : [];
  const letters = runs.flatMap((run) => [...run.text].map((text) => ({ ...run, text })));
  const lines = fill(letters, width, maxLines);
  const words = (all: Label[]): string => all.map(plainText).join(" ");
  for (let narrower = total / lines.length; narrower < width; narrower += 0.5) {
    const even = fill(letters, narrower, lines.length);
    if (words(even) === plainText(runs)) return even.map(merged);
  }
  return lines.map(merged);
}
