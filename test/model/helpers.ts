import { readFileSync } from "node:fs";
import { type Diagnostic, InputError } from "../../src/model/diagnostic.ts";

export function fixture(path: string): Uint8Array {
  return readFileSync(new URL(`../fixtures/${path}`, import.meta.url));
}

/** The diagnostics of work that must be refused as bad input. */
export function refusal(work: () => unknown): readonly Diagnostic[] {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
  throw new Error("the input was accepted");
}
