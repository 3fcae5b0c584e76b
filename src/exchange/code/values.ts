// What a variable of a script can hold while the script is followed.

import type { Formula } from "../formula.ts";
import type { NodeOf } from "./tree.ts";

/** What is not understood. It spreads to whatever uses it, and is refused only if it reaches the model. */
export interface Unknown {
  readonly kind: "unknown";
  readonly at: number;
  readonly why: string;
  /** Of a grid of times, only the start matters. */
  readonly first?: Value;
}

export interface Vector {
  readonly kind: "vector";
  readonly items: readonly Value[];
  readonly names?: readonly (string | undefined)[];
  /** A list has no arithmetic by element. Only MATLAB has columns. A matrix is a vector of rows. */
  readonly shape: "list" | "row" | "column";
  /** The array that a NumPy slice shares its elements with. */
  readonly base?: Vector;
}

export interface Closure {
  readonly kind: "closure";
  readonly node: NodeOf<"function">;
  readonly scope: Scope;
  /** Python takes them when the function is defined. */
  readonly presets?: readonly (Value | undefined)[];
}

export type Value =
  | { readonly kind: "scalar"; readonly formula: Formula }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "library"; readonly name: string; readonly at: number }
  | { readonly kind: "slice"; readonly from?: Value; readonly to?: Value }
  | { readonly kind: "nothing" }
  | Vector
  | Closure
  | Unknown;

export interface Argument {
  readonly value: Value;
  readonly name?: string;
}

export interface Scope {
  variables: Map<string, Value>;
  readonly parent?: Scope;
  readonly globals: Set<string>;
  /** Set once something may have defined any name here, as reading a file does. */
  clouded?: Unknown;
  /** That of a MATLAB function, which the functions nested in it share. */
  isShared?: boolean;
}

export const NOTHING: Value = { kind: "nothing" };
export const scalar = (formula: Formula): Value => ({ kind: "scalar", formula });
export const vector = (items: readonly Value[], shape: Vector["shape"] = "row", names?: Vector["names"]): Vector => ({
  kind: "vector",
  items,
  shape,
  names,
});
export const unknown = (at: number, what: string): Unknown => ({
  kind: "unknown",
  at,
  why: `${what} is not understood`,
});
export const isMatrix = (value: Value): boolean =>
  value.kind === "vector" && value.items.some(({ kind }) => kind === "vector");

/** Leaves the expression in hand, which is then unknown. No `Error`, as it is common and needs no stack. */
export class Stuck {
  readonly value: Unknown;

  constructor(value: Unknown) {
    this.value = value;
  }
}

/** The first cause is the one to report, so an unknown among the `inputs` goes before `what`. */
export function stuck(at: number, what: string, ...inputs: readonly (Value | undefined)[]): never {
  const cause = inputs.find((input) => input?.kind === "unknown");
  throw new Stuck(cause ? { ...cause, first: undefined } : unknown(at, what));
}

export function attempt(step: () => Value): Value {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof Stuck) return thrown.value;
    throw thrown;
  }
}

export function formulaOf(value: Value | undefined, at: number): Formula {
  if (value?.kind === "scalar") return value.formula;
  if (value?.kind === "library") return stuck(value.at, `"${value.name}"`);
  return stuck(at, "a value that is not a single number", value);
}

export function itemsOf(value: Value | undefined, at: number): readonly Value[] {
  return value?.kind === "vector" ? value.items : [scalar(formulaOf(value, at))];
}

export const argumentsIn = ({ items, names }: Vector): Argument[] =>
  items.map((value, k) => ({ value, name: names?.[k] }));
