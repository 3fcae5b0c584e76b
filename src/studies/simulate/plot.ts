import type { Plotter } from "../kind.ts";
import { coursePlot } from "./plots/course.ts";
import { type Overlays, overlaysOf } from "./plots/overlays.ts";
import { countPanels } from "./plots/panels.ts";
import { phasePlot } from "./plots/phase.ts";
import type { Simulation, SimulationStudy } from "./study.ts";

export const plotter: Plotter<SimulationStudy, Simulation, Overlays> = {
  countPanels,
  overlaysOf,
  plot(result, options, overlays = {}) {
    const drawn = overlays.dense ?? result;
    const plot = options.phase
      ? phasePlot(drawn, options.phase, options, overlays)
      : coursePlot(drawn, result, options, overlays.rises);
    return { ...plot, varied: result.axes };
  },
};
