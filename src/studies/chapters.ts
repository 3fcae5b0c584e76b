// The chapters of a report that run a study or draw. Each throws an `InputError` where the model cannot have it.

import type { Analysis } from "../analysis/analyze.ts";
import { conditionBlocks } from "../analysis/chapters/control.ts";
import { leftOut, MOST_ROWS } from "../analysis/chapters/model.ts";
import { R0 } from "../analysis/chapters/reproduction.ts";
import { drawDiagram } from "../figure/diagram/diagram.ts";
import type { FigureOptions } from "../figure/options.ts";
import {
  type Block,
  type Cell,
  type Column,
  listed,
  numeral,
  symbol,
  TEXT_WIDTH,
  type Text,
} from "../io/document/blocks.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { scaledBy } from "../model/elements.ts";
import { LARGE_MODEL } from "../model/limits.ts";
import type { Model } from "../model/model.ts";
import { controlBlocks } from "./control/chapter.ts";
import type { ControlResult } from "./control/study.ts";
import { horizonOf } from "./horizon.ts";
import { illustrate } from "./illustrate.ts";
import { kindOf, type Result, runStudy } from "./kinds.ts";
import { ranked, type SensitivityResult } from "./sensitivity/result.ts";
import { studyFor } from "./study-for.ts";

/** What every chapter is about. */
export interface Subject {
  readonly model: Model;
  readonly set: ReadonlyMap<string, number>;
  readonly journal?: FigureOptions["journal"];
}

/** A chapter without its heading. */
export interface Chapter {
  readonly blocks: readonly Block[];
  readonly warnings?: readonly Diagnostic[];
  /** A sentence for the paragraph of method. */
  readonly method?: string;
}

/** In mm. A figure is drawn at the width that it has on the page, so that its type keeps its size. */
const ONE_PANEL = 110;
/** Values along each axis where a cell takes milliseconds: in a large model, or one with a period. */
const COARSE = 40;
/** With more states, a plane or the elasticities would take minutes. */
const MOST_STATES = 400;
const INDEX_DIGITS = 4;
/** The subsets of more controls would fill a page. */
const MOST_STRATEGIES = 4;

const TOO_LARGE: Chapter = { blocks: [leftOut(`the model has over ${MOST_STATES} states`)] };

async function figureOf(result: Result, name: string, caption: Text, journal: Subject["journal"]): Promise<Chapter> {
  const plotter = await kindOf(result).plotter();
  const wide = await illustrate(plotter, result, { journal, width: TEXT_WIDTH });
  const drawing = wide.panels.length > 1 ? wide : await illustrate(plotter, result, { journal, width: ONE_PANEL });
  return { blocks: [{ kind: "figure", name, caption, drawing }], warnings: [...result.warnings, ...drawing.warnings] };
}

export function diagramChapter({ model, set, journal }: Subject): Chapter {
  const drawing = drawDiagram(model, { set: Object.fromEntries(set), journal, width: TEXT_WIDTH });
  const key = model.infected.length ? " The infected ones are shaded, and dashed lines show who infects whom." : "";
  const caption = [`The compartments and their flows.${key}`];
  // Their advice is about options that a report does not have.
  const warnings = drawing.warnings.map(({ code, message }) => ({ code, message }));
  return { blocks: [{ kind: "figure", name: "diagram", caption, drawing }], warnings };
}

export async function sensitivityChapter({ model, set }: Subject, { r0, regime }: Analysis): Promise<Chapter> {
  if (model.states.length > MOST_STATES) return TOO_LARGE;
  const heads: Record<string, Cell> = {
    ...(r0 !== null && { r0: R0 }),
    ...((regime === "endemic" || regime === "bistable") && { endemic: "Endemic level" }),
  };
  if (!Object.keys(heads).length) return { blocks: [leftOut("there is neither an R0 nor a stable endemic state")] };
  const study = await studyFor("sensitivity", model, { set: Object.fromEntries(set), metrics: Object.keys(heads) });
  const { results, warnings } = (await runStudy(model, study)) as SensitivityResult<"local">;
  const byMetric = Object.values(results);
  const rows = ranked(byMetric[0]).map(([name]): Cell[] => [
    scaledBy(name) ? [symbol(scaledBy(name) as string), " (all)"] : symbol(name),
    ...byMetric.map(({ [name]: { elasticity } }) => (elasticity === null ? "none" : numeral(elasticity, INDEX_DIGITS))),
  ]);
  const table: Block = {
    kind: "table",
    caption: [
      "Sensitivity indices: the change in percent for a rise of a parameter by 1%, to first order.",
      heads.endemic ? " The endemic level is the sum of the infected compartments." : "",
      rows.length > MOST_ROWS ? ` These are the ${MOST_ROWS} largest.` : "",
    ],
    columns: [
      { head: "Parameter", holds: "names" },
      ...Object.values(heads).map((head): Column => ({ head, holds: "numbers" })),
    ],
    rows: rows.slice(0, MOST_ROWS),
  };
  const method = "The sensitivity indices are local elasticities, from extrapolated finite differences.";
  return { blocks: [table], warnings, method };
}

export async function courseChapter({ model, set, journal }: Subject, given?: number): Promise<Chapter> {
  const until = given ?? (await horizonOf(model, set));
  const result = await runStudy(model, await studyFor("simulate", model, { set: Object.fromEntries(set), until }));
  const caption = ["The time course from the initial values."];
  return {
    ...(await figureOf(result, "course", caption, journal)),
    method:
      "The time course was integrated by the adaptive Runge–Kutta 5(4) method of Tsitouras, with a change to a Rosenbrock method where the equations are stiff, at a relative tolerance of 10⁻⁶.",
  };
}

export async function planeChapter({ model, set, journal }: Subject, burnsOut: boolean): Promise<Chapter> {
  if (model.states.length > MOST_STATES) return TOO_LARGE;
  const study = await studyFor("sweep", model, { set: Object.fromEntries(set) });
  const isLarge = model.states.length > LARGE_MODEL;
  const isSlow = isLarge || model.period !== undefined;
  // An epidemic that burns out has no endemic level.
  // Otherwise that needs all eigenvalues in each cell, whose cost grows with the cube of the states.
  const metrics = isLarge || burnsOut ? ["r0"] : study.metrics;
  const axes = study.axes.map((axis) => (isSlow && "count" in axis ? { ...axis, count: COARSE } : axis));
  const caption = [
    R0,
    metrics.length > 1 ? " and the endemic level over " : " over ",
    ...listed(axes.map(({ name }) => [symbol(scaledBy(name) ?? name)])).map((part) => (part === ", " ? " and " : part)),
    ", with the other parameters as in their table.",
  ];
  const result = await runStudy(model, { ...study, axes, metrics });
  return figureOf(result, "plane", caption, journal);
}

/** Without an end time, it has the conditions alone. */
export async function controlChapter({ model, set, journal }: Subject, until?: number): Promise<Chapter> {
  if (until === undefined) return { blocks: [...conditionBlocks(model), leftOut("the optimum, which needs --until")] };
  const strategies = model.infected.length > 0 && (model.objective?.controls.length ?? 0) <= MOST_STRATEGIES;
  const result = await runStudy(
    model,
    await studyFor("control", model, { set: Object.fromEntries(set), until, strategies }),
  );
  const caption = ["The optimal controls, and the states with and without them."];
  const { blocks, warnings } = await figureOf(result, "control", caption, journal);
  return {
    blocks: [...controlBlocks(result as ControlResult), ...blocks],
    warnings,
    method:
      "The optimal controls were found as piecewise linear functions on a refined grid, by a projected quasi-Newton method with gradients from the adjoint equations, and their cost was confirmed by an adaptive integration.",
  };
}
