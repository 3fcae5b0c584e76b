// What every kind of study has, and every result.

import type { FigureOptions } from "../figure/options.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { Setup } from "../run/work.ts";

export interface StudyBase extends Setup {
  readonly format: "episweep-study";
  readonly version: 1;
  /** The model file's text. */
  readonly model: string;
  readonly figure?: FigureOptions;
}

export interface ResultBase<S extends StudyBase = StudyBase> {
  readonly study: S;
  readonly model: Model;
  readonly warnings: readonly Diagnostic[];
}

export const studyHeader = (model: { readonly text: string }) =>
  ({ format: "episweep-study", version: 1, model: model.text }) as const;
