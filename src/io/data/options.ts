import type { Diagnostic } from "../../model/diagnostic.ts";
import { shellWord } from "../shell.ts";

/** Which part of a file to read. Each is written as after its flag: `observe: ["C=cases"]` for `--observe C=cases`. */
export interface DataOptions {
  readonly observe?: readonly string[];
  readonly where?: readonly string[];
  readonly time?: string;
  readonly start?: string;
  readonly end?: string;
  readonly sheet?: string;
  /** Called for each thing that may have been misread. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** An option as it can be pasted into a shell. */
export const pasted = (flag: string, text: string): string => `--${flag} ${shellWord(text)}`;

/** At the first `=`, since a cell may hold more of them. */
export function sidesOf(text: string): [left: string, right?: string] {
  const at = text.indexOf("=");
  return at < 0 ? [text.trim()] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** Neither letter case nor spacing tells two names or two regions apart. */
export const folded = (text: string): string => text.normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();
