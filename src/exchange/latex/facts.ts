// What a paper says of its names, in equations, sentences and tables, whether or not the model needs it.

import { flat, type Head, headOf, nameFrom } from "./heads.ts";
import type { Region } from "./regions.ts";
import { COMPARISONS, type Statement, splitAt } from "./statements.ts";
import { is, isDigit, type Token, tokenize } from "./tokens.ts";

/** One value or formula for one name. */
export interface Fact {
  readonly right: readonly Token[];
  readonly statement: Statement;
  readonly args?: readonly string[];
  /** It was given as `1/\gamma = 7`. */
  readonly isReciprocal?: boolean;
  /** The unit of time that it was given in. */
  readonly unit?: string;
}

const UNIT = /^(?:per |\/ ?)?(day|week|month|year|yr|hour)s?\b|^(?:people|persons|individuals)\b/i;

function withoutUnit(side: readonly Token[], after: string): Pick<Fact, "right" | "unit"> {
  const [value] = splitAt(side, ...COMPARISONS, "\\in");
  const at = value.findIndex(({ kind, text }, k) => k > 0 && (kind === "prose" || (kind && UNIT.test(text))));
  const isUnit = at > 0 && (UNIT.test(value[at].text) || (at === value.length - 1 && isDigit(value[at - 1])));
  const right = isUnit ? value.slice(0, at) : value;
  while (isUnit && is(right.at(-1), "/", "{", "\\;", "\\quad")) right.pop();
  const unit = UNIT.exec(isUnit ? value[at].text : after)?.[1];
  return { right, unit: unit?.toLowerCase().replace("yr", "year") };
}

/** `(S(0), I(0)) = (99, 1)` as one equation for each. */
function unpacked(sides: Statement["sides"]): Statement["sides"][] {
  const lists = sides.map((side) => (is(side[0], "(") && is(side.at(-1), ")") ? splitAt(side.slice(1, -1), ",") : []));
  const isList = lists[0].length > 1 && lists.every(({ length }) => length === lists[0].length);
  return isList ? lists[0].map((_, k) => lists.map((list) => list[k])) : [sides];
}

/** A row of a table that has a symbol and one number, as `symbol = number`. */
function tableRow(statement: Statement, next: Statement | undefined): Statement["sides"] | undefined {
  const { region, sides, first } = statement;
  if (sides.length > 1 || !region.isInline || !region.after.startsWith("&")) return undefined;
  const [row, ...rest] = region.after.split("¶");
  const numbers = row.split("&").filter((cell) => /^ ?\d[\d./]*(?:e-?\d+)? ?$/.test(cell));
  const cells = numbers.map((cell) =>
    tokenize(cell).tokens.map((token) => ({ ...token, at: first.at, line: first.line })),
  );
  const isCell = !rest.length && row.endsWith("&") && next?.sides.length === 1 && /^[&¶]/.test(next.region.after);
  if (isCell && isDigit(next.first) && !next.remarks.length) cells.push([...next.sides[0]]);
  const isRange = cells[0]?.some((token, k) => is(token, "-") && isDigit(cells[0][k - 1]));
  return cells.length === 1 && !isRange ? [sides[0], cells[0]] : undefined;
}

/** By name, where an initial value is `S(0)`. */
export function factsIn(statements: readonly Statement[]): Map<string, Fact[]> {
  const facts = new Map<string, Fact[]>();
  const add = (head: Head | undefined, side: readonly Token[], statement: Statement): void => {
    if (!head || head.kind === "other-rate" || (head.kind === "rate" && !head.isPrimed)) return;
    const key = head.name + { initial: "(0)", rate: "_prime", value: "", reciprocal: "" }[head.kind];
    const all = facts.get(key) ?? [];
    const args = head.kind === "value" ? head.args : undefined;
    const after = statement.description ?? statement.region.after;
    all.push({ ...withoutUnit(side, after), statement, args, isReciprocal: head.kind === "reciprocal" });
    facts.set(key, all);
  };
  statements.forEach((statement, k) => {
    for (const sides of unpacked(tableRow(statement, statements[k + 1]) ?? statement.sides)) {
      const heads = sides.map(headOf);
      if (sides.length < 2 || (heads[0]?.kind === "rate" && !heads[0].isPrimed)) continue;
      const last = sides[sides.length - 1];
      const isSum = (side: readonly Token[]): boolean => splitAt(side, "+").length > 1;
      // As in S + I + R = N.
      if (!heads[0] && isSum(sides[0]) && heads[1]?.kind === "value") add(heads[1], sides[0], statement);
      heads.slice(0, -1).forEach((head, n) => {
        if (!head || (n > 0 && heads[0]?.kind !== heads[n]?.kind && head.kind !== "value")) return;
        if (n + 2 < sides.length && !heads[n + 1] && isSum(sides[n + 1])) add(head, sides[n + 1], statement);
        add(head, last, statement);
      });
      for (const remark of statement.remarks)
        if (/^(?:[\d.]+|\\[lc]?dots)$/.test(flat(remark))) add(heads[0], remark, statement);
    }
  });
  return facts;
}

/** A sentence that supposes something does not say that it is so. */
export const isSupposed = ({ before, isInline }: Region): boolean =>
  isInline && /\b(?:if|when|whenever|unless|case(?: of| where)?|limit)$/i.test(before);

const DESCRIBED = /^(?:is|denotes|represents|stands for) (?:the |an? )?([a-z][a-z '-]*?)(?:,? and$|[,.;(]|$)/i;

/** From "$\beta$ is the contact rate", and from the cell beside a symbol in a table. */
export function descriptionsIn(statements: readonly Statement[]): Map<string, string> {
  const descriptions = new Map<string, string>();
  for (const { sides, region } of statements) {
    const name = nameFrom(flat(sides[0]).replace(/\(t\)$/, ""));
    const [, text] = DESCRIBED.exec(region.after) ?? /^& ([A-Za-z][^&¶]+?) ?[&¶]/.exec(region.after) ?? [];
    const isWhole = text && !/\b(?:of|by|to|in|at|as|from|with|than|the|and|is)$/.test(text.trim());
    if (name && isWhole && region.isInline && !descriptions.has(name)) descriptions.set(name, text.trim());
  }
  return descriptions;
}
