// A system's events as the kernel takes them: when each is due, the gaps that decide its condition, and its new values.

import { EventField, EventRoutine } from "../../../assembly/abi.ts";
import type { Event } from "../../model/graph/equations.ts";
import { type Expr, isComparison, Table, Uses } from "../../model/graph/expr.ts";
import type { Graph } from "../../model/graph/graph.ts";
import type { Kernel } from "../kernel.ts";

export interface SystemEvent extends Event {
  /** Its times are wanted. */
  readonly isLogged?: boolean;
}

export const conditionOf = (g: Graph, { kind, trigger }: Event): Expr => (kind === "when" ? trigger[0] : g.zero);

const moves = (expr: Expr): boolean => (expr.uses & (Uses.state | Uses.time)) !== 0;

/** The quantities whose signs decide these conditions, and the conditions with state 2k standing for gap k. */
export function gapsOf(g: Graph, conditions: readonly Expr[]): { gaps: Expr[]; truths: Expr[] } {
  const places = new Map<Expr, number>();
  const known = new Table<Expr>();
  const less = (a: Expr, b: Expr): Expr => {
    const gap = g.sub(b, a);
    places.set(gap, places.get(gap) ?? places.size);
    return g.apply("lt", g.zero, g.state(2 * (places.get(gap) as number)));
  };
  const not = (truth: Expr): Expr => g.sub(g.one, truth);
  const differ = (a: Expr, b: Expr): Expr =>
    b === g.zero && (isComparison(a) || a.op === "select") ? truthOf(a) : g.add(less(a, b), less(b, a));
  const decide = (expr: Expr): Expr => {
    const [a, b, c] = expr.args;
    if (!moves(expr)) return g.truth(expr);
    if (expr.op === "select") return g.select(truthOf(a), truthOf(b), truthOf(c));
    if (expr.op === "lt") return less(a, b);
    if (expr.op === "le") return not(less(b, a));
    if (expr.op === "eq") return not(differ(a, b));
    return expr.op === "ne" ? differ(a, b) : differ(expr, g.zero);
  };
  function truthOf(expr: Expr): Expr {
    known.set(expr, known.get(expr) ?? decide(expr));
    return known.get(expr) as Expr;
  }
  const truths = conditions.map(truthOf);
  return { gaps: [...places.keys()], truths };
}

/** The first time after `t` at which an event is due; NaN where its times make no sense. */
function nextTime(g: Graph, { kind, trigger: [first, start] }: Event): Expr {
  const never = g.constant(Number.POSITIVE_INFINITY);
  if (kind === "when") return never;
  if (kind === "at") return g.select(g.apply("le", first, g.time), never, first);
  const passed = g.apply("max", g.zero, g.add(g.apply("floor", g.div(g.sub(g.time, start), first)), g.one));
  return g.select(g.apply("lt", g.zero, first), g.add(start, g.mul(passed, first)), g.constant(Number.NaN));
}

/** `targetOf` numbers a state or an assigned parameter as the kernel does. */
export function compileEvents(
  g: Graph,
  events: readonly SystemEvent[],
  truths: readonly Expr[],
  targetOf: (leaf: Expr) => number,
): { routines: (readonly Expr[])[]; store(kernel: Kernel): number } {
  const routines: (readonly Expr[])[] = [];
  routines[EventRoutine.Times] = events.map((event) => nextTime(g, event));
  routines[EventRoutine.Conditions] = truths;
  // A list of times has one routine for them all.
  const numbers = new Map<string, number>();
  const routineOf = events.map(({ values }) => {
    const key = [...values.values()].map(({ id }) => id).join();
    numbers.set(key, numbers.get(key) ?? EventRoutine.Jumps + numbers.size);
    routines[numbers.get(key) as number] = [...values.values()];
    return numbers.get(key) as number;
  });
  const rowOf = (kernel: Kernel, { values, isLogged }: SystemEvent, k: number): number[] => {
    const row: number[] = [];
    row[EventField.Routine] = routineOf[k];
    row[EventField.Count] = values.size;
    row[EventField.Targets] = kernel.storeIntegers([...values.keys()].map(targetOf));
    row[EventField.IsLogged] = Number(isLogged ?? false);
    return row;
  };
  return { routines, store: (kernel) => kernel.storeIntegers(events.flatMap((event, k) => rowOf(kernel, event, k))) };
}
