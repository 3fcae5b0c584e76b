// From a result to its figure, for any kind of study.

import { checkOptions } from "../figure/check.ts";
import { drawPlot } from "../figure/draw.ts";
import type { FigureOptions } from "../figure/options.ts";
import { badOption } from "../figure/refuse.ts";
import type { Model } from "../model/model.ts";
import type { TileOptions } from "../run/tiles.ts";
import type { Plotter } from "./kind.ts";
import { type Figure, KINDS, kindOf, type Result, type Study } from "./kinds.ts";

/** These choose what is drawn, so one that is ignored would leave the user with another figure than they asked for. */
const CHOOSING = ["phase", "only", "scatter"] as const;

function checkChoices(study: Study, options: FigureOptions): void {
  const { draws, noun } = kindOf(study);
  const stray = CHOOSING.find((option) => options[option] && !draws.includes(option));
  if (!stray) return;
  const owners = Object.values(KINDS).flatMap((kind) => (kind.draws.includes(stray) ? kind.noun : []));
  const fix = stray !== "scatter" && "metrics" in study ? "choose the panels with --metric" : undefined;
  badOption(`--${stray} is for ${owners.join(" or ")}, and this is ${noun}`, fix);
}

/** Throws an `InputError` that says why, if this study's result could not be drawn with these options. */
export function checkDrawable<S extends Study>(
  plotter: Pick<Plotter<S, never>, "countPanels">,
  study: S,
  model: Model,
  options: FigureOptions,
): void {
  checkOptions(options, () => {
    checkChoices(study, options);
    return plotter.countPanels(study, model, options);
  });
}

/** Computes what the figure shows beyond its result's own columns, then draws it. */
export async function illustrate<R extends Result, O>(
  plotter: Plotter<R["study"], R, O>,
  result: R,
  options: FigureOptions = {},
  run: TileOptions = {},
): Promise<Figure> {
  checkDrawable(plotter, result.study, result.model, options);
  const overlays = await plotter.overlaysOf?.(result, options, run);
  return drawPlot<Study>(plotter.plot(result, options, overlays), result, options);
}
