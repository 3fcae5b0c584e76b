// Reads odin and odin2, whose lines are equations in any order.

import { type Draft, refuse, type Source } from "../draft.ts";
import { TIME } from "../formula.ts";
import { assemble } from "./assemble.ts";
import { outcomeOf } from "./control.ts";
import { Interpreter } from "./interpreter.ts";
import type { Quantity } from "./machine.ts";
import { type Node, type NodeOf, nodesIn, type Script, variablesOf } from "./tree.ts";
import { argumentsIn, attempt, formulaOf, scalar, unknown, type Value } from "./values.ts";

const calleeOf = (node: Node): string => (node.kind === "call" && "name" in node.target ? node.target.name : "");
const isEquation = (node: Node): boolean => node.kind === "assign" && /^(deriv|update)$/.test(calleeOf(node.target));

export function odinBlocks({ body }: Script): NodeOf<"block">[] {
  return nodesIn(body).filter((node): node is NodeOf<"block"> => node.kind === "block" && node.parts.some(isEquation));
}

/** The values that the script around the model gives when it first makes an instance of it. */
function suppliedTo(machine: Interpreter): Map<string, Value> {
  let supplied: Map<string, Value> | undefined;
  machine.intercept = (name, given, at) => {
    if (name === "odin.new.set_user" || name === "dust_system_set_state")
      machine.refuse(unknown(at, "a later change to the model"));
    if (!/^(odin|odin\.new|dust_system_create)$/.test(name)) return undefined;
    const isDust = name === "dust_system_create";
    const lists = given
      .filter((each) => (each.name ? each.name === "user" || each.name === "pars" : each.value.kind !== "library"))
      .slice(0, 1);
    const listed = lists.flatMap(({ value }) =>
      value.kind === "vector"
        ? argumentsIn(value)
        : machine.refuse(value.kind === "unknown" ? value : unknown(at, "this list of values")),
    );
    supplied ??= new Map([...(isDust ? [] : given), ...listed].map((each) => [each.name ?? "", each.value]));
    return { kind: "library", name: "odin.new", at };
  };
  outcomeOf(() => machine.evaluate(machine.script.body, machine.root));
  return supplied ?? new Map();
}

export function readOdin(source: Source, script: Script, [model, second]: readonly NodeOf<"block">[]): Draft {
  if (second) refuse(source, second.at, "this is a second model", "keep one model in the file");
  const machine = new Interpreter(source, "r", script);
  const supplied = model === script.body ? new Map<string, Value>() : suppliedTo(machine);
  const scope = machine.scopeIn();
  const [rates, starts, definitions] = [0, 1, 2].map(() => new Map<string, NodeOf<"assign">>());
  const arrays = new Map<string, Value>();
  for (const line of model.parts) {
    if (line.kind !== "assign") continue;
    const role = calleeOf(line.target);
    const target = line.target.kind === "call" ? (line.target.items[0]?.value ?? line.target) : line.target;
    const [name = ""] = variablesOf(target);
    if (role === "update") refuse(source, line.at, "update() makes a model in discrete time, which is not understood");
    if (role === "output" || role === "config") continue;
    const table = role === "deriv" ? rates : role === "initial" ? starts : definitions;
    if (target.kind !== "name" || (role && table === definitions)) {
      if (table !== definitions) machine.refuse(unknown(line.at, "an array"));
      arrays.set(name, unknown(line.at, "an array"));
    } else if (table.has(name)) refuse(source, line.at, `${name} is given twice`);
    else if (line.target.kind === "call" && line.target.items.length > 1)
      machine.refuse(unknown(line.at, `an option of ${role}()`));
    else table.set(name, line);
  }
  for (const [name, { at }] of starts)
    if (!rates.has(name)) refuse(source, at, `${name} has an initial value and no rate`);
  for (const [name, { at }] of definitions) if (rates.has(name)) refuse(source, at, `${name} is given twice`);
  for (const name of ["t", "time"]) scope.variables.set(name, scalar(TIME));
  for (const [name, line] of [...rates, ...definitions])
    scope.variables.set(name, machine.add({ name, isState: rates.has(name), description: machine.commentOn(line) }));
  for (const [name, value] of arrays) scope.variables.set(name, value);
  machine.inRates = true;

  const defined = (name: string, { value }: NodeOf<"assign">): Value | undefined => {
    if (value.kind !== "call" || !/^(user|parameter)$/.test(calleeOf(value))) return machine.evaluate(value, scope);
    const given = supplied.get(name);
    const inner = machine.quantityOf(given);
    const preset = value.items.find((item) => !item.name || item.name === "default");
    if (given) return inner?.name === name && inner.formula ? scalar(inner.formula) : given;
    return preset && machine.evaluate(preset.value, scope);
  };
  const [rateValues, startValues] = [rates, starts].map((table) =>
    [...rates.keys()].map((name) => {
      const line = table.get(name);
      return line && machine.evaluate(line.value, scope);
    }),
  );
  // Only the definitions that the model reaches need to be understood.
  const reached = new Set<NodeOf<"assign">>([...rates.values(), ...starts.values()]);
  for (const line of reached)
    for (const node of nodesIn(line.value)) {
      const definition = node.kind === "name" && definitions.get(node.name);
      if (!definition || reached.has(definition)) continue;
      reached.add(definition);
      const value = arrays.get(node.name) ?? defined(node.name, definition);
      const result = value && attempt(() => scalar(formulaOf(value, definition.at)));
      if (result?.kind === "unknown") machine.refuse(result);
      (machine.quantityOf(scope.variables.get(node.name)) as Quantity).formula =
        result && formulaOf(result, definition.at);
    }
  const states = [...rates.keys()].map((name) => scope.variables.get(name) as Value);
  if (states.some(({ kind }) => kind !== "scalar")) machine.refuse(unknown(model.at, "an array"));
  // Wrapped, so that a rate which is just a definition's name keeps that name.
  const wrapped = (rateValues as Value[]).map((rate) =>
    rate.kind === "scalar" ? machine.add({ name: "rate", formula: rate.formula, isUnnamed: true }) : rate,
  );
  return assemble(machine, { at: model.at, states, rates: wrapped, starts: startValues });
}
