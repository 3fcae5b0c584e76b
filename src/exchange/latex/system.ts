// Picks the model's differential equations from all those of a paper.

import { LIMITS } from "../../model/limits.ts";
import type { Fact } from "./facts.ts";
import { flat, headOf, nameFrom } from "./heads.ts";
import { type Statement, splitAt } from "./statements.ts";
import { stop, stopAtLimit } from "./tokens.ts";

export interface Rate {
  readonly name: string;
  readonly statement: Statement;
}

export interface System {
  /** Those in the section where the first one is. */
  readonly own: readonly Rate[];
  /** Those of other sections and of sentences, which belong to the model only if it uses them. */
  readonly others: readonly Rate[];
  /** The derivatives that are known not to be part of it. */
  readonly leftOut: readonly Statement[];
  readonly time: string;
}

const isZero = ({ sides }: Statement): boolean => flat(sides[sides.length - 1]) === "0";

function refuseRate({ first, sides }: Statement): never {
  return stop(
    first,
    sides.length > 1 ? "this left side is not the first ordinary derivative of one name" : "this derivative has no =",
    "write \\frac{dS}{dt} = ...; partial, fractional and higher derivatives are not read",
  );
}

export function systemIn(statements: readonly Statement[], facts: ReadonlyMap<string, readonly Fact[]>): System {
  const headed = statements.map((statement) => ({ statement, head: headOf(statement.sides[0]) }));
  const all = headed.flatMap(({ statement, head }) =>
    head?.kind === "rate" && statement.sides.length > 1 ? [{ ...head, statement }] : [],
  );
  const hasOtherMarks = all.some(({ isPrimed }) => !isPrimed);
  const marked = new Set(all.flatMap(({ isPrimed, statement }) => (isPrimed ? [] : [statement.region])));
  const moving = new Set(all.flatMap(({ name, statement }) => (isZero(statement) ? [] : name)));
  // Beside dS/dt, \beta' is a second parameter. A rate that is set to 0 elsewhere is on its way to an equilibrium.
  const rates = all
    .filter(
      ({ name, isPrimed, statement }) =>
        !(isPrimed && hasOtherMarks && /^[a-z]/.test(name) && !marked.has(statement.region)),
    )
    .filter(({ name, statement }) => !(isZero(statement) && (moving.has(name) || statement.sides.length > 2)));
  const unread = headed.flatMap(({ statement, head }) =>
    !statement.region.isInline && (head?.kind === "other-rate" || (head?.kind === "rate" && statement.sides.length < 2))
      ? [statement]
      : [],
  );
  const first = rates.find(({ statement }) => !statement.region.isInline) ?? rates[0];
  if (!first && unread.length) refuseRate(unread[0]);
  if (!first)
    stop({ at: 0 }, "no differential equation was found", "write each as \\frac{dS}{dt} = ... or \\dot S = ...");
  if (rates.length > LIMITS.states)
    stopAtLimit(rates[LIMITS.states].statement.first, "the model", LIMITS.states, "states");

  const { section, isInline } = first.statement.region;
  const names = new Set(rates.map(({ name }) => name));
  const totals = new Set(
    [...names].filter((name) =>
      facts.get(name)?.some(({ right }) => {
        const terms = splitAt(right, "+").map((term) => nameFrom(flat(term).replace(/\(t\)$/, "")));
        return terms.length > 1 && terms.every((term) => term && term !== name && names.has(term));
      }),
    ),
  );
  const kept = rates.filter(({ name }) => !totals.has(name));
  const isOwn = ({ statement: { region } }: Rate): boolean =>
    region.section === section && region.isInline === isInline;
  const own = kept.filter(isOwn);
  if (!own.length) stop(first.statement.first, `${first.name} has both a rate and a formula`, "remove one of the two");
  const regions = new Set(own.map(({ statement }) => statement.region));
  for (const statement of unread)
    if (
      regions.has(statement.region) ||
      (statement.region.section === section && statement.sides.length > 1 && !isZero(statement))
    )
      refuseRate(statement);
  const time = kept.find((rate) => isOwn(rate) && rate.time)?.time ?? "t";
  const clash = own.find((rate) => (rate.time ?? time) !== time);
  if (clash)
    stop(clash.statement.first, `this derivative is in ${clash.time}, and another is in ${time}`, "keep one system");
  return {
    own,
    others: kept.filter((rate) => !isOwn(rate) && (rate.time ?? time) === time),
    leftOut: [...rates.flatMap(({ name, statement }) => (totals.has(name) ? [statement] : [])), ...unread],
    time,
  };
}
