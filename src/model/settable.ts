import { quoted } from "./characters.ts";
import { type Diagnostic, InputError } from "./diagnostic.ts";
import type { Model } from "./model.ts";
import { nearestName, spelledName } from "./names.ts";
import { keysIn } from "./walk.ts";

type Names = Pick<Model, "states" | "parameters" | "definitions">;

/** The parameters, then the initial values as `I(0)`. */
export function settableNames({ parameters, states }: Names): string[] {
  return [...parameters.map(({ name }) => name), ...states.map(({ name }) => `${name}(0)`)];
}

/** The spelled name of the parameter or initial value that a user typed. Anything else is an `InputError`. */
export function checkSettable(model: Model, typedName: string): string {
  const name = spelledName(typedName);
  if (settableNames(model).includes(name)) return name;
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
  if (model.definitions.some((definition) => definition.name === name)) {
    const behind = keysBehind(model, [name]);
    const sources = settable.filter((key) => behind.has(key) || (key.endsWith("(0)") && behind.has(key.slice(0, -3))));
    return {
      code: "not-settable",
      message: `${name} is a definition, computed from other values, so it cannot be set or varied`,
      fix:
        sources.length > 0 ? `use what is behind it: ${listed(sources)}` : `give ${name} a plain number in the model`,
    };
  }
  const nearest = nearestName(name, settable);
  return {
    code: "unknown-name",
    message: `the model has no parameter ${quoted(name)}`,
    fix: nearest ? `did you mean ${nearest}?` : `use one of ${listed(settable)}`,
  };
}

/** Names for a message: a long list is cut short. */
export function listed(names: readonly string[]): string {
  const most = 30;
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

/** The parameters that no rate, definition, initial value or requirement names. */
export function unusedParameters(model: Names & Pick<Model, "requirements">): Model["parameters"] {
  const expressions = [
    ...model.states.flatMap(({ rate, initial }) => (initial ? [rate, initial] : [rate])),
    ...model.definitions.map(({ expression }) => expression),
    ...model.requirements.map(({ condition }) => condition),
  ];
  const used = new Set(expressions.flatMap(keysIn));
  return model.parameters.filter(({ name }) => !used.has(name));
}
