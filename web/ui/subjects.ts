// What the export dialog can export.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { ComponentType } from "preact";
import type { Diagram, DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import { present } from "../../src/run/settings.ts";
import type { Figure, Study } from "../../src/studies/kinds.ts";
import type { SimulationStudy } from "../../src/studies/simulate/study.ts";
import type { Outcome } from "../problems.ts";
import { status, sweeper } from "../state/run.ts";
import { changeFigure, stem, study } from "../state/store.ts";
import type { WholeRun } from "../state/whole.ts";
import { Studio } from "../studio/client.ts";
import type { Status } from "../studio/status.ts";

export interface Subject {
  readonly title: string;
  /** The stem of its files' names. */
  readonly name: string;
  readonly study: ReadonlySignal<Study | DiagramStudy>;
  /** Why there is no result to export yet, while that is so. */
  readonly obstacle?: ReadonlySignal<string | undefined>;
  restyle(parts: FigureOptions): void;
  figure(options: FigureOptions): Promise<Outcome<Figure | Diagram>>;
  readonly csv?: () => Promise<Outcome<Blob>>;
  /** Buttons of its own, for a subject that has no table. */
  readonly Files?: ComponentType;
  readonly extras?: readonly Extra[];
}

/** A file that only some kinds of study give. */
export interface Extra {
  readonly label: string;
  readonly file: string;
  make(): Promise<Outcome<Blob>>;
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

/** `name` follows that of the model in the names of files. */
export const wholeSubject = <S extends Study>(
  { study: own, status: now, isReady, worker }: WholeRun<S, unknown>,
  title: string,
  name: string,
): Subject => ({
  title,
  name: `${stem.value}-${name}`,
  study: own,
  obstacle: computed(() => (isReady.value ? obstacleOf(title, now.value) : `The ${title} is not set up yet.`)),
  restyle: changeFigure,
  figure: (options) => worker.ask((remote) => remote.figure(own.value, options)),
  csv: () => worker.ask((remote) => remote.csv(own.value)),
});

export const sweepSubject = (): Subject => ({
  title: "sweep",
  name: stem.value,
  study,
  obstacle: computed(() => obstacleOf("sweep", status.value)),
  restyle: changeFigure,
  figure: (options) => sweeper.ask((remote) => remote.figure(study.value, options)),
  csv: () => sweeper.ask((remote) => remote.csv(study.value)),
});

export function courseSubject(simulation: SimulationStudy, name: string, title: string): Subject {
  const { journal } = study.value.figure ?? {};
  const own = signal({ ...simulation, figure: present({ ...simulation.figure, journal }) as FigureOptions });
  return {
    title,
    name: `${stem.value}-${name}`,
    study: own,
    restyle(parts) {
      own.value = { ...own.value, figure: present({ ...own.value.figure, ...parts }) };
    },
    figure: (options) => press.ask((remote) => remote.figure(own.value, options)),
    csv: () => press.ask((remote) => remote.csv(own.value)),
  };
}
