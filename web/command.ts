// The command line that does what a study does.

import { CATALOG } from "../src/catalog/catalog.ts";
import type { DiagramStudy } from "../src/figure/diagram/diagram.ts";
import { shellWord } from "../src/io/shell.ts";
import { scaledBy } from "../src/model/elements.ts";
import { revalued } from "../src/model/revalue.ts";
import { kindOf, type Study } from "../src/studies/kinds.ts";
import { asFlags, FIGURE } from "../src/studies/options/figure.ts";
import { flagsFor } from "../src/studies/options/option.ts";
import { INTEGRATION, SET } from "../src/studies/options/shared.ts";
import { modelOf } from "./state/session.ts";

/** Undefined where the study holds something that no flag can say. */
function wordsFor(study: Study | DiagramStudy): string[] | undefined {
  const look = asFlags(study.figure);
  const parts = [
    flagsFor(study.kind === "diagram" ? { set: SET } : { ...kindOf(study).options, set: SET, ...INTEGRATION }, study),
    look && flagsFor(FIGURE, look),
  ];
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.flat().map(([flag, text]) => (text === true ? flag : `${flag} ${shellWord(text)}`));
}

export interface Command {
  readonly text: string;
  /** The file that it reads, if any: `name.epi`, `name.json` or `name.svg`. */
  readonly needs?: "model" | "study" | "SVG";
}

/** `name` is the stem of every file's name. */
export function commandFor(study: Study | DiagramStudy, name: string, format: string): Command {
  const outputs = `-o ${name}.${format}${study.kind === "diagram" ? "" : ` -o ${name}.csv`}`;
  const known = [...CATALOG].find(([, text]) => text === study.model)?.[0];
  // The model's file already holds the values. Setting one again changes nothing, but a factor would count twice.
  const words = known || !Object.keys(study.set).some(scaledBy) ? wordsFor(study) : undefined;
  // A diagram has no study file, but its SVG holds one.
  if (!words && study.kind === "diagram")
    return { text: `episweep run ${name}.svg -o ${name}-2.${format}`, needs: "SVG" };
  if (!words) return { text: `episweep run ${name}.json ${outputs}`, needs: "study" };
  const text = ["episweep", study.kind, known ?? `${name}.epi`, ...words, outputs].join(" ");
  return { text, needs: known ? undefined : "model" };
}

/** The model's file as it is exported, and as the command reads it: its text with the study's values. */
export const modelFileOf = ({ model, set }: Study | DiagramStudy): string =>
  Object.keys(set).length ? revalued(modelOf(model, set), new Map(Object.entries(set))) : model;
