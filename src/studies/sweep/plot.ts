import { MAX_ROWS } from "../../figure/check.ts";
import type { PanelCount } from "../../figure/layout/grid.ts";
import { undrawable } from "../../figure/refuse.ts";
import { axisCounts, dimensionsOf } from "../../run/axes.ts";
import type { Plotter } from "../kind.ts";
import { chancePlot } from "./plots/chances.ts";
import { heatmapPlot } from "./plots/heatmap.ts";
import { linePlot } from "./plots/lines.ts";
import { type Overlays, overlaysOf } from "./plots/overlays.ts";
import { tablePlot } from "./plots/table.ts";
import type { SweepResult, SweepStudy } from "./study.ts";

const MAX_FACETS = 16;

function countPanels(study: SweepStudy): PanelCount {
  const counts = axisCounts(study);
  const dimensions = dimensionsOf(counts);
  const rows = study.table?.labels?.length ?? study.table?.columns[0]?.values.length ?? 0;
  if (rows > MAX_ROWS)
    undrawable(`a table of ${rows} rows cannot be drawn: a figure has room for ${MAX_ROWS}`, "split the table");
  if (!rows && !counts.length) undrawable("a sweep that varies nothing cannot be drawn", "add --vary");
  const extra = dimensions.slice(2);
  const facets = extra.reduce((product, i) => product * counts[i], 1);
  if (facets > MAX_FACETS) {
    const names = extra.map((i) => study.axes[i].name);
    undrawable(
      `this sweep cannot be drawn: ${names.join(" and ")} would take ${facets} heatmaps for each metric, and the limit is ${MAX_FACETS}`,
      `give every axis after the second a few values, as in --vary ${names[0]}=a,b,c`,
    );
  }
  return {
    blocks: study.metrics.length * (study.uncertain?.length && dimensions.length > 1 ? 2 : 1),
    facets,
    bars: dimensions.length > 1,
  };
}

export const plotter: Plotter<SweepStudy, SweepResult, Overlays> = {
  countPanels,
  overlaysOf,
  plot(result, options, overlays = {}) {
    const { study, axes } = result;
    if (study.table) return tablePlot(result, study.table, options);
    const planePlot = study.uncertain?.length ? chancePlot : heatmapPlot;
    const plot = dimensionsOf(axisCounts(study)).length > 1 ? planePlot : linePlot;
    return { ...plot(result, options, overlays), varied: axes };
  },
};
