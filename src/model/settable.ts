import { quoted } from "./characters.ts";
import { type Diagnostic, InputError } from "./diagnostic.ts";
import { arrayOf, gathered, scaleOf } from "./elements.ts";
import type { Model, Named } from "./model.ts";
import { nearestName, spelledName } from "./names.ts";
import { keysIn } from "./walk.ts";

type Names = Pick<Model, "states" | "parameters" | "definitions" | "arrays">;

/** The arrays that can be set whole: those of parameters, and the initial values of those of states, as `I(0)`. */
export const settableArrays = ({ arrays }: Names): string[] =>
  arrays.flatMap(({ name, kind }) => (kind === "definition" ? [] : kind === "state" ? `${name}(0)` : name));

/** The parameters, then the initial values as `I(0)`, then the arrays and their factors. */
export function settableNames(model: Names): string[] {
  const arrays = settableArrays(model);
  const values = [...model.parameters.map(({ name }) => name), ...model.states.map(({ name }) => `${name}(0)`)];
  return [...values, ...arrays, ...arrays.map(scaleOf)];
}

/** The parameters that can be varied, with an array of them as one. */
export function wholeParameters({ parameters, arrays, sizes }: Model): string[] {
  const whole = new Set(arrays.flatMap(({ name, kind }) => (kind === "parameter" ? name : [])));
  const names = parameters.map(({ name }) => (whole.has(arrayOf(name)) ? arrayOf(name) : name));
  return [...new Set(names)].filter((name) => !sizes.includes(name));
}

export const whyNotVaried = (size: string): Diagnostic => ({
  code: "not-variable",
  message: `${size} decides which elements there are, so it can be set but not varied`,
  fix: `run once for each value, with --set ${size}=...`,
});

const settable = new WeakMap<Model, ReadonlySet<string>>();

/** The spelled name of the parameter or initial value that a user typed. Anything else is an `InputError`. */
export function checkSettable(model: Model, typedName: string): string {
  const name = spelledName(typedName);
  const names = settable.get(model) ?? new Set(settableNames(model));
  settable.set(model, names);
  if (names.has(name)) return name;
  throw new InputError(whyNotSettable(model, name));
}

export function whyNotSettable(model: Names, name: string): Diagnostic {
  const settable = settableNames(model);
  if (settable.includes(`${name}(0)`)) {
    return {
      code: "not-settable",
      message: `${name} is a state, not a parameter`,
      fix: `for its initial value, write ${name}(0)`,
    };
  }
  const defined = model.definitions.map((each) => each.name).filter((each) => each === name || arrayOf(each) === name);
  if (defined.length) {
    const behind = keysBehind(model, defined);
    const isBehind = (key: string): boolean => behind.has(key) || (key.endsWith("(0)") && behind.has(key.slice(0, -3)));
    const sources = [...new Set(settable.filter(isBehind).map(arrayOf))];
    return {
      code: "not-settable",
      message: `${name} is a definition, computed from other values, so it cannot be set or varied`,
      fix:
        sources.length > 0 ? `use what is behind it: ${listed(sources)}` : `give ${name} a plain number in the model`,
    };
  }
  const short = [...gathered(model.parameters), ...gathered(model.states).map((state) => `${state}(0)`)];
  const nearest = nearestName(arrayOf(name), short);
  return {
    code: "unknown-name",
    message: `the model has no parameter ${quoted(name)}`,
    fix: elementAdvice(model, name) ?? (nearest ? `did you mean ${nearest}?` : `use one of ${listed(short)}`),
  };
}

/** For a name that has a subscript which its array lacks. */
export function elementAdvice({ arrays }: Names, name: string): string | undefined {
  const array = arrays.find((each) => name.startsWith(`${each.name}[`));
  return array && `the elements of ${array.name} run from ${array.elements[0]} to ${array.elements.at(-1)}`;
}

/** Names for a message: a long list is cut short. */
export function listed(names: readonly string[], most = 30): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** These names, and all that the definitions among them depend on. */
export function keysBehind({ definitions }: Names, names: readonly string[]): Set<string> {
  const keys = new Set(names);
  for (const definition of definitions.toReversed()) {
    if (keys.has(definition.name)) for (const key of keysIn(definition.expression)) keys.add(key);
  }
  return keys;
}

/** The parameters that no rate, definition, initial value, requirement or event names. An array counts as one. */
export function unusedParameters(model: Model): Named[] {
  const { cost, finalCost, budgets = [] } = model.objective ?? {};
  const expressions = [
    ...model.states.flatMap(({ rate, initial }) => (initial ? [rate, initial] : [rate])),
    ...model.definitions.map(({ expression }) => expression),
    ...model.requirements.map(({ condition }) => condition),
    ...model.events.flatMap(({ trigger, assignments }) => [...trigger, ...assignments.flat()]),
    ...(model.period ? [model.period] : []),
    ...[cost, finalCost, ...budgets].flatMap((each) => each?.syntax ?? []),
  ];
  const used = new Set(model.sizes);
  for (const expression of expressions) for (const key of keysIn(expression)) used.add(key);
  return [
    ...model.parameters.filter(({ name }) => !name.includes("[") && !used.has(name)),
    ...model.arrays.filter(({ kind, elements }) => kind === "parameter" && !elements.some((name) => used.has(name))),
  ];
}
