// Long equations in lines that fit the page. No format breaks a fraction or a bracket by itself.

import type { Equation, Maths } from "../blocks.ts";
import { type Box, isOperator, layOut, type Row, TERM_SIGNS } from "./layout.ts";

/** In ems, as are all widths here. 160 mm are 41 ems of 11 points, less an indent and the error of our estimate. */
const LINE_WIDTH = 36;
/** Means over Computer Modern and Cambria Math. An operator has a space on each side. */
const WIDTHS = {
  variable: 0.62,
  upright: 0.55,
  function: 0.6,
  number: 0.5,
  operator: 1.25,
  bracket: 0.45,
  text: 0.55,
  space: 0.17,
};
const CAPITAL = 0.82;
const SCRIPT_SIZE = 0.75;
/** Of a bracket that stretches, a root sign, or the gap between columns. */
const ORNAMENT = 0.8;

function boxWidth(box: Box): number {
  switch (box.kind) {
    case "glyphs":
      if (isOperator(box, ",∗′!/")) return WIDTHS.bracket;
      return [...box.text].reduce((sum, glyph) => sum + (/\p{Lu}/u.test(glyph) ? CAPITAL : WIDTHS[box.role]), 0);
    case "group":
      return widthOf(box.body);
    case "root":
    case "fenced":
      return widthOf(box.body) + 1.5 * ORNAMENT;
    case "fraction":
      return Math.max(widthOf(box.above), widthOf(box.below)) + 2 * WIDTHS.space;
    case "scripts":
      return boxWidth(box.base) + SCRIPT_SIZE * Math.max(widthOf(box.sub ?? []), widthOf(box.sup ?? []));
    default:
      return box.rows[0].reduce(
        (sum, _, k) => sum + ORNAMENT + Math.max(...box.rows.map((cells) => widthOf(cells[k] ?? []))),
        2 * ORNAMENT,
      );
  }
}

export const widthOf = (row: Row): number => row.reduce((sum, box) => sum + boxWidth(box), 0);

/** A box, and how many opened brackets it is inside. */
interface Piece {
  readonly box: Box;
  readonly depth: number;
}

const pieces = (source: string, depth: number): Piece[] => layOut(source).map((box) => ({ box, depth }));

/** A box that is wider than a line becomes its contents, between brackets that can stand on different lines. */
function opened(row: Row, room: number, depth = 0): Piece[] {
  const within = (body: Row, after = "", level = depth): Piece[] => [
    ...pieces("\\bigl(", level),
    ...opened(body, room, level + 1),
    ...pieces(`\\bigr)${after}`, level + 1),
  ];
  const isRound = (box: Box): box is Extract<Box, { kind: "fenced" }> => box.kind === "fenced" && box.open === "(";
  return row.flatMap((box, k) => {
    if (boxWidth(box) <= room) return [{ box, depth }];
    if (isRound(box)) return within(box.body);
    if (box.kind === "root") return within(box.body, "^{1/2}");
    if (box.kind === "scripts" && isRound(box.base))
      return within(box.base.body, box.source.slice(box.base.source.length));
    if (box.kind !== "fraction") return [{ box, depth }];
    const side = (body: Row): Piece[] =>
      body.length === 1 && body[0].kind !== "fraction" ? opened(body, room, depth) : within(body);
    const quotient = [...side(box.above), ...pieces("/", depth), ...side(box.below)];
    // A factor after it would read as part of the denominator.
    const endsTerm = k === row.length - 1 || isOperator(row[k + 1], TERM_SIGNS);
    return endsTerm ? quotient : [...pieces("\\bigl(", depth), ...quotient, ...pieces("\\bigr)", depth + 1)];
  });
}

const isOpening = ({ source }: Box): boolean => /^(\\bigl|\()/.test(source);
const isFactor = (box: Box): boolean => !(box.kind === "glyphs" && box.role === "operator");
/** A break between factors is as bad as one between terms this many brackets deeper. */
const FACTOR_PENALTY = 1.5;

/** How bad a break before `next` is, or undefined where there can be none. */
function penaltyOf({ box: last }: Piece, { box, depth }: Piece): number | undefined {
  if (isOperator(last, ",")) return depth;
  if (!isFactor(last) || isOpening(last) || isOperator(box, ",!") || /^(\\bigr|[()])/.test(box.source))
    return undefined;
  if (isOperator(box, `${TERM_SIGNS}/`)) return depth;
  // A function stays with its argument, and a sum sign with its first factor.
  const binds = last.source.startsWith("\\sum") || (last.kind === "glyphs" && last.role === "function");
  return binds ? undefined : depth + FACTOR_PENALTY;
}

/** A line this empty counts as one more bracket around the break. */
const SLACK_PER_BRACKET = 0.4;

/** The LaTeX of each line. */
export function broken(source: string, room: number): string[] {
  const row = layOut(source);
  if (widthOf(row) <= room) return [source];
  // A line that goes on starts with a sign.
  const all = opened(row, room - 2 * WIDTHS.operator);
  const lines: string[] = [];
  for (let start = 0; start < all.length; ) {
    let [end, least, width] = [all.length, Number.POSITIVE_INFINITY, 0];
    for (let k = start; k < all.length; k++) {
      const penalty = k > start ? penaltyOf(all[k - 1], all[k]) : undefined;
      const cost = (penalty ?? Number.POSITIVE_INFINITY) + (1 - width / room) / SLACK_PER_BRACKET;
      if (cost < least) [end, least] = [k, cost];
      width += boxWidth(all[k].box);
      if (width > room && end < all.length) break;
    }
    if (width <= room) end = all.length;
    const isProduct = start > 0 && isFactor(all[start].box) && isFactor(all[start - 1].box);
    const sources = all.slice(start, end).map(({ box }) => box.source.trim());
    lines.push([...(isProduct ? ["\\times"] : []), ...sources].join(" "));
    start = end;
  }
  return lines;
}

/** A wider left side, such as a polynomial, would take the room of every other line. It is not aligned. */
const WIDEST_LEFT = 7;

/** Of a block of equations, each as what stands left of the alignment and the lines of the rest. */
export function linesOf(equations: readonly Equation[]): { left: string; rest: string[] }[] {
  const widths = equations.map(({ left }) => widthOf(layOut(left.tex)));
  const room = LINE_WIDTH - Math.max(0, ...widths.filter((width) => width <= WIDEST_LEFT)) - WIDTHS.operator;
  return equations.map(({ left, relation, right }, k) => {
    const sign = relation?.tex ?? "=";
    const isAligned = widths[k] <= WIDEST_LEFT;
    const [first, ...others] = broken(isAligned ? right.tex : `${left.tex} ${sign} ${right.tex}`, room);
    // The empty braces keep the sign that starts a line from being set as that of a negative number.
    const rest = [isAligned ? `${sign} ${first}` : first, ...others.map((line) => `{} ${line}`)];
    return { left: isAligned ? left.tex : "", rest };
  });
}

/** For formats that align nothing: every line, and whether it goes on from the one before. */
export const flatLines = (equations: readonly Equation[]): { source: string; goesOn: boolean }[] =>
  linesOf(equations).flatMap(({ left, rest }) =>
    rest.map((line, k) => ({ source: k ? line : `${left} ${line}`, goesOn: k > 0 })),
  );

/** With room for a letter and a sign before it. */
export const fitsLine = ({ tex }: Maths): boolean => widthOf(layOut(tex)) <= LINE_WIDTH - CAPITAL - WIDTHS.operator;
