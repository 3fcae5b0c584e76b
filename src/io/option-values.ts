// The values of options such as --vary and --set, as typed on a command line or in a field.

import { InputError } from "../model/diagnostic.ts";
import { elementsOf, scaledBy, scaleOf } from "../model/elements.ts";
import { settableValues } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { parseNumber } from "../model/number.ts";
import { checkSettable } from "../model/settable.ts";
import { type Axis, DEFAULT_COUNT, declaredAxis, tidied } from "../run/axes.ts";
import type { Input } from "../run/distribution.ts";

export function badValue(message: string, fix?: string): never {
  throw new InputError({ code: "bad-option", message, fix });
}

/** Makes `place`, such as an option or a file, the place of each error from `read` that has none. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(...error.diagnostics.map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ?? place })));
  }
}

function refuseComma(text: string): never {
  return badValue(
    `a comma always separates here, so "${text}" is no number`,
    "write decimals with a point and thousands with nothing, as in 0.02 and 5923",
  );
}

/** With a `base`, `0.8x` is 0.8 times that. */
export function readNumber(text: string, base?: number): number {
  if (text.includes(",")) refuseComma(text);
  const times = base === undefined ? undefined : /^(.*\S)\s*[x×]$/.exec(text.trim())?.[1];
  const value = parseNumber(times ?? text);
  if (value === undefined || !Number.isFinite(value))
    return badValue(text.trim() ? `"${text}" is not a number` : "a number is missing");
  if (times === undefined || base === undefined) return value;
  if (base === 0) badValue(`"${text}" is a multiple of the model's value, which is 0`, "give the number itself");
  return value === 1 ? base : tidied(value * base);
}

export function readNumbers(text: string, base?: number): number[] {
  // No list has an entry 02, so this is a decimal comma.
  const decimal = /[^,]*\d,0\d[^,]*/.exec(text);
  if (decimal) refuseComma(decimal[0]);
  return text
    .split(",")
    .flatMap(atSpaces)
    .map((item) => readNumber(item, base));
}

/** PowerShell hands `a,b` on as `a b`. But `3 x 10^-5` is one number, and `10 000` is no list. */
function atSpaces(text: string): string[] {
  const words = text.trim().split(/ +/);
  const isItem = (word: string): boolean =>
    !/^0\d/.test(word) && parseNumber(word.replace(/(?<=.)[x×]$/, "")) !== undefined;
  return words.every(isItem) ? words : [text];
}

/**
 * The spelled name of `name=value`, and the text of its value, if any. Multiples of an array whose elements differ are
 * values of its factor.
 */
function readAssignment(model: Model, text: string, base: ReadonlyMap<string, number>): [name: string, value?: string] {
  const [typed, ...parts] = text.split("=");
  const name = checkSettable(model, typed.trim());
  if (!parts.length) return [name];
  const value = parts.join("=").trim();
  const multiple = /[x×]\s*(?![\s\d])/g;
  const isArray = !scaledBy(name) && elementsOf(model, name)[0] !== name;
  if (!isArray || !Number.isNaN(base.get(name)) || !multiple.test(value)) return [name, value];
  const numbers = value.split(/[:,]/).filter((part) => /\d/.test(part));
  // The third part of a range is a count.
  if (!numbers.slice(0, /^[^:]*\d[^:]*:/.test(value) ? 2 : undefined).every((part) => /[x×]\s*$/.test(part)))
    badValue(`the elements of ${name} differ, so its values are either all multiples or all numbers`);
  return [scaleOf(name), value];
}

/** From the text of each use of `flag`. */
export function readSet(model: Model, texts: readonly string[], flag: string): Map<string, number> {
  const own = settableValues(model, new Map());
  const values = new Map<string, number>();
  for (const text of texts) {
    within(`${flag} ${text}`, () => {
      const [name, value] = readAssignment(model, text, own);
      if (values.has(name)) badValue(`${name} is set twice`);
      if (value === undefined) badValue("a value is missing", `write --set ${name}=0.5`);
      values.set(name, readNumber(value, own.get(name)));
    });
  }
  // A factor is on every element, but one that is set beside it is meant to have that very value.
  for (const [name, factor] of [...values]) {
    const elements = scaledBy(name) ? elementsOf(model, name) : [];
    if (!elements.some((element) => values.has(element))) continue;
    values.delete(name);
    for (const element of elements)
      if (!values.has(element)) values.set(element, factor * (own.get(element) as number));
  }
  return values;
}

/** `base` holds the model's values, for `0.8x`. `count` is the number of values where the text gives none. */
export function readAxis(model: Model, text: string, base: ReadonlyMap<string, number>, count = DEFAULT_COUNT): Axis {
  const [name, value] = readAssignment(model, text, base);
  if (value === undefined) return declaredAxis(model, name, count);
  if (!value.includes(":")) return { name, values: readNumbers(value, base.get(name)) };
  const parts = value.split(":").map((part) => part.trim());
  const log = parts[parts.length - 1].toLowerCase() === "log";
  const numbers = log ? parts.slice(0, -1) : parts;
  if (numbers.length < 2 || numbers.length > 3)
    badValue(`"${value}" is not a range`, `write ${name}=low:high:count, with :log after it for equal ratios`);
  const [from, to] = numbers.slice(0, 2).map((end) => readNumber(end, base.get(name)));
  const asked = numbers.length > 2 ? readNumber(numbers[2]) : count;
  if (!Number.isInteger(asked) || asked < 1)
    badValue(`the third part of a range counts its values, so it cannot be ${asked}`, `write ${name}=low:high:count`);
  return { name, from, to, count: asked, ...(log && { log }) };
}

const SHAPES = new Map([
  ["normal", { distribution: "normal", keys: ["mean", "sd"] }],
  ["lognormal", { distribution: "log-normal", keys: ["meanlog", "sdlog"] }],
  ["triangular", { distribution: "triangular", keys: ["from", "mode", "to"] }],
  ["uniform", { distribution: "uniform", keys: ["from", "to"] }],
  ["loguniform", { distribution: "log-uniform", keys: ["from", "to"] }],
]);

/** An input of a sensitivity analysis. `base` holds the model's values, for `0.8x`. */
export function readUncertain(model: Model, text: string, base: ReadonlyMap<string, number>): Input {
  const [name, value] = readAssignment(model, text, base);
  if (value === undefined) return { name };
  const parts = value.split(":").map((part) => part.trim().toLowerCase());
  const named = SHAPES.get(parts[0].replace("-", ""));
  const log = !named && parts[parts.length - 1] === "log";
  const numbers = named ? parts.slice(1) : log ? parts.slice(0, -1) : parts;
  const { distribution, keys } = named ?? { distribution: log ? "log-uniform" : "uniform", keys: ["from", "to"] };
  if (numbers.length !== keys.length) {
    const forms = "low:high[:log], normal:mean:sd, lognormal:meanlog:sdlog or triangular:low:mode:high";
    const counted = !named && numbers.length === 3 && parseNumber(numbers[0]) !== undefined;
    badValue(
      `"${value}" is not a distribution`,
      counted ? "leave out the count: --samples says how many are drawn" : `after ${name}= write ${forms}`,
    );
  }
  // A multiple of the model's value means nothing for a logarithm.
  const own = distribution === "log-normal" ? undefined : base.get(name);
  return {
    name,
    distribution,
    ...Object.fromEntries(keys.map((key, k) => [key, readNumber(numbers[k], own)])),
  } as Input;
}

/** What `readUncertain` reads after the equals sign; empty for a name alone. */
export function distributionText(input: Input): string {
  const shape = [...SHAPES].find(([, { distribution }]) => distribution === input.distribution);
  if (!shape) return "";
  const [word, { keys }] = shape;
  const numbers = keys.map((key) => input[key as keyof Input]).join(":");
  return word === "uniform" ? numbers : word === "loguniform" ? `${numbers}:log` : `${word}:${numbers}`;
}
