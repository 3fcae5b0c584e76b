import type { FigureOptions } from "../../figure/options.ts";
import { FIGURE } from "./figure.ts";
import type { Options } from "./option.ts";
import { INTEGRATION } from "./shared.ts";

export interface ReportSettings extends Pick<FigureOptions, "journal"> {
  /** Values that replace the model's own. */
  readonly set?: Readonly<Record<string, number>>;
  /** The end of the time course. By default when the infection has settled. */
  readonly until?: number;
}

export const REPORT: Options<Omit<ReportSettings, "set">, unknown> = {
  until: { ...INTEGRATION.until, help: "the end of the time course (default: when the infection has settled)" },
  journal: { ...FIGURE.journal, help: "that journal's type size and resolution, for the figures" },
};
