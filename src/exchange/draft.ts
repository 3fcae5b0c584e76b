// What every reader makes of its source: the model under the source's own names, yet to be written as a file.

import { type Diagnostic, InputError, place } from "../model/diagnostic.ts";
import type { Span } from "../model/syntax.ts";
import type { Formula } from "./formula.ts";

export interface Source {
  readonly text: string;
  /** What messages call it. */
  readonly file: string;
}

interface Entry {
  /** Any text. One that a model file cannot have is changed when the file is written. */
  readonly name: string;
  readonly description?: string;
}

export interface DraftState extends Entry {
  readonly rate: Formula;
  /** It may name what does not move, and the initial values of other states. */
  readonly initial?: Formula;
}

/** A parameter, or if its value names anything, a definition. */
export interface DraftValue extends Entry {
  /** Absent where the source gives none. */
  readonly value?: Formula;
}

export interface DraftEvent {
  readonly kind: "at" | "when";
  readonly trigger: Formula;
  readonly assignments: readonly (readonly [target: string, value: Formula])[];
  readonly description?: string;
}

/** Every name in a formula is that of one state or one value. */
export interface Draft {
  readonly title?: string;
  readonly source?: string;
  readonly timeUnit?: string;
  readonly states: readonly DraftState[];
  readonly values: readonly DraftValue[];
  readonly events?: readonly DraftEvent[];
  /** Where the source says which they are. */
  readonly infected?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** Each is far above real use, and bounds the time and the recursion of every reader. */
export const IMPORT_LIMITS = {
  /** Characters in a source. */
  size: 10_000_000,
  /** Brackets, blocks and calls inside one another. */
  nesting: 100,
  /** Numbers, names and operations in all formulas together, with calls written out. */
  operations: 1_000_000,
} as const;

/** The place of `length` characters from this offset into the text. */
export function spanAt({ text }: Source, offset: number, length = 1): Span {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1, length };
}

/** Stops the import at this offset into the text. */
export function refuse(source: Source, offset: number, message: string, fix?: string, code = "not-understood"): never {
  throw new InputError({ code, message, fix, ...place(source, spanAt(source, offset)) });
}
