// A setting is declared once, with how it is typed as a flag and how it is stored in a study.

import type * as v from "valibot";
import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Model } from "../../model/model.ts";
import { present } from "../../run/settings.ts";

/** Passed in, so that a command that reads no study file does not load the validator. */
export type Validators = Pick<
  typeof v,
  | "array"
  | "boolean"
  | "custom"
  | "lazy"
  | "literal"
  | "nullable"
  | "number"
  | "optional"
  | "picklist"
  | "strictObject"
  | "strictTuple"
  | "string"
  | "variant"
>;

export interface Context {
  readonly model: Model;
  /** The model's values after `--set`, of which `0.8x` is a multiple. */
  readonly values: ReadonlyMap<string, number>;
  /** The bytes of a file that a flag names. */
  open(path: string): Uint8Array;
  /** Tells the user of something doubtful in such a file. */
  warn?(warning: Diagnostic): void;
}

export interface Value<T, C = Context> {
  schema(validators: Validators): v.GenericSchema;
  readonly repeatable?: boolean;
  readonly choices?: readonly string[];
  /** From the text of each use of `flag`, and what the option's qualifiers were given. */
  read(
    texts: readonly string[],
    flag: string,
    context: C,
    qualifiers?: Readonly<Record<string, unknown>>,
  ): T | Promise<T>;
  /** The inverse, with `true` for a flag that stands alone. Undefined where only a study file can say it. */
  write(value: T): readonly (string | true)[] | undefined;
}

export interface Qualifier {
  readonly flag: string;
  readonly help: string;
  readonly repeatable?: boolean;
}

export interface Option<T, C = Context> {
  /** As the help shows it: `--vary <axis>`. */
  readonly flag: string;
  readonly help: string;
  readonly value: Value<T, C>;
  /** Flags that say how to read this one. A study stores only the value that results. */
  readonly qualifiers?: readonly Qualifier[];
  /** What the library calls it, where that is not its key. */
  readonly argument?: string;
  /** Its value where it is not given. A study must then hold it. `given` has the settings that were. */
  fallback?(model: Model, given: Readonly<Record<string, unknown>>): T | Promise<T>;
}

/** An option for each key of `S`. */
export type Options<S, C = Context> = { readonly [K in keyof S]-?: Option<NonNullable<S[K]>, C> };

export type AnyOptions<C = Context> = Readonly<Record<string, Option<unknown, C>>>;

/** `--max-step` for `--max-step <dt>`. */
export const flagOf = ({ flag }: Pick<Option<unknown>, "flag">): string => flag.split(" ")[0];

/** The settings, with the fallback of each option that they lack. */
export async function withFallbacks(
  options: AnyOptions,
  model: Model,
  given: Readonly<Record<string, unknown>>,
): Promise<Record<string, unknown>> {
  const filled = Object.entries(options).map(async ([key, { fallback }]) => [
    key,
    given[key] ?? (await fallback?.(model, given)),
  ]);
  return present({ ...given, ...Object.fromEntries(await Promise.all(filled)) });
}

/** The flags that give these settings, each with its text. Undefined where no flags can. */
export function flagsFor<C>(
  options: AnyOptions<C>,
  settings: object,
): [flag: string, text: string | true][] | undefined {
  const flags: [string, string | true][] = [];
  for (const [key, option] of Object.entries(options)) {
    const setting: unknown = Reflect.get(settings, key);
    const texts = setting === undefined ? [] : option.value.write(setting);
    if (!texts) return undefined;
    for (const text of texts) flags.push([flagOf(option), text]);
  }
  return flags;
}
