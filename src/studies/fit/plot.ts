import { areaEntry, lineEntry, markerEntry } from "../../figure/layout/legend.ts";
import { GUIDE_LINE } from "../../figure/plots/curves.ts";
import { observation } from "../../figure/plots/observations.ts";
import { undrawable } from "../../figure/refuse.ts";
import { INK } from "../../figure/style.ts";
import { numberLabel } from "../../figure/text/numbers.ts";
import { label } from "../../figure/text/runs.ts";
import type { Plotter } from "../kind.ts";
import { BAND, FITTED } from "./plots/looks.ts";
import { type Overlays, overlaysOf } from "./plots/overlays.ts";
import { countPanels, picked } from "./plots/panels.ts";
import { ESTIMATE, INTERVAL_END, profilePanel } from "./plots/profile.ts";
import { seriesPanels } from "./plots/series.ts";
import type { FitResult, FitStudy } from "./study.ts";

export const plotter: Plotter<FitStudy, FitResult, Overlays> = {
  countPanels,
  overlaysOf,
  plot(result, options, overlays = {}) {
    const { series, names } = picked(result.study, result.model, options);
    const profiles = result.profiles.filter(({ name }) => names.includes(name));
    const panels = [
      ...series.flatMap((k) => seriesPanels(result, k, options, overlays)),
      ...profiles.map((profile) => profilePanel(result, profile)),
    ];
    if (!panels.length) undrawable(`this fit has no profile of ${names.join(" or ")}`, "draw the data with --only fit");
    const ofSeries = [
      markerEntry(label("Observed"), observation(INK.text, 0)),
      lineEntry(label("Fitted"), FITTED),
      areaEntry(label("95% band for observations"), BAND),
    ];
    const ofProfiles = [
      markerEntry(label("Estimate"), ESTIMATE),
      lineEntry(label("Ends of the 95% interval"), INTERVAL_END),
      lineEntry(label("95% cutoff, ", numberLabel(result.cutoff, 3)), GUIDE_LINE),
    ];
    return {
      blocks: panels.map((panel) => ({ panels: [panel] })),
      legend: [...(series.length ? ofSeries : []), ...(profiles.length ? ofProfiles : [])],
      aspect: 0.6,
      paired: series.length > 0,
    };
  },
};
