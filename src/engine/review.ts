import { type Diagnostic, InputError } from "../model/diagnostic.ts";
import { balanceWarnings } from "../model/flows/balance.ts";
import { infectionMistakes } from "../model/flows/mistakes.ts";
import { type Expr, statesIn, symbolsIn } from "../model/graph/expr.ts";
import { printExpr } from "../model/graph/to-syntax.ts";
import { isFrozen } from "./evaluator.ts";
import type { Integration } from "./integration.ts";
import type { Metric } from "./metric.ts";
import { reads } from "./metric.ts";
import type { Problem } from "./problem.ts";
import { locateSwitches } from "./trajectory/switches.ts";

// What can be said of a problem before any cell is computed. Errors are thrown, and warnings returned.

export function reviewModel(problem: Problem): Diagnostic[] {
  const { model, equations, flows, varied } = problem;
  const used = new Set(symbolsIn(...equations.rates, ...equations.initial, ...equations.definitions.values()));
  const idle = varied.filter((name) => !used.has(name));
  return [
    ...model.warnings,
    ...(flows.infected.size ? balanceWarnings(flows) : []),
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
  if (mistakes.length) throw new InputError(...mistakes);
  const message = "the rates depend on t, so R0 and equilibria are those of the model frozen at t = 0";
  return isFrozen(problem) ? [{ code: "frozen", message }] : [];
}

export function reviewTrajectories({ equations }: Problem, { maxStep, step }: Integration): Diagnostic[] {
  if (maxStep !== undefined || step !== undefined) return [];
  return locateSwitches(equations.graph, equations.rates).unlocated.map((condition) => ({
    code: "unlocated-switch",
    message: `the times at which ${printExpr(equations, condition)} changes cannot be located, so a step may pass over a short pulse`,
    fix: "give --max-step, shorter than the shortest pulse, or write the condition with t, mod and < or >",
  }));
}
