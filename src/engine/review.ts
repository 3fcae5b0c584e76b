import { type Diagnostic, InputError, place } from "../model/diagnostic.ts";
import { elementsOf } from "../model/elements.ts";
import { balanceWarnings } from "../model/flows/balance.ts";
import { infectionMistakes } from "../model/flows/mistakes.ts";
import { signWarnings } from "../model/flows/signs.ts";
import { differentiate, timeDerivative } from "../model/graph/derive.ts";
import { type Equations, exprsOf } from "../model/graph/equations.ts";
import { type Expr, hasTime, postorder, statesIn, symbolsIn, Uses } from "../model/graph/expr.ts";
import { printExpr } from "../model/graph/to-syntax.ts";
import { isFrozen } from "./evaluator.ts";
import type { Integration } from "./integration.ts";
import { type Metric, reads } from "./metric.ts";
import { checkPeriod, oneOffEvents, periodOf } from "./periodic/forcing.ts";
import type { Problem } from "./problem.ts";
import { locateSwitches } from "./trajectory/switches.ts";

// What can be said of a problem before any cell is computed. Errors are thrown, and warnings returned.

/** Conditions such as t == 5, which hold for no stretch of time. Not floor(t) == 5, which holds for a day. */
const instantsIn = ({ graph: g, rates }: Equations): Expr[] =>
  postorder(rates, hasTime).filter(
    (expr) =>
      (expr.op === "eq" || expr.op === "ne") &&
      hasTime(expr) &&
      timeDerivative(g, [g.sub(expr.args[0], expr.args[1])])[0] !== g.zero,
  );

function instantWarning(equations: Equations, instant: Expr): Diagnostic {
  const { graph: g } = equations;
  const other = instant.args.includes(g.time) ? instant.args.find((side) => side !== g.time) : undefined;
  const when = other ? printExpr(equations, other) : "T";
  return {
    code: "instant-in-rate",
    message: `${printExpr(equations, instant)} ${instant.op === "eq" ? "holds" : "fails"} only for an instant, and a rate that acts for no time changes nothing`,
    fix: `a jump is an event, as in "at ${when}: S = ..."; a rate needs a stretch, as in ${when} <= t < ${when} + 1`,
  };
}

/** What is wrong with the line of an array is wrong with each of its elements, and is said of the first. */
function onceALine(warnings: readonly Diagnostic[]): Diagnostic[] {
  const isSame = (a: Diagnostic, b: Diagnostic): boolean =>
    a === b || (a.code === b.code && a.span === b.span && b.message.includes("["));
  return warnings.filter((each) => warnings.find((other) => isSame(other, each)) === each);
}

export function reviewModel(problem: Problem): Diagnostic[] {
  const { model, equations, flows, varied } = problem;
  checkPeriod(problem);
  const { rates, initial, definitions, events, period, costs } = equations;
  const all = [
    ...rates,
    ...costs,
    ...initial,
    ...definitions.values(),
    ...events.flatMap(exprsOf),
    ...(period ? [period] : []),
  ];
  const used = new Set(varied.length ? symbolsIn(all) : []);
  const idle = varied.filter((name) => !used.has(name) && !elementsOf(model, name).some((each) => used.has(each)));
  return [
    ...model.warnings,
    ...onceALine(flows.infected.size ? [...signWarnings(flows), ...balanceWarnings(flows)] : []),
    ...instantsIn(equations).map((instant) => instantWarning(equations, instant)),
    ...idle.map((name) => ({ code: "no-effect", message: `varying ${name} has no effect: no equation uses it` })),
  ];
}

export function reviewEquilibria(problem: Problem, metrics: readonly Metric[]): Diagnostic[] {
  const { flows, graph } = problem;
  const mistakes = infectionMistakes(flows, (coefficient: Expr) => problem.bind([coefficient])[0] === graph.zero);
  for (const { name, of } of mistakes.length ? [] : metrics.filter(reads("level"))) {
    const counter = statesIn(problem.quantity(of)).find((state) => flows.counters.has(state));
    if (counter === undefined) continue;
    const message = `${name} has no value: ${flows.name(counter)} is a counter, a state that no rate depends on, and takes no part in equilibria`;
    mistakes.push({ code: "endemic-of-counter", message, fix: `ask for final:${of} with --until` });
  }
  if (problem.model.period) mistakes.push(...withPeriod(problem, metrics));
  if (mistakes.length) throw new InputError(...onceALine(mistakes));
  const isAtStart = metrics.length > 0 && metrics.every((metric) => !reads("r0", "regime", "level")(metric));
  return isFrozen(problem) && !isAtStart ? [frozenWarning(problem)] : [];
}

function withPeriod(problem: Problem, metrics: readonly Metric[]): Diagnostic[] {
  const unmet = metrics.filter(reads("level", "regime")).map(({ name, kind, of }) => ({
    code: "no-equilibrium",
    message: `${name} has no value: a model with a period has no equilibria`,
    fix: `ask for ${kind === "regime" ? "cycle" : "mean"}${of ? `:${of}` : ""} with --from and --until`,
  }));
  return [...unmet, ...(metrics.some(reads("r0")) ? oneOffEvents(problem) : [])];
}

function frozenWarning(problem: Problem): Diagnostic {
  const message = problem.model.events.length
    ? "R0 and equilibria are those of the model frozen at t = 0, without its events"
    : "the rates depend on t, so R0 and equilibria are those of the model frozen at t = 0";
  const period = oneOffEvents(problem).length ? undefined : periodOf(problem);
  return { code: "frozen", message, ...(period && { fix: `for the periodic R0, add the line "period: ${period}"` }) };
}

/** An equality of something that moves holds for no stretch of time, so no run would see it. */
function refuseEqualities({ model, equations }: Problem): void {
  const { graph: g, rates, events } = equations;
  const speedOf = (leaf: Expr): Expr => (leaf === g.time ? g.one : rates[leaf.value]);
  const isFleeting = ({ op, args }: Expr): boolean =>
    op === "eq" && differentiate(g, [g.sub(args[0], args[1])], Uses.state | Uses.time, speedOf)[0] !== g.zero;
  const first = events.findIndex(({ kind, trigger }) => kind === "when" && postorder(trigger).some(isFleeting));
  if (first < 0) return;
  const message = "== holds only for an instant here, which no run can see";
  const fix = "write > or < for a level, and at for a time";
  throw new InputError({ code: "bad-event", message, fix, ...place(model, model.events[first].span) });
}

export function reviewTrajectories(problem: Problem, { maxStep, step }: Integration): Diagnostic[] {
  const { equations } = problem;
  refuseEqualities(problem);
  if (maxStep !== undefined || step !== undefined) return [];
  const instants = instantsIn(equations);
  const { unlocated } = locateSwitches(equations.graph, equations.rates);
  return unlocated
    .filter((condition) => !instants.includes(condition))
    .map((condition) => ({
      code: "unlocated-switch",
      message: `the times at which ${printExpr(equations, condition)} changes cannot be located, so a step may pass over a short pulse`,
      fix: "give --max-step, shorter than the shortest pulse, or write the condition with t, mod and < or >",
    }));
}
