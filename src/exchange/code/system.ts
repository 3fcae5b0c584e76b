// Calls the function of the rates with the states as unknowns.

import { TIME } from "../formula.ts";
import { type System, stateOfRate } from "./assemble.ts";
import { forgetting } from "./control.ts";
import type { Machine } from "./machine.ts";
import { joined } from "./operators.ts";
import type { Problem } from "./solvers.ts";
import { nodesIn, variablesOf } from "./tree.ts";
import { argumentsIn, attempt, isMatrix, scalar, type Unknown, unknown, type Value, vector } from "./values.ts";

/** Without a start, each count of states is tried in turn. A longer model is not written out line by line. */
const MOST_TRIED = 100;

type Names = readonly (string | undefined)[];

function ratesOf(machine: Machine, { at, rates, isTimeFirst, extra }: Problem, names: Names): System | Unknown {
  const { language } = machine;
  if (rates.kind !== "closure")
    return rates.kind === "unknown" ? rates : unknown(at, "a function of rates that is not in this file");
  const word = rates.node.parameters[isTimeFirst ? 1 : 0]?.name ?? "y";
  const isAlone = names.length === 1;
  const states = names.map((name, k) =>
    machine.add({
      name: name ?? (isAlone ? word : `${word}${k + Number(language !== "python")}`),
      isUnnamed: !name,
      isState: true,
    }),
  );
  const state = vector(states, language === "matlab" ? "column" : "row", names);
  const given = [{ value: scalar(TIME) }, { value: state }];
  if (!isTimeFirst) given.reverse();
  let result = unknown(at, "this function") as Value;
  const run = (): void => {
    result = attempt(() => machine.invoke(rates, [...given, ...extra], at, machine.root));
  };
  machine.inRates = true;
  // What one call leaves behind, the next would see.
  if (forgetting(machine, unknown(rates.node.at, "a function of rates that changes variables outside it"), run)) run();
  machine.inRates = false;
  if (language === "r" && result.kind === "vector")
    result =
      result.shape === "list" && result.items.length
        ? result.items[0]
        : unknown(rates.node.at, "a result that is not a list");
  const outer = result;
  if (language === "python" && isAlone && outer.kind === "vector" && isMatrix(outer))
    result = attempt(() => joined(machine, argumentsIn(outer), "row", at));
  if (result.kind === "unknown") return result;
  const items = result.kind === "vector" ? result.items : [result];
  if (items.length !== names.length)
    return {
      kind: "unknown",
      at: rates.node.at,
      why: `the function gives ${items.length} rates for ${names.length} states`,
    };
  return { at, states, rates: items };
}

/** With no start to name them, R's states are known by their rates: `dS` is that of `S`. */
function namesFromRates(machine: Machine, problem: Problem): Names | undefined {
  if (problem.rates.kind !== "closure") return undefined;
  const nodes = nodesIn(problem.rates.node);
  const assigned = new Set(nodes.flatMap((node) => (node.kind === "assign" ? variablesOf(node.target) : [])));
  const texts = new Set(nodes.flatMap((node) => (node.kind === "text" ? node.text : [])));
  const mentioned = new Set(
    nodes.flatMap((node) => (node.kind === "name" && !assigned.has(node.name) ? node.name : [])),
  );
  const names = [...new Set([...assigned].flatMap((name) => stateOfRate(name) ?? []))];
  if (!names.some((name) => texts.has(name) || mentioned.has(name))) return undefined;
  const list = nodes.findLast(
    (node) =>
      node.kind === "call" &&
      variablesOf(node.target)[0] === "c" &&
      node.items.every(({ value }) => value.kind === "name" && stateOfRate(value.name)),
  );
  const ordered = list?.kind === "call" ? list.items.map(({ value }) => stateOfRate(variablesOf(value)[0])) : [];
  const system = ratesOf(machine, problem, ordered);
  if ("kind" in system)
    return machine.refuse(ordered.length ? system : unknown(problem.at, "the order of the states, without a start,"));
  return ordered;
}

function withoutStart(machine: Machine, problem: Problem): System {
  const names = machine.language === "r" ? namesFromRates(machine, problem) : undefined;
  let failure: Unknown | undefined;
  for (let count = 1; count <= MOST_TRIED; count++) {
    const system = ratesOf(machine, problem, names ?? Array.from({ length: count }));
    const cause = "kind" in system ? system : system.rates.find((rate) => rate.kind === "unknown");
    if (!cause) return system as System;
    // A wrong count has failures of its own, which say the least.
    if (!failure || /not there|unpacking|rates for|unlike shapes/.test(failure.why))
      failure = !failure || !/unpacking|rates for/.test(cause.why) ? cause : failure;
  }
  return machine.refuse(failure as Unknown);
}

export function systemOf(machine: Machine, problem: Problem): System {
  const { at, start, times } = problem;
  const first =
    times?.kind === "vector" ? times.items[0] : times?.kind === "unknown" ? (times.first ?? times) : undefined;
  // In MATLAB, a single time is the end.
  const from =
    first ??
    (!times || machine.isOpen(times) || machine.language === "matlab" ? undefined : unknown(at, "the start time"));
  if (!start || machine.isOpen(start)) return { ...withoutStart(machine, problem), from };
  if (start.kind === "unknown") return machine.refuse(start);
  const starts = start.kind === "vector" ? argumentsIn(start) : [{ value: start, name: undefined }];
  if (!starts.length) machine.refuse(unknown(at, "an empty start"));
  const system = ratesOf(
    machine,
    problem,
    starts.map(({ name }) => name),
  );
  return "kind" in system ? machine.refuse(system) : { ...system, starts: starts.map(({ value }) => value), from };
}
