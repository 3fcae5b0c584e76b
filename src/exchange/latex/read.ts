// A model from the LaTeX of a paper: its differential equations, and whatever they depend on.

import { type Diagnostic, place } from "../../model/diagnostic.ts";
import { printSyntax } from "../../model/print.ts";
import { keysIn } from "../../model/walk.ts";
import { type Draft, type DraftState, type DraftValue, refuse, type Source, spanAt } from "../draft.ts";
import { type Formula, isNumber, named, replaced } from "../formula.ts";
import { descriptionsIn, type Fact, factsIn } from "./facts.ts";
import { flat } from "./heads.ts";
import { expanded } from "./macros.ts";
import { regionsOf } from "./regions.ts";
import { Scope } from "./scope.ts";
import { statementsOf } from "./statements.ts";
import { type Rate, systemIn } from "./system.ts";
import { tidied, usedIn } from "./tidy.ts";
import { argumentAt, is, stop, stopAtLimit, textOf, tokenize, Unread } from "./tokens.ts";
import { isConstant, settled, type Value } from "./values.ts";

type Facts = ReadonlyMap<string, readonly Fact[]>;

export function readLatex(source: Source): Draft {
  try {
    return draftOf(source);
  } catch (error) {
    if (error instanceof Unread) refuse(source, error.at, error.message, error.fix, error.code);
    throw error;
  }
}

/** Remarks that leave a rate as it is: that time starts at 0, and that something is positive. */
const HARMLESS = /^(?:\\forall)?t(?:>=?t_0|\\in(?:[[(]0,|R).*)$|>=?0$|\(0\)$/;

function rateOf({ name, statement }: Rate, scope: Scope): Formula {
  const { sides, first, remarks } = statement;
  const forms = sides.slice(1).map((side) => scope.read(side, first));
  if (forms.length > 1) scope.warn(first, `the rate of ${name} is taken from after its last =`);
  for (const remark of remarks)
    if (!HARMLESS.test(flat(remark)))
      stop(
        remark[0],
        `this remark on the rate of ${name} is not understood`,
        "remove it, or make it part of the equation",
      );
  return forms[forms.length - 1];
}

/** `S_i` with `i = 1, ..., n` is many states, and `SI` beside `S` and `I` may be their product. */
function checkName({ name, statement }: Rate, facts: Facts, states: ReadonlySet<string>): void {
  const index = /_([i-k])[i-k]?$/.exec(name)?.[1];
  if (index && !states.has(index) && facts.has(index))
    stop(statement.first, `${name} stands for one state for each ${index}`, "write out the equation of each");
  if (/^[A-Z]{2,}$/.test(name) && [...name].every((letter) => states.has(letter)))
    stop(statement.first, `${name} may be one name or a product of states`, "rename it with a subscript");
}

interface Reading {
  readonly scope: Scope;
  readonly rates: ReadonlyMap<string, Formula>;
  readonly initials: ReadonlyMap<string, Formula>;
  readonly values: ReadonlyMap<string, Value | undefined>;
}

function startOf(name: string, facts: Facts, scope: Scope): Formula | undefined {
  if (facts.has(`${name}(0)`)) return settled(`${name}(0)`, facts.get(`${name}(0)`) ?? [], scope)?.value;
  const key = name.includes("_") ? `${name}0` : `${name}_0`;
  const plain = facts.get(key)?.filter(({ right }) => /^[\d.,]+$/.test(flat(right))) ?? [];
  const found = settled(key, plain, scope);
  // R_0 is the reproduction number, unless it is 0.
  if (!found || (name === "R" && !isNumber(found.value, 0))) return undefined;
  scope.warn(found.fact.statement.first, `${key} is taken as the initial value of ${name}`);
  return named(key);
}

function readAll(system: readonly Rate[], facts: Facts, time: string): Reading {
  const states = new Set(system.map(({ name }) => name));
  const scope = new Scope(states, facts, time, system[0].statement.region.section);
  const rates = new Map<string, Formula>();
  for (const rate of system) {
    checkName(rate, facts, states);
    const [formula, earlier] = [rateOf(rate, scope), rates.get(rate.name)];
    if (earlier && printSyntax(earlier) !== printSyntax(formula))
      stop(
        rate.statement.first,
        `this is a second, different equation for ${rate.name}`,
        "keep one system in the file",
      );
    rates.set(rate.name, formula);
  }
  const initials = new Map<string, Formula>();
  for (const name of states) {
    const start = startOf(name, facts, scope);
    if (start) initials.set(name, start);
  }
  // N = S + I + R cannot give S its start, and is 0 where no state has one.
  const inStarts = new Set([...initials.values()].flatMap(keysIn));
  const pending = new Set([...rates.values(), ...initials.values()].flatMap(keysIn));
  const values = new Map<string, Value | undefined>();
  for (const name of pending) {
    if (states.has(name) || name.endsWith("(0)")) continue;
    const start = name.replace(/_0$/, "(0)");
    const given = facts.get(name) ?? (states.has(name.slice(0, -2)) ? undefined : facts.get(start)) ?? [];
    const found = settled(name, given, scope, inStarts.has(name) || (name[0] === "N" && !initials.size));
    values.set(name, found);
    for (const key of found ? keysIn(found.value) : []) pending.add(key);
  }
  return { scope, rates, initials, values };
}

/** A model may be spread over this many sections. Each costs one more reading. */
const MOST_PARTS = 20;
/** More than a long thesis has, and few enough to read in a second or two. */
const MOST_FORMULAS = 20_000;

function draftOf(source: Source): Draft {
  const { tokens: typed, comments } = tokenize(source.text);
  const tokens = expanded(typed);
  const regions = regionsOf(tokens);
  const excess = regions[MOST_FORMULAS]?.tokens[0] ?? tokens.filter((token) => is(token, "="))[MOST_FORMULAS];
  if (excess) stopAtLimit(excess, "the text", MOST_FORMULAS, "formulas");
  const used = usedIn(regions.flatMap((region) => region.tokens));
  const statements = regions.flatMap((region) => statementsOf(region, tidied(region.tokens, used), comments));
  const facts = factsIn(statements);
  const { own, others, leftOut, time } = systemIn(statements, facts);

  let system = own;
  let reading = readAll(system, facts, time);
  for (let parts = 1; ; parts++) {
    const [{ rates, values }, taken] = [reading, new Set(system)];
    const rest = others.filter((rate) => !taken.has(rate));
    const needed = rest.filter(
      ({ name, statement }) =>
        (values.has(name) && !values.get(name)) || (rates.has(name) && !statement.region.isInline),
    );
    if (!needed.length) break;
    if (parts === MOST_PARTS) stop(needed[0].statement.first, `the model is in more than ${MOST_PARTS} places`);
    const places = new Set(needed.map(({ statement }) => statement.region));
    system = [...system, ...rest.filter(({ statement }) => places.has(statement.region))];
    reading = readAll(system, facts, time);
  }
  const { scope, rates, initials, values } = reading;
  const taken = new Set(system);
  for (const { first } of [...leftOut, ...others.flatMap((rate) => (taken.has(rate) ? [] : rate.statement))])
    scope.warn(first, `the derivative on line ${first.line} is left out: the model does not need it`);
  const timed = [...values.values()].flatMap((each) => (each?.fact.unit && isConstant(each.value) ? each.fact : []));
  const odd = timed.find(({ unit }) => unit !== timed[0].unit);
  if (odd)
    scope.warn(odd.statement.first, `values are in ${timed[0].unit}s and in ${odd.unit}s, and none is converted`);

  const descriptions = descriptionsIn(statements);
  const rename = renamer([...rates.keys(), ...values.keys()]);
  const renamed = (formula?: Formula): Formula | undefined =>
    formula &&
    replaced(formula, (leaf) =>
      "name" in leaf && leaf.kind !== "call" ? { ...leaf, name: rename(leaf.name) } : undefined,
    );
  const title = tokens.findIndex((token, i) => is(token, "\\title") && is(tokens[i + 1], "{"));
  return {
    title: title < 0 ? undefined : textOf(argumentAt(tokens, title + 1)[0]),
    timeUnit: odd ? undefined : timed[0]?.unit,
    states: [...rates].map(
      ([name, rate]): DraftState => ({
        name: rename(name),
        rate: renamed(rate) as Formula,
        initial: renamed(initials.get(name)),
        description: system.find((each) => each.name === name)?.statement.description ?? descriptions.get(name),
      }),
    ),
    values: [...values].map(
      ([name, found]): DraftValue => ({
        name: rename(name),
        value: renamed(found?.value),
        description: found?.fact.statement.description ?? descriptions.get(name),
      }),
    ),
    warnings: [...scope.warnings.values()].map(
      ({ at, message, fix }): Diagnostic => ({ code: "assumed", message, fix, ...place(source, spanAt(source, at)) }),
    ),
  };
}

/** A label becomes a subscript. Where that name is taken, the writer finds another. */
function renamer(names: readonly string[]): (name: string) => string {
  const taken = new Set(names);
  return (name) => (taken.has(name.replace("^", "_")) ? name : name.replace("^", "_"));
}
