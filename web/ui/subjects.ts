// What the export dialog can export.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Figure } from "../../src/figure/figure.ts";
import { present } from "../../src/sweep/settings.ts";
import type { FigureOptions, SimulationStudy, Study } from "../../src/sweep/study.ts";
import type { Outcome } from "../problems.ts";
import { status, sweeper } from "../state/run.ts";
import { status as assessing, assessor, sensitivityStudy } from "../state/sensitivity.ts";
import { catalogName, changeFigure, study } from "../state/store.ts";
import { Studio } from "../studio/client.ts";
import type { Status } from "../studio/status.ts";

export interface Subject {
  readonly title: string;
  /** The stem of its files' names. */
  readonly name: string;
  readonly study: ReadonlySignal<Study>;
  /** Why there is no result to export yet, while that is so. */
  readonly obstacle?: ReadonlySignal<string | undefined>;
  restyle(parts: FigureOptions): void;
  figure(options: FigureOptions): Promise<Outcome<Figure>>;
  csv(): Promise<Outcome<Blob>>;
  readonly samples?: () => Promise<Outcome<Blob>>;
}

/** Writes files, which can take seconds, while the sweep's own worker stays free. */
export const press = new Studio();

const obstacleOf = (what: string, { phase }: Status): string | undefined =>
  ({
    computing: `The ${what} is still being computed.`,
    held: `The ${what} has not been computed yet.`,
    stopped: `The ${what} was stopped before its end, and a preview is not exported.`,
    failed: `The ${what} cannot be computed with these settings.`,
    done: undefined,
  })[phase];

export const sensitivitySubject = (): Subject => ({
  title: "sensitivity analysis",
  name: `${catalogName.value ?? "model"}-${sensitivityStudy.value.method}`,
  study: sensitivityStudy,
  obstacle: computed(() => obstacleOf("analysis", assessing.value)),
  restyle: changeFigure,
  figure: (options) => assessor.ask((remote) => remote.indexFigure(options)),
  csv: () => assessor.ask((remote) => remote.indexCsv()),
  samples: () => assessor.ask((remote) => remote.sampleCsv()),
});

export const sweepSubject = (): Subject => ({
  title: "sweep",
  name: catalogName.value ?? "model",
  study,
  obstacle: computed(() => obstacleOf("sweep", status.value)),
  restyle: changeFigure,
  figure: (options) => sweeper.ask((remote) => remote.sweepFigure(options)),
  csv: () => sweeper.ask((remote) => remote.sweepCsv()),
});

export function courseSubject(simulation: SimulationStudy, name: string, title: string): Subject {
  const { journal } = study.value.figure ?? {};
  const own = signal({ ...simulation, figure: present({ ...simulation.figure, journal }) as FigureOptions });
  return {
    title,
    name: `${catalogName.value ?? "model"}-${name}`,
    study: own,
    restyle(parts) {
      own.value = { ...own.value, figure: present({ ...own.value.figure, ...parts }) };
    },
    figure: (options) => press.ask((remote) => remote.courseFigure(own.value, options)),
    csv: () => press.ask((remote) => remote.courseCsv(own.value)),
  };
}
