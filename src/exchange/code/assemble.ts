// Makes a draft of the states, and of those quantities that their rates and starts depend on.

import { place } from "../../model/diagnostic.ts";
import { nodesOf } from "../../model/walk.ts";
import { type Draft, type DraftValue, spanAt } from "../draft.ts";
import { binary, type Formula, initialOf, named, number, replaced, TIME } from "../formula.ts";
import type { Machine, Quantity } from "./machine.ts";
import { attempt, formulaOf, scalar, unknown, type Value } from "./values.ts";

export interface System {
  readonly at: number;
  readonly states: readonly Value[];
  readonly rates: readonly Value[];
  readonly starts?: readonly (Value | undefined)[];
  /** The time at which the solver starts, where there is a solver. */
  readonly from?: Value;
}

/** `dS`, `dSdt`, `dS_dt` and `Sdot` are all the rate of `S`. */
export const stateOfRate = (name = ""): string | undefined =>
  (/^d_?(.+?)(?:[._]?dt)?$/.exec(name) ?? /^(.+?)[._]?(?:dot|prime)$/.exec(name))?.[1];

export function assemble(machine: Machine, { at, states, rates, starts, from }: System): Draft {
  const needed = (value: Value): Formula => {
    const result = attempt(() => scalar(formulaOf(value, at)));
    return result.kind === "unknown" ? machine.refuse(result) : formulaOf(result, at);
  };
  const own = states.map((state) => machine.quantityOf(state) as Quantity);
  /** A quantity that is only another word for a state's initial value. */
  const startOf = new Map<Quantity, Quantity>();
  /** A flow that one rate consists of keeps its name if another rate uses it. */
  const shared = new Set(
    rates.flatMap((rate) => {
      const formula = machine.quantityOf(rate)?.formula ?? (rate.kind === "scalar" ? rate.formula : TIME);
      machine.spend(at, machine.measure(formula).size);
      return nodesOf(formula).map((node) => machine.quantityOf(scalar(node)));
    }),
  );
  const lines = own.map((state, k) => {
    const [rate, start] = [machine.quantityOf(rates[k]), machine.quantityOf(starts?.[k])];
    // `decay` is not the rate of `ecay`.
    const hinted =
      rate?.isUnnamed || /^d[a-z]{2,}(?<!dt)$/.test(rate?.name ?? "") ? undefined : stateOfRate(rate?.name);
    const fromStart = start?.isUnnamed ? undefined : /^(.+?)_?(?:0|init)$/.exec(start?.name ?? "")?.[1];
    if (state.isUnnamed) state.name = hinted ?? fromStart ?? state.name;
    const isStart = start?.formula && (start.isUnnamed || start.name === state.name) && !startOf.has(start);
    if (isStart) startOf.set(start, state);
    const isRate =
      rate?.formula &&
      (rate.isUnnamed || (!shared.has(rate) && (hinted !== undefined || machine.measure(rate.formula).size > 1)));
    const given = starts?.[k];
    return {
      rate: isRate ? (rate.formula as Formula) : needed(rates[k]),
      initial: isStart ? start.formula : given && needed(given),
      description:
        state.description ?? (isRate ? rate.description : undefined) ?? (isStart ? start.description : undefined),
    };
  });

  const used = new Set<Quantity>();
  const formulas = lines.flatMap(({ rate, initial }) => (initial ? [rate, initial] : [rate]));
  let usesTime = false;
  for (const formula of formulas) {
    machine.spend(at, machine.measure(formula).size);
    for (const node of nodesOf(formula)) {
      usesTime ||= node.kind === "time";
      const quantity = machine.quantityOf(scalar(node));
      if (quantity?.isState && !own.includes(quantity)) machine.refuse(unknown(at, "a state of another system"));
      if (!quantity || quantity.isState || used.has(quantity) || startOf.has(quantity)) continue;
      used.add(quantity);
      if (quantity.formula) formulas.push(quantity.formula);
    }
  }

  const offset = usesTime && from ? machine.constant(scalar(needed(from))) : 0;
  if (!Number.isFinite(offset)) machine.refuse(unknown(at, "a start time that is not a fixed number"));
  const kept = machine.quantities.filter((quantity) => used.has(quantity));
  const names = new Map<Quantity, string>();
  const [wanted, taken] = [new Set([...own, ...kept].map(({ name }) => name)), new Map<string, number>()];
  for (const quantity of [...own, ...kept]) {
    let count = (taken.get(quantity.name) ?? 0) + 1;
    while (count > 1 && wanted.has(`${quantity.name}_${count}`)) count++;
    taken.set(quantity.name, count);
    names.set(quantity, count > 1 ? `${quantity.name}_${count}` : quantity.name);
  }
  const nameOf = (quantity: Quantity): string => names.get(quantity) as string;
  const written = (formula: Formula, isStart = false): Formula =>
    replaced(formula, (leaf) => {
      if (leaf.kind === "time" && offset) return binary(offset < 0 ? "-" : "+", TIME, number(Math.abs(offset)));
      const quantity = machine.quantityOf(scalar(leaf));
      const state = isStart && quantity?.isState ? quantity : quantity && startOf.get(quantity);
      return state ? initialOf(nameOf(state)) : quantity && named(nameOf(quantity));
    });
  const message = `the script starts at time ${offset} and a model at 0, so its t counts from there`;
  return {
    states: lines.map(({ rate, initial, description }, k) => ({
      name: nameOf(own[k]),
      rate: written(rate),
      initial: initial && written(initial, true),
      description,
    })),
    values: kept.map(
      (each): DraftValue => ({
        name: nameOf(each),
        value: each.formula && written(each.formula),
        description: each.description,
      }),
    ),
    warnings: offset ? [{ code: "time-shifted", message, ...place(machine.source, spanAt(machine.source, at)) }] : [],
  };
}
