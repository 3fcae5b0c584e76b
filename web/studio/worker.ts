// All that the page does off its own thread. One such worker holds the sweep; others serve side jobs.

import { expose } from "comlink";
import { host } from "#host";
import type { DiagramStudy } from "../../src/figure/diagram/diagram.ts";
import type { FigureFormat } from "../../src/figure/figure.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import type { Choices } from "../../src/io/data/survey.ts";
import type { CellTable, NamedColumns } from "../../src/io/result-table.ts";
import { drawFigure, exportFigure } from "../../src/library/figures.ts";
import { parseModel } from "../../src/model/parse.ts";
import { type Figure, isTiled, kindOf, type Result, type Study } from "../../src/studies/kinds.ts";
import type { SweepStudy } from "../../src/studies/sweep/study.ts";
import { attemptAsync } from "../problems.ts";
import type { Point, Selection } from "../state/session.ts";
import type { Content } from "./files.ts";
import type { Question } from "./overview.ts";
import type { Order } from "./paper.ts";
import type { Screen } from "./picture.ts";
import { readoutOf } from "./readout.ts";
import type { Status } from "./status.ts";
import { type Report, type Request, Sweeper } from "./sweeper.ts";

const sweeper = new Sweeper();

const whole = () => import("./whole.ts");

async function csvOf(table: CellTable | NamedColumns): Promise<Blob> {
  const pieces = (await import("../../src/io/csv.ts")).csvPieces(table);
  const blobs: Blob[] = [];
  for (const piece of pieces) {
    blobs.push(new Blob([piece as BlobPart]));
    await host.pause();
  }
  return new Blob(blobs, { type: "text/csv" });
}

const resultOf = async (study: Study): Promise<Result> =>
  sweeper.holds(study) ? sweeper.finished() : (await (await whole()).computed(study)).result;

const api = {
  listen: (listener: (report: Report) => void) => sweeper.listen(listener),
  show: (request: Request) => sweeper.show(request),
  stop: () => sweeper.stop(),
  abandon: () => sweeper.abandon(),
  resume: () => sweeper.resume(),
  readout: (where: Point | number) => sweeper.drawn && readoutOf(sweeper.drawn, where),

  showWhole: (study: Study, screen: Screen, cautious: boolean, tell: (status: Status) => void) =>
    attemptAsync(async () => (await whole()).showWhole(study, screen, cautious, tell)),
  abandonWhole: async () => (await whole()).abandonWhole(),
  written: (study: Study, format: "json" | "epi") => attemptAsync(async () => (await whole()).written(study, format)),
  endTime: (model: string) => attemptAsync(async () => (await import("./span.ts")).endTimeOf(model)),
  readTable: (file: File, model: string, choices: Choices, sheet?: string) =>
    attemptAsync(async () => (await import("./table.ts")).readTable(file, model, choices, sheet)),
  figure: (study: Study, options: FigureOptions) =>
    attemptAsync(async () =>
      sweeper.holds(study) ? sweeper.figure(options) : drawFigure(await resultOf(study), options),
    ),
  csv: (study: Study) => attemptAsync(async () => csvOf(kindOf(study).table(await resultOf(study)))),
  sampleCsv: (study: Study) =>
    attemptAsync(async () => {
      const { plan, result } = await (await whole()).computed(study);
      if (!isTiled(plan) || !("samples" in result)) throw new Error(`${kindOf(study).noun} has no samples`);
      return csvOf({ design: plan, metrics: result.samples.metrics });
    }),

  chooseAxes: (model: string) =>
    attemptAsync(async () => (await import("../../src/studies/sweep/choose.ts")).chooseAxes(parseModel(model))),
  readoutAt: (study: SweepStudy, point: Point) =>
    attemptAsync(async () => (await import("./point.ts")).readoutAt(study, point)),
  examine: (study: SweepStudy, selection: Selection, screen: Screen) =>
    attemptAsync(async () => (await import("./cell.ts")).examine(study, selection, screen)),
  encode: (figure: Figure, format: FigureFormat) =>
    attemptAsync(async () => new Blob([(await exportFigure(figure, format)) as BlobPart])),
  overview: (question: Question) => attemptAsync(async () => (await import("./overview.ts")).answer(question)),
  diagram: (study: DiagramStudy) => attemptAsync(async () => (await import("./diagram.ts")).draw(study)),
  paper: (order: Order) => attemptAsync(async () => (await import("./paper.ts")).write(order)),
  imported: (text: string, file: string, infected?: string[]) =>
    attemptAsync(async () => (await import("./imported.ts")).imported(text, file, infected)),
  inlined: (text: string, files: File[]) =>
    attemptAsync(async () => (await import("./inlined.ts")).inlined(text, files)),
  readFile: (file: File, as: keyof Content, model: string) =>
    attemptAsync(async () => (await import("./files.ts")).readFile(file, as, model)),
};

export type StudioApi = typeof api;

expose(api);
