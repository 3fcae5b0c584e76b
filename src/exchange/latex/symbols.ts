// Reads one number or one name out of a row of single characters.

import { greekLetter } from "../../model/names.ts";
import { flat, nameFrom } from "./heads.ts";
import { argumentAt, is, isDigit, isLetter, stop, type Token } from "./tokens.ts";

/** What a paper's left sides tell of its names. */
export interface Vocabulary {
  readonly states: ReadonlySet<string>;
  /** The states, and whatever else stands left of an equals sign. */
  readonly known: ReadonlySet<string>;
  /** The runs of letters that are one name and not a product. */
  readonly runs: ReadonlySet<string>;
  /** The superscripts that states have. */
  readonly labels: ReadonlySet<string>;
}

/** More characters than any real name or number has. */
const LONGEST = 40;
/** So many small letters in a row are a word, and not a product. */
const WORD = 5;

/** The letters and digits from here on that touch one another. */
export function runAt(tokens: readonly Token[], start: number): string {
  let run = "";
  for (let i = start; run.length < LONGEST && (isLetter(tokens[i]) || (run && isDigit(tokens[i]))); i++) {
    if (run && tokens[i].spaced) break;
    run += tokens[i].text;
  }
  return run;
}

const NUMBER = /^(?:\d+(?:(?:\{,\}|,(?=\d{3}(?!\d)))\d+)*(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?/;

export function numberAt(tokens: readonly Token[], start: number): [value: number, next: number] {
  const near = tokens.slice(start, start + LONGEST);
  const characters = near.map(({ text, kind, spaced }, i) => {
    const isApart = spaced && i > 0 && !(isDigit(near[i]) && isDigit(near[i - 1]) && isDigit(near[i + 2]));
    return kind || text.length !== 1 || isApart ? " " : text;
  });
  const [typed] = NUMBER.exec(characters.join("")) ?? stop(near[0], "a point here is not understood");
  const [whole, ...groups] = typed.replace(/[{}]/g, "").split(",");
  const isDecimal = groups.length === 1 && (whole === "0" || !/^\d{3}(?!\d)/.test(groups[0]));
  if (groups.length === 1 && !isDecimal && !/^\d00|\./.test(groups[0]))
    stop(near[0], `${whole},${groups[0]} may have thousands or decimals`, "remove the comma, or write a point");
  const value = Number([whole, ...groups].join(isDecimal ? "." : ""));
  if (!Number.isFinite(value)) stop(near[0], `${typed} is not a finite number`);
  return [value, start + typed.length];
}

export const startsName = (token: Token | undefined): boolean =>
  isLetter(token) || token?.kind === "word" || is(token, "\\hat", "\\bar", "\\tilde");

function stemEnd(tokens: readonly Token[], start: number, { runs }: Vocabulary): number {
  if (is(tokens[start], "\\hat", "\\bar", "\\tilde")) return argumentAt(tokens, start + 1)[1];
  const run = runAt(tokens, start);
  for (let length = run.length; length > 1; length--) if (runs.has(run.slice(0, length))) return start + length;
  const [small] = /^[a-z]*/.exec(run) as RegExpExecArray;
  if (greekLetter(small) || small.length >= WORD) {
    const fix = `write \\${greekLetter(small) ? small : `mathrm{${small}}`} for one name, or put spaces between factors`;
    stop(tokens[start], `${small} may be one name or a product of letters`, fix);
  }
  return start + 1;
}

/** The name that starts here, the position after it, and the power that it is raised to. */
export function nameAt(tokens: readonly Token[], start: number, vocabulary: Vocabulary): [string, number, Token[]?] {
  let i = stemEnd(tokens, start, vocabulary);
  let stem = flat(tokens.slice(start, i));
  let above: Token[] | undefined;
  for (let hasBelow = false; is(tokens[i], "'", hasBelow ? "'" : "_", above ? "'" : "^"); ) {
    const mark = tokens[i].text;
    const [script, next] = mark === "'" ? [[], i + 1] : argumentAt(tokens, i + 1);
    if (mark === "^" && flat(script) !== "'") above = script;
    else stem += (mark === "^" ? "" : mark) + flat(script);
    hasBelow ||= mark === "_";
    i = next;
  }
  const name = nameFrom(stem) ?? stop(tokens[start], "this name is not understood", "give it a plain subscript");
  const label = flat(above ?? []);
  const labelled = above && nameFrom(`${stem}^${label}`);
  if (!labelled) return [name, i, above];
  const { known, labels, states } = vocabulary;
  const isNumber = /^\d+$/.test(label);
  const isWord = /^‹\w+›$/.test(label) && !greekLetter(label.replace(/[‹›]|var/g, "")) && label !== "‹ell›";
  const isLabel =
    states.has(labelled) ||
    (name !== "e" && labels.has(labelled.split("^")[1])) ||
    (name !== "e" && (isWord || /^(?:\*+|\(\d\)|\\max|\\min|0)$/.test(label) || (!isNumber && known.has(labelled))));
  return isLabel ? [labelled, i] : [name, i, above];
}
