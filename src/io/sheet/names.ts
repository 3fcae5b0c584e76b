import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";
import { settableNames } from "../../model/settable.ts";

/**
 * Finds the model's name, or one of `extra`, that a header stands for. Another letter case will do where only one
 * of all the names fits: with a state `S` and a parameter `s`, neither is ever taken for the other.
 */
export function nameMatcher(model: Model, extra: readonly string[]): (header: string) => string | undefined {
  const others = [...model.states, ...model.definitions, ...model.arrays].map(({ name }) => name);
  const names = new Set([...settableNames(model), ...others, ...extra]);
  const byLowerCase = new Map<string, string | undefined>();
  for (const name of names) byLowerCase.set(name.toLowerCase(), byLowerCase.has(name.toLowerCase()) ? undefined : name);
  return (header) => {
    const name = spelledName(header);
    return names.has(name) ? name : byLowerCase.get(name.toLowerCase());
  };
}
