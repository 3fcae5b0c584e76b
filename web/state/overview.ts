// What the Model tab keeps in the session.

import * as v from "valibot";
import type { FigureOptions } from "../../src/figure/options.ts";
import { readDiagramStudy } from "../../src/studies/study-file.ts";
import { attempt } from "../problems.ts";

export interface Overview {
  /** The parameter whose critical value is sought. An absent end is that of its usual range. */
  readonly critical?: { readonly name: string; readonly from?: number; readonly to?: number };
  /** The R0 at which a value is critical, where that is not 1. */
  readonly level?: number;
  /** The end of the report's time course. */
  readonly until?: number;
  /** Of the exported diagram. The report shares its journal. */
  readonly figure?: FigureOptions;
}

const suitsDiagram = (figure: unknown): boolean =>
  !attempt(() => readDiagramStudy({ format: "episweep-study", version: 1, kind: "diagram", model: "", figure }))
    .problems;

const number = v.optional(v.number());

export const OVERVIEW = v.strictObject({
  critical: v.optional(v.strictObject({ name: v.string(), from: number, to: number })),
  level: number,
  until: number,
  figure: v.optional(v.custom(suitsDiagram)),
});
