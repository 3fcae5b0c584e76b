// Finds the model in a script: the one that its first call of a solver is given, or else its one function of rates.

import { type Diagnostic, place } from "../../model/diagnostic.ts";
import { pastLimit } from "../../model/limits.ts";
import { type Draft, IMPORT_LIMITS, refuse, type Source, spanAt } from "../draft.ts";
import { assemble } from "./assemble.ts";
import { outcomeOf } from "./control.ts";
import { Interpreter } from "./interpreter.ts";
import { isSolver, problemOf } from "./solvers.ts";
import { systemOf } from "./system.ts";
import { type Language, type Node, nodesIn, type Script } from "./tree.ts";
import { type Argument, attempt, type Closure, unknown } from "./values.ts";

const TIME_NAME = /^(t|tt|times?|_t?|~)$/i;
/** Solvers of other kinds of model, or ones that are set up in steps. */
const OTHER_SOLVER = /^(dede|daspk|ode\.[123]D|dde23|ddesd|ode15i|ddeint|ode|solve_bvp|set_f_params)$/;

export function checkLength(source: Source): void {
  if (source.text.length > IMPORT_LIMITS.size)
    refuse(source, 0, pastLimit("the file's size", IMPORT_LIMITS.size, "characters"), undefined, "limit");
}

const calledName = (node: Node): string => (node.kind === "call" && "name" in node.target ? node.target.name : "");

export function readScript(source: Source, language: Language, script: Script): Draft {
  const machine = new Interpreter(source, language, script);
  let draft: Draft | undefined;
  let again: Diagnostic | undefined;
  machine.intercept = (name, given, at) => {
    if (!isSolver(language, name)) return undefined;
    if (machine.inRates) return unknown(at, "a solver within the rates");
    const message = "the script solves a model again here, and only its first call is imported";
    if (draft) again ??= { code: "solved-again", message, ...place(source, spanAt(source, at)) };
    else draft = assemble(machine, systemOf(machine, problemOf(machine, name, given, at)));
    return unknown(at, "the result of a solver");
  };
  outcomeOf(() => machine.evaluate(script.body, machine.root));

  const functions = [...new Set(machine.root.variables.values())].filter((value) => value.kind === "closure");
  const solves = (node: Node): boolean => isSolver(language, calledName(node));
  const unset = ({ node }: Closure, from: number): Argument[] =>
    node.parameters
      .slice(from)
      .flatMap(({ name, preset }) =>
        preset || name === "..."
          ? []
          : [{ name, value: machine.lookUp(name, machine.root) ?? machine.freeValue(name) }],
      );
  // A MATLAB file starts at its first function, and others may leave their solving to a caller.
  const isEntry = ({ node }: Closure, k: number): boolean =>
    nodesIn(node).some(solves) || (language === "matlab" && !k && !node.parameters.length);
  for (const each of functions.filter(isEntry))
    if (!draft && !machine.called.has(each.node))
      attempt(() => machine.invoke(each, unset(each, 0), each.node.at, machine.root));
  if (draft) return { ...draft, warnings: [...(draft.warnings ?? []), ...(again ? [again] : [])] };

  const unreached = nodesIn(script.body).find((node) => solves(node) || OTHER_SOLVER.test(calledName(node)));
  if (unreached) machine.refuse(unknown(unreached.at, `this use of ${calledName(unreached)}`));
  const timeIn = ({ node }: Closure): number =>
    node.parameters.slice(0, language === "r" ? 1 : 2).findIndex(({ name }) => TIME_NAME.test(name));
  const helpers = new Set(
    functions.flatMap(({ node }) => nodesIn(node).map(calledName)).map((name) => machine.root.variables.get(name)),
  );
  const candidates = functions.filter(
    (each) => each.node.parameters.length > 1 && timeIn(each) >= 0 && !helpers.has(each),
  );
  const [rates, other] = candidates;
  if (!rates)
    refuse(
      source,
      0,
      "no model was found: there is no call of a solver, and no function of the time and the states",
      undefined,
      "no-model",
    );
  if (other)
    refuse(
      source,
      other.node.at,
      "there are several functions of rates, and no call of a solver to tell which is the model",
      "add the call, or keep one function",
    );
  const problem = { at: rates.node.at, rates, isTimeFirst: timeIn(rates) === 0, extra: unset(rates, 2) };
  return assemble(machine, systemOf(machine, problem));
}
