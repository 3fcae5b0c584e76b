// The names of arrays and of their elements, as options and columns have them.

import type { Model, Named } from "./model.ts";

export const elementName = (array: string, members: readonly (number | string)[]): string =>
  `${array}[${members.join()}]`;

/** `S` for `S[3]`, and `S(0)` for `S[3](0)`. Any other name stays as it is. */
export const arrayOf = (name: string): string => (name.includes("[") ? name.replace(/\[.*\]/, "") : name);

/** `["old", "vaccinated"]` for `S[old,vaccinated]`. */
export const subscriptsOf = (name: string): string[] => /\[(.*)\]/.exec(name)?.[1].split(",") ?? [];

const SCALE = "scale:";
/** The name of a factor on every element of an array. */
export const scaleOf = (array: string): string => SCALE + array;
export const scaledBy = (name: string): string | undefined =>
  name.startsWith(SCALE) ? name.slice(SCALE.length) : undefined;

/** The elements that a name stands for: those of an array, of its initial values or of its factor; or else itself. */
export function elementsOf({ arrays }: Pick<Model, "arrays">, name: string): readonly string[] {
  const key = scaledBy(name) ?? name;
  const array = arrays.find((each) => key === each.name || key === `${each.name}(0)`);
  if (!array) return [name];
  return key === array.name ? array.elements : array.elements.map((element) => `${element}(0)`);
}

/** The names that one with indices stands for, such as `I[i]` or `C[1,j]`; or else itself. */
export function eachOf(model: Pick<Model, "arrays" | "indices">, name: string): readonly string[] {
  const pattern = subscriptsOf(name);
  if (!pattern.some((word) => model.indices.has(word))) return [name];
  const choices = pattern.map((word) => new Set(model.indices.get(word)?.map(String) ?? [word]));
  const fits = (members: readonly string[]): boolean =>
    members.length === pattern.length &&
    members.every((member, k) => choices[k].has(member) && member === members[pattern.indexOf(pattern[k])]);
  const found = elementsOf(model, arrayOf(name)).filter((element) => fits(subscriptsOf(element)));
  return found.length ? found : [name];
}

/** The names of these, with each array's elements as its one name. */
export const gathered = (named: readonly { readonly name: string }[]): string[] => [
  ...new Set(named.map(({ name }) => arrayOf(name))),
];

/**
 * What the names that are set or varied make of one value: the name that replaces it, and a factor on that.
 * An element that is varied is as its column says. Otherwise what is varied wins over what is set, and an element over its array.
 */
export function settingsFor(
  key: string,
  set: Pick<ReadonlySet<string>, "has">,
  varied: ReadonlySet<string> = new Set(),
): { by?: string; factor?: string } {
  if (varied.has(key)) return { by: key };
  const array = arrayOf(key);
  const by = varied.has(array) ? array : set.has(key) ? key : set.has(array) ? array : undefined;
  const factor = scaleOf(array);
  return varied.has(factor) || set.has(factor) ? { by, factor } : { by };
}

/** The comment on a name's line. */
export function descriptionOf({ arrays, parameters, states, definitions }: Model, name: string): string | undefined {
  const bare = (scaledBy(name) ?? name).replace(/\(0\)$/, "");
  const isIt = (each: Named): boolean => each.name === bare;
  return (arrays.find(isIt) ?? states.find(isIt) ?? definitions.find(isIt) ?? parameters.find(isIt))?.description;
}

/** The sum of the values that these have for a name's elements. */
export const totalOf = (model: Model, name: string, amountOf: (element: string) => number): number =>
  elementsOf(model, name).reduce((total, element) => total + amountOf(element), 0);

export const isInfected = (model: Model, name: string): boolean =>
  elementsOf(model, name).every((element) => model.infected.includes(element));
