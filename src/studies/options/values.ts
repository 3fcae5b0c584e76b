// The kinds of value that options take.

import { distributionText, readAxis, readNumber, readNumbers, readUncertain, within } from "../../io/option-values.ts";
import { eachOf } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { spelledName } from "../../model/names.ts";
import type { Axis } from "../../run/axes.ts";
import type { Input } from "../../run/distribution.ts";
import type { Context, Validators, Value } from "./option.ts";

/** At commas, and at the spaces that PowerShell makes of them. Those in `peak: I` and `I (0)` separate nothing, nor does any in square brackets. */
export const splitList = (texts: readonly string[]): string[] =>
  texts.flatMap((text) => text.split(/(?:,|(?<=[^\s,:(])\s+(?=[^\s,:()[]))(?![^[]*\])/)).map((item) => item.trim());

/** A value that one text gives. The flag is the place of its errors. */
export function single<T>(
  schema: Value<T>["schema"],
  read: (text: string) => T,
  write: (value: T) => string = String,
): Value<T, unknown> {
  return {
    schema,
    read: (texts, flag) => within(`${flag} ${texts.join()}`, () => read(texts.join())),
    write: (value) => (write(value) ? [write(value)] : []),
  };
}

export const NUMBER = single((v) => v.number(), readNumber);
export const NUMBERS = single<readonly number[]>((v) => v.array(v.number()), readNumbers);
export const TEXT: Value<string, unknown> = { ...single((v) => v.string(), String), write: (text) => [text] };
export const WORDS = single<readonly string[]>(
  (v) => v.array(v.string()),
  (text) => splitList([text]),
);
export const NAMES = single<readonly string[]>(WORDS.schema, (text) => splitList([text]).map(spelledName));
export const SWITCH: Value<boolean, unknown> = {
  schema: (v) => v.boolean(),
  read: () => true,
  write: (on) => (on ? [true] : []),
};

/** A list that several uses of its flag add to. */
export const repeatable = <T, C>(list: Value<T, C>): Value<T, C> => ({ ...list, repeatable: true });

export function choice<const T extends string | number>(choices: readonly T[]): Value<T, unknown> {
  const read = (text: string): T => choices.find((each) => String(each) === text) as T;
  return { ...single((v) => v.picklist(choices), read), choices: choices.map(String) };
}

/** A list with an item for each use of its flag. */
export function items<T>(
  schema: Value<T>["schema"],
  read: (text: string, context: Context) => T,
  write: (item: T) => string,
): Value<readonly T[]> {
  return {
    schema: (v) => v.array(schema(v)),
    repeatable: true,
    read: (texts, flag, context) => texts.map((text) => within(`${flag} ${text}`, () => read(text, context))),
    write: (list) => list.map(write),
  };
}

/** What a file holds. Its reader is loaded on first use. */
export function fromFile<T>(
  schema: Value<T>["schema"],
  reader: () => Promise<(model: Model, bytes: Uint8Array, file: string) => T>,
): Value<T> {
  return {
    schema,
    read: async ([path], _, { model, open }) => (await reader())(model, open(path), path),
    write: () => undefined,
  };
}

export const columnSchema: Value<unknown>["schema"] = (v) =>
  v.strictObject({ name: v.string(), values: v.array(v.number()) });

function axisSchema(v: Validators): ReturnType<Value<Axis>["schema"]> {
  const [from, to, count] = [v.number(), v.number(), v.number()];
  const range = v.strictObject({ name: v.string(), from, to, count, log: v.optional(v.boolean()) });
  return v.lazy((input) => (typeof input === "object" && input && "values" in input ? columnSchema(v) : range));
}

const axisText = (axis: Axis): string =>
  `${axis.name}=${"values" in axis ? axis.values.join() : `${axis.from}:${axis.to}:${axis.count}${axis.log ? ":log" : ""}`}`;

/** `count` is the number of values of a range that gives none. */
export const axes = (count?: number): Value<readonly Axis[]> =>
  items(axisSchema, (text, { model, values }) => readAxis(model, text, values, count), axisText);

export function inputSchema(v: Validators): ReturnType<Value<Input>["schema"]> {
  const [name, from, to] = [v.string(), v.number(), v.number()];
  const distribution = v.variant("distribution", [
    v.strictObject({ name, distribution: v.picklist(["uniform", "log-uniform"]), from, to }),
    v.strictObject({ name, distribution: v.literal("normal"), mean: v.number(), sd: v.number() }),
    v.strictObject({ name, distribution: v.literal("log-normal"), meanlog: v.number(), sdlog: v.number() }),
    v.strictObject({ name, distribution: v.literal("triangular"), from, mode: v.number(), to }),
  ]);
  return v.lazy((input) =>
    typeof input === "object" && input && Object.keys(input).length > 1 ? distribution : v.strictObject({ name }),
  );
}

export function jointSchema(v: Validators): ReturnType<Value<unknown>["schema"]> {
  const numbers = v.array(v.number());
  const marginals = v.array(v.strictObject({ name: v.string(), scores: numbers, values: numbers }));
  return v.strictObject({ marginals, correlation: v.array(numbers), doubts: v.array(v.string()) });
}

const EACH_INPUT = items<Input>(
  inputSchema,
  (text, { model, values }) => readUncertain(model, text, values),
  (input) => (input.distribution ? `${input.name}=${distributionText(input)}` : input.name),
);

/** Names with their distributions. Bare names may share one flag. */
export const INPUTS: Value<readonly Input[]> = {
  ...EACH_INPUT,
  read(texts, flag, context) {
    const named = texts.flatMap((text) => (text.includes("=") ? text : splitList([text])));
    // Each element has its own value, for 0.8x to be a multiple of.
    const elementwise = named.flatMap((text) => {
      const [name, ...value] = text.split("=");
      const each = eachOf(context.model, spelledName(name));
      return each[0] === spelledName(name) ? text : each.map((element) => [element, ...value].join("="));
    });
    return EACH_INPUT.read(elementwise, flag, context);
  },
};
