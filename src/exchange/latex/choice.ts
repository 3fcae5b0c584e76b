// A value given by cases.

import { binary, call, type Formula } from "../formula.ts";
import type { Scope } from "./scope.ts";
import { COMPARISONS, splitAt } from "./statements.ts";
import { is, stop, type Token } from "./tokens.ts";

type Read = (tokens: readonly Token[]) => Formula;

const isOtherwise = ({ kind, text }: Token): boolean => !!kind && /^(?:otherwise|else(?:where)?)\W*$/i.test(text);
const isFiller = (token: Token): boolean =>
  is(token, "&", "\\quad", "\\;") || (token.kind === "prose" && /^(?:if|for|when)$/i.test(token.text));

function bare(tokens: readonly Token[]): Token[] {
  const kept = tokens.filter((token) => !isFiller(token));
  while (is(kept.at(-1), ",", ".", ";")) kept.pop();
  return kept;
}

function conditionOf(tokens: readonly Token[], near: Token, read: Read): Formula {
  const signs = tokens.filter((token) => is(token, ...COMPARISONS));
  const sides = splitAt(tokens, ...COMPARISONS);
  if (!signs.length || sides.length !== signs.length + 1)
    stop(tokens[0] ?? near, "this condition is not understood", "write it with <, \\le, > or \\ge");
  const values = sides.map(read);
  return signs
    .map(({ text }, k) => binary(text as "<", values[k], values[k + 1]))
    .reduce((all, each) => binary("and", all, each));
}

export function readChoice(tokens: readonly Token[], opening: Token, read: Read, scope: Scope): Formula {
  const rows = splitAt(tokens, "\\\\")
    .filter((row) => bare(row).length)
    .map((row) => {
      const cell = row.findIndex((token, k) => k > 0 && (is(token, "&") || token.kind === "prose"));
      if (cell < 0) stop(row[0], "this case has no condition", "put one after &");
      const condition = bare(row.slice(cell));
      const isRest = condition.length === 1 && isOtherwise(condition[0]);
      return { value: read(bare(row.slice(0, cell))), when: isRest ? undefined : conditionOf(condition, row[0], read) };
    });
  const last = rows.pop();
  if (!last || !rows.length) stop(opening, "a choice needs two cases or more");
  if (last.when) scope.warn(opening, "the last case is taken wherever no other holds", "end with \\text{otherwise}");
  return rows.reduceRight(
    (rest, { value, when }) => call("if", when ?? stop(opening, "only the last case can be otherwise"), value, rest),
    last.value,
  );
}
