// A close look at one cell of a sweep.

import { analyzeNumbers, type Numbers } from "../../src/analysis/analyze.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { arrayOf, gathered } from "../../src/model/elements.ts";
import { present } from "../../src/run/settings.ts";
import { illustrate } from "../../src/studies/illustrate.ts";
import { plotter } from "../../src/studies/simulate/plot.ts";
import { runSimulation } from "../../src/studies/simulate/run.ts";
import type { SimulationStudy } from "../../src/studies/simulate/study.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { attemptAsync, type Outcome } from "../problems.ts";
import { modelOf, type Selection } from "../state/session.ts";
import { onScreen, type Picture, pictureOf, type Screen } from "./picture.ts";
import { studyAt, sweepOf } from "./point.ts";
import { type Reading, readoutOf } from "./readout.ts";
import { spanFor } from "./span.ts";

export interface Plot {
  /** What draws it, for export. */
  readonly study: SimulationStudy;
  readonly picture: Outcome<Picture>;
}

export interface Examination {
  readonly readings: readonly Reading[];
  /** Why the cell is flagged, and whatever else there is to say of it. */
  readonly remarks: readonly Diagnostic[];
  /** Absent for a model without infected compartments, and where the remarks say why. */
  readonly analysis?: Numbers;
  readonly until: number;
  /** Absent where the cell's values break a requirement. */
  readonly course?: Plot;
  readonly phase?: Plot;
}

const UNSAMPLED: Diagnostic = {
  code: "unsampled",
  message: "the phase portrait and the equilibria are those of one run, with what is uncertain at its own value",
};

export async function examine(study: SweepStudy, selection: Selection, screen: Screen): Promise<Examination> {
  const model = modelOf(study.model, study.set);
  const cell = studyAt(model, study, selection.point);
  const { metrics, axes, uncertain, samples, seed, above, ...shared } = cell;
  const base = { ...shared, axes: [] };
  const sampling = uncertain?.length ? present({ axes, uncertain, samples, seed }) : undefined;
  const result = await sweepOf(model, cell);
  const { readings } = readoutOf(result, []);
  const isInvalid = readings.some(({ status }) => status === "invalid");
  const analysis = model.infected.length
    ? await attemptAsync(() => analyzeNumbers(model, { set: base.set }))
    : undefined;

  const until =
    selection.until ?? study.until ?? study.data?.times.at(-1) ?? (await spanFor(model, { ...base, metrics }));
  const simulation: SimulationStudy = { ...base, kind: "simulate", from: undefined, until, show: [] };
  const plotterOf = async (asked: SimulationStudy) => {
    const run = await attemptAsync(() => runSimulation(model, asked));
    const plot = async (options: FigureOptions): Promise<Plot> => ({
      study: { ...asked, figure: present(options) },
      picture: run.problems
        ? run
        : await attemptAsync(async () => pictureOf(await illustrate(plotter, run.value, onScreen(options, screen)))),
    });
    return { plot, warnings: run.value?.warnings };
  };
  const single = await plotterOf(simulation);
  const ribbons = sampling && (await plotterOf({ ...simulation, ...sampling }));

  const states = gathered(model.states);
  const infected = [...new Set(model.infected.map(arrayOf))];
  const known = (names?: readonly string[]): readonly string[] | undefined =>
    names?.length && names.every((name) => states.includes(name)) ? names : undefined;
  const only = known(selection.only) ?? (study.data ? undefined : known(infected.slice(0, 7)));
  const second = [...infected.toReversed(), ...states].find((name) => name !== states[0]);
  const phase = known(selection.phase) ?? (second && [states[0], second]);

  // Of remarks with one code the last is kept: the analysis says most.
  const said = [
    sampling && [UNSAMPLED],
    single.warnings,
    result.warnings,
    analysis?.value?.warnings ?? analysis?.problems,
  ];
  const remarks = said.flatMap((each) => each ?? []);
  return {
    readings,
    remarks: [...new Map(remarks.map((remark) => [remark.code, remark])).values()],
    analysis: analysis?.value,
    until,
    course: isInvalid ? undefined : await (ribbons ?? single).plot({ only, logY: selection.logY }),
    phase: isInvalid || !phase ? undefined : await single.plot({ phase }),
  };
}
