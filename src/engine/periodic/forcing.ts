// Whether a model repeats with a period, and with which.

import { type Diagnostic, InputError, place } from "../../model/diagnostic.ts";
import { ownValues } from "../../model/evaluate.ts";
import { timeDerivative } from "../../model/graph/derive.ts";
import type { Event } from "../../model/graph/equations.ts";
import { estimate } from "../../model/graph/estimate.ts";
import { type Expr, fold, hasState, hasTime, isSteady, postorder, symbolsIn, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { printExpr } from "../../model/graph/to-syntax.ts";
import type { Problem } from "../problem.ts";

/** The share of its size by which a forcing may miss itself a period later. It lets 3.14159 pass for pi. */
const ALMOST = 1e-4;
/** The same for the number of an event's intervals in a period. */
const WHOLE = 1e-6;
/** In periods. Multiples of the golden ratio fall evenly, and never on a switch. */
const phases = (count: number, periods: number): number[] =>
  Array.from({ length: count }, (_, k) => (((k + 1) * 0.6180339887498949) % 1) + (k % periods));

/** The largest parts of these expressions that depend on the time alone. */
const forcingsIn = (roots: readonly Expr[]): Expr[] =>
  postorder(roots, (expr) => hasState(expr) && hasTime(expr)).filter((expr) => hasTime(expr) && !hasState(expr));

const intervalsOf = (events: readonly Event[]): Expr[] =>
  events.flatMap(({ kind, trigger }) => (kind === "every" ? [trigger[0]] : []));

/** How many times an event comes in a period. */
export const countIn = (g: Graph, period: Expr, interval: Expr): Expr =>
  g.apply("max", g.one, g.apply("floor", g.add(g.div(period, interval), g.constant(0.5))));

function fitsInto(g: Graph, period: Expr, interval: Expr): Expr {
  const miss = g.sub(g.div(period, interval), countIn(g, period, interval));
  return g.apply("le", g.apply("abs", miss), g.constant(WHOLE));
}

/** Not zero in a cell where these expressions and events repeat, as far as a few times can show. */
export function repeatsIn(g: Graph, roots: readonly Expr[], events: readonly Event[], period: Expr): Expr {
  const at = (expr: Expr, phase: number): Expr =>
    g.rewrite([expr], (node) => (node === g.time ? g.mul(g.constant(phase), period) : undefined), hasTime)[0];
  const total = (of: (phase: number) => Expr): Expr => g.sum(phases(8, 1).map((phase) => g.apply("abs", of(phase))));
  const repeats = (forcing: Expr): Expr =>
    g.apply(
      "le",
      total((phase) => g.sub(at(forcing, phase + 1), at(forcing, phase))),
      g.mul(
        g.constant(ALMOST),
        total((phase) => at(forcing, phase)),
      ),
    );
  return g.product([
    g.apply("lt", g.zero, period),
    ...forcingsIn(roots).map(repeats),
    ...intervalsOf(events).map((interval) => fitsInto(g, period, interval)),
  ]);
}

/** Whether the time enters other than through a wave or a remainder, so that no number of samples need show a change. */
function hasBareTime(forcing: Expr): boolean {
  const isBare = (expr: Expr, args: boolean[]): boolean =>
    expr.op === "time" || (expr.op !== "sin" && expr.op !== "cos" && args.includes(true));
  return fold([forcing], isBare)[0] && !postorder([forcing], hasTime).some(({ op }) => op === "floor");
}

function repeatsWith(forcing: Expr, period: number, valueOfSymbol: (name: string) => number): boolean {
  const pairs = phases(128, 16).map((phase) =>
    [phase, phase + 1].map((each) => estimate(forcing, valueOfSymbol, each * period)),
  );
  const size = Math.max(...pairs.flat().map(Math.abs));
  return !hasBareTime(forcing) && !pairs.some(([now, later]) => Math.abs(later - now) > ALMOST * size);
}

/** Those of the rates, with their parameters named. One that events change, as the end of a lockdown, is left to them. */
function ownForcings({ equations, flows, model }: Problem): Expr[] {
  const isFixed = (forcing: Expr): boolean => !symbolsIn(forcing).some((name) => model.assigned.includes(name));
  return forcingsIn(equations.rates.filter((_, state) => !flows.counters.has(state))).filter(isFixed);
}

const noSymbol = (): number => Number.NaN;

/** Refuses a period that the model does not have. Where that depends on what is varied, each cell is checked instead. */
export function checkPeriod(problem: Problem): void {
  const { model, equations, graph: g } = problem;
  if (!model.period || !equations.period) return;
  const where = place(model, model.period.span);
  const [period] = problem.bind([equations.period]);
  const isKnown = (expr: Expr): boolean => !((expr.uses | period.uses) & Uses.parameter);
  const value = estimate(period, noSymbol);
  const refuse = (message: string, fix?: string): never => {
    throw new InputError({ code: "not-periodic", message, fix, ...where });
  };
  if (isKnown(period) && !(value > 0 && Number.isFinite(value))) refuse(`the period must be above 0, not ${value}`);
  const odd =
    ownForcings(problem).find((named) => {
      const [forcing] = problem.bind([named]);
      return isKnown(forcing) ? !repeatsWith(forcing, value, noSymbol) : hasBareTime(forcing);
    }) ??
    intervalsOf(equations.events).find((named) => {
      const [interval] = problem.bind([named]);
      return isKnown(interval) && !estimate(fitsInto(g, period, interval), noSymbol);
    });
  if (!odd) return;
  const what = `${hasTime(odd) ? "" : "an event every "}${printExpr(equations, odd)}`;
  const better = periodOf(problem);
  refuse(`${what} does not repeat with this period`, better ? `write period: ${better}` : "remove this line");
}

/** The most multiples of the slowest rhythm that are tried as the period of them all. */
const MOST_MULTIPLES = 12;

/** A period that the model has at its own values, as it could be typed. */
export function periodOf(problem: Problem): string | undefined {
  const { equations, graph: g, model } = problem;
  const valueOfSymbol = (name: string): number => {
    const [bound] = problem.bind([g.symbol(name)]);
    return bound.op === "const" ? bound.value : (ownValues(model).get(name) ?? Number.NaN);
  };
  const forcings = ownForcings(problem).filter((forcing) => hasTime(problem.bind([forcing])[0]));
  const intervals = intervalsOf(equations.events);
  const waves = postorder(forcings, hasTime).flatMap(({ op, args }) => {
    const turn = op === "floor" ? 1 : op === "sin" || op === "cos" ? 2 * Math.PI : 0;
    const [slope] = turn && hasTime(args[0]) ? timeDerivative(g, [args[0]]) : [];
    return slope && isSteady(slope) ? [turn / Math.abs(estimate(slope, valueOfSymbol))] : [];
  });
  const lengths = intervals.map((interval) => estimate(interval, valueOfSymbol));
  const slowest = Math.max(...[...waves, ...lengths].filter(Number.isFinite));
  for (let times = 1; times <= MOST_MULTIPLES && slowest > 0; times++) {
    const period = times * slowest;
    const fits = (length: number): boolean =>
      estimate(fitsInto(g, g.constant(period), g.constant(length)), noSymbol) > 0;
    if (!lengths.every(fits) || !forcings.every((forcing) => repeatsWith(forcing, period, valueOfSymbol))) continue;
    const named = intervals[lengths.indexOf(period)];
    return named ? printExpr(equations, named) : String(Number(period.toPrecision(12)));
  }
  return undefined;
}

/** An event that comes once leaves a model without a periodic R0. */
export function oneOffEvents({ model }: Problem): Diagnostic[] {
  const once = model.events.find(({ kind }) => kind === "at");
  const message = "this event does not repeat with the period, so the model has no periodic R0";
  const fix = "write it with every and from, or remove it";
  return once ? [{ code: "not-periodic", message, fix, ...place(model, once.span) }] : [];
}
