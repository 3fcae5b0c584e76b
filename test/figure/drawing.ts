// Drawing alone, with the overlays that a test makes up in the place of computed ones.
import { drawPlot } from "../../src/figure/draw.ts";
import { checkDrawable } from "../../src/studies/illustrate.ts";
import { KINDS } from "../../src/studies/kinds.ts";

const plotters = Object.fromEntries(
  await Promise.all(Object.entries(KINDS).map(async ([name, kind]) => [name, await kind.plotter()])),
);

export const checkStudy = (study, model, options) => checkDrawable(plotters[study.kind], study, model, options);

export function drawFigure(result, options = {}, overlays = {}) {
  checkStudy(result.study, result.model, options);
  return drawPlot(plotters[result.kind].plot(result, options, overlays), result, options);
}
