// A population whose births are in proportion to its size has no size to rest at. Where every rate is homogeneous of
// degree 1, its shares obey x' = f(x) - g(x) x, with g the growth rate of the total (Busenberg and van den Driessche 1990).

import type { Flows } from "../../model/flows/flows.ts";
import { type Monomials, netOf } from "../../model/flows/monomials.ts";
import { signedValue } from "../../model/flows/terms.ts";
import { components } from "../../model/graph/components.ts";
import { type Expr, fold, hasState, isComparison, isConstant } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import type { Problem } from "../problem.ts";

export interface Shares {
  /** g, with its parameters named. */
  readonly growth: Expr;
  /** The same, but exactly zero where births and deaths cancel to rounding. */
  readonly drift: Expr;
  /** g with the total at its starting value, which is all that it ever has in shares. */
  readonly thinning: Expr;
  /** The states that make up the total, a susceptible one first. */
  readonly people: readonly number[];
}

/** The share of their sum below which births and deaths are equal. */
const ROUNDING = 1e-12;

/** NaN where the expression has no one degree in the states. */
function degreeOf(expr: Expr, [a, b, c]: number[]): number {
  if (!hasState(expr)) return 0;
  const same = (x: number, y: number): number => (x === y ? x : Number.NaN);
  const [, second, third] = expr.args;
  if (expr.op === "state") return 1;
  if (expr.op === "neg" || expr.op === "abs") return a;
  if (expr.op === "mul") return a + b;
  if (expr.op === "div") return a - b;
  if (expr.op === "sqrt") return a / 2;
  if (expr.op === "pow") return second.op === "const" ? a * second.value : same(0, same(a, b));
  if (expr.op === "select") return same(0, a) + (isConstant(second, 0) ? c : isConstant(third, 0) ? b : same(b, c));
  if (isComparison(expr)) return 0 * same(a, b);
  return expr.args.length > 1 ? same(a, b) : same(0, a);
}

/** The compartments that flows join to the susceptible ones. Hosts and vectors are two populations. */
function populationsOf(flows: Flows): number[][] {
  const links = flows.terms.map((): number[] => []);
  const join = (a: number, b: number): void => {
    if (flows.counters.has(a) || flows.counters.has(b)) return;
    links[a].push(b);
    links[b].push(a);
  };
  for (const [state, terms] of flows.terms.entries())
    for (const term of terms) for (const from of flows.sources(state, term)) join(state, from);
  for (const { into, drains } of flows.infections) for (const from of drains) join(into, from);
  return components(links).filter((members) => members.some((state) => flows.susceptible.has(state)));
}

/** Whether a state gains in proportion to itself, even if it loses as much, as in mu*N - mu*S. */
function gainsFromItself({ splitter, equations }: Flows, state: number): boolean {
  const summands: [Expr, number][] = [[equations.rates[state], 1]];
  for (const [expr, sign] of summands) {
    if (!hasState(expr)) continue;
    if (expr.op === "add" || expr.op === "sub")
      summands.push([expr.args[0], sign], [expr.args[1], expr.op === "add" ? sign : -sign]);
    if (splitter.split(expr).some((term) => term.sign === sign && term.flux === equations.graph.state(state)))
      return true;
  }
  return false;
}

/** Undefined for a model that can rest in head counts, that has no births, or in which two populations breed. */
export function sharesOf(problem: Problem): Shares | undefined {
  const { graph: g, flows, equations } = problem;
  const rates = problem.rates.filter((rate, state) => !flows.counters.has(state) && rate !== g.zero);
  if (!fold(rates, degreeOf, hasState).every((degree) => degree === 1)) return undefined;
  const netFrom = (members: ReadonlySet<number>, flux: Expr): Monomials =>
    netOf(flows.alike(flux).flatMap(({ state, term }) => (members.has(state) ? term : [])));
  const breeds = (members: readonly number[]): boolean => {
    const all = new Set(members);
    const gains = (parent: number): boolean => [...netFrom(all, g.state(parent)).values()].some((weight) => weight > 0);
    return members.some((parent) => !flows.infected.has(parent) && (gainsFromItself(flows, parent) || gains(parent)));
  };
  // Where the total has an equation of its own, in the place of one compartment's, it is all that is counted.
  const divisors = flows.infections.flatMap(({ term }) => term.under).filter(({ op }) => op === "state");
  const totals = [...new Set(divisors)].map(({ value }) => [value]).filter(([state]) => !flows.susceptible.has(state));
  const [members, second] = (totals.length ? totals : populationsOf(flows)).filter(breeds);
  if (!members || second) return undefined;

  // Transfers cancel, and are left out so that their rounding is too.
  const terms = members.flatMap((state) => flows.terms[state]);
  const all = new Set(members);
  const open = new Set([...new Set(terms.map(({ flux }) => flux))].filter((flux) => netFrom(all, flux).size > 0));
  const unmatched = terms.filter(({ flux }) => open.has(flux));
  if (!unmatched.length) return undefined;
  const values = unmatched.map((term) => signedValue(g, term));
  const change = g.sum(values);
  const growth = g.div(change, g.sum(members.map((state) => g.state(state))));
  const noise = g.mul(g.constant(ROUNDING), g.sum(values.map((value) => g.apply("abs", value))));
  return {
    growth,
    drift: g.select(g.apply("lt", noise, g.apply("abs", change)), growth, g.zero),
    thinning: g.div(change, g.sum(members.map((state) => equations.initial[state]))),
    people: members.toSorted((a, b) => Number(flows.susceptible.has(b)) - Number(flows.susceptible.has(a))),
  };
}

/**
 * The rates of the shares, from those of the head counts. One is written as minus the others, so that the
 * total is plainly conserved and the algebra can use that.
 */
export function inShares(
  g: Graph,
  rates: readonly Expr[],
  thinning: Expr,
  [first, ...others]: readonly number[],
): Expr[] {
  const all = rates.map((rate, state) => g.sub(rate, g.mul(thinning, g.state(state))));
  return all.with(first, g.neg(g.sum(others.map((state) => all[state]))));
}

/** The rates, and V of the next-generation matrix, in shares if those are given. Their parameters are still named. */
export function thinned(
  { graph: g, flows, equations }: Problem,
  shares?: Shares,
): Record<"rates" | "removal", readonly Expr[]> {
  const rates = shares ? inShares(g, equations.rates, shares.thinning, shares.people) : equations.rates;
  // Growth thins out every share, which for the infected is one more way to leave.
  const removal = flows
    .removal()
    .map((rate, state) =>
      shares && flows.infected.has(state) ? g.add(rate, g.mul(shares.thinning, g.state(state))) : rate,
    );
  return { rates, removal };
}
