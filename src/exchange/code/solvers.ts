// What the call of a solver says: the rates, the start, the times and the further arguments.

import { refuse } from "../draft.ts";
import { shortName } from "./library.ts";
import type { Machine } from "./machine.ts";
import type { Language } from "./tree.ts";
import { type Argument, argumentsIn, NOTHING, unknown, type Value } from "./values.ts";

export interface Problem {
  readonly at: number;
  readonly rates: Value;
  readonly isTimeFirst: boolean;
  readonly extra: readonly Argument[];
  readonly start?: Value;
  readonly times?: Value;
}

const SOLVERS: Readonly<Record<Language, RegExp>> = {
  r: /^(ode|lsoda|lsodar|lsode|lsodes|vode|radau|rk|rk4|euler)$/,
  python: /^(odeint|solve_ivp)$/,
  matlab: /^(ode(23|45|78|89|113|15s|23s|23t|23tb)|lsode)$/,
};
/** The arguments that come by place, in their order. */
const PLACES = {
  r: ["y", "times", "func", "parms", "method"],
  odeint: ["func", "y", "times", "args", "Dfun"],
  solve_ivp: ["func", "times", "y", "method", "t_eval", "dense_output", "events", "vectorized", "args"],
  matlab: ["func", "times", "y", "options"],
  lsode: ["func", "y", "times"],
};
const SYNONYMS = new Map(
  Object.entries({ y0: "y", t: "times", time: "times", t_span: "times", fun: "func", f: "func", parm: "parms" }),
);
/** Options that change only how well or how fast the same model is solved. */
const NUMERICAL =
  /^(method|[ar]tol|h(min|max|ini|0)|max(steps|ordn?|ords)|mx\w+|jac\w*|dfun|col_deriv|full_output|printmessg|verbose|tcrit|t_eval|dense_output|vectorized|(first|max|min)_step|(rel|abs)tol|(max|initial)step|refine|stats|normcontrol|jpattern|maxorder|bdf|output(fcn|sel)|ynames|mf)$/i;
const CHANGING = /^(events?|rootfunc?|forcings|fcontrol|init(func|forc|par)|dllname|lags|mass)$/i;

export const isSolver = (language: Language, name: string): boolean => SOLVERS[language].test(shortName(name));

const isEmpty = (value: Value): boolean => value.kind === "nothing" || (value.kind === "vector" && !value.items.length);

export function problemOf(machine: Machine, full: string, given: readonly Argument[], at: number): Problem {
  const { language } = machine;
  const name = shortName(full);
  const places =
    PLACES[language === "python" || (language === "matlab" && name === "lsode") ? (name as "odeint") : language];
  const slots = new Map(
    given.flatMap((each) => (each.name ? [[SYNONYMS.get(each.name) ?? each.name, each.value] as const] : [])),
  );
  const queue = given.filter((each) => !each.name);
  for (const place of places)
    if (!slots.has(place) && queue.length) slots.set(place, (queue.shift() as Argument).value);
  const taken = (key: string): Value | undefined => {
    const value = slots.get(key);
    slots.delete(key);
    return value;
  };
  const listed = (value: Value | undefined, what: string): Argument[] => {
    if (!value || value.kind === "nothing") return [];
    return value.kind === "vector"
      ? argumentsIn(value)
      : machine.refuse(value.kind === "unknown" ? value : unknown(at, what));
  };
  const [rates, start, times, parms, args, tfirst, options] = [
    "func",
    "y",
    "times",
    "parms",
    "args",
    "tfirst",
    "options",
  ].map(taken);
  if (!rates || !start) return machine.refuse(unknown(at, `a call of ${name} without rates or a start`));
  const extra: Argument[] =
    language === "r" ? [{ value: parms ?? NOTHING }] : listed(args, "an args that is not a tuple");
  const method = slots.get("method");
  if (method?.kind === "text" && method.text === "iteration") machine.refuse(unknown(at, "a model in discrete time"));
  for (const { name: key = "", value } of [
    ...[...slots].map(([name, value]) => ({ name, value })),
    ...listed(options, "this set of options"),
  ]) {
    if (NUMERICAL.test(key) || isEmpty(value)) continue;
    if (language === "r" && !CHANGING.test(key)) extra.push({ name: key, value });
    else
      refuse(
        machine.source,
        at,
        `the solver's option "${key}" may change the model, and is not understood`,
        "take it out, and add what it does to the model file",
      );
  }
  if (tfirst && Number.isNaN(machine.constant(tfirst))) machine.refuse(unknown(at, "this tfirst"));
  const isTimeFirst = name === "odeint" ? Boolean(machine.constant(tfirst)) : language === "r" || name !== "lsode";
  const found = rates.kind === "text" && language === "matlab" ? machine.lookUp(rates.text, machine.root) : undefined;
  return { at, rates: found ?? rates, start, times, isTimeFirst, extra: [...extra, ...queue] };
}
