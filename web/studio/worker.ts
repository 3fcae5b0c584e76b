// All that the page does off its own thread. One such worker holds the sweep; others serve side jobs.
import { expose } from "comlink";
import { host } from "#host";
import type { Drawable, Figure, FigureFormat } from "../../src/figure/figure.ts";
import { drawFigure, exportFigure } from "../../src/library/figures.ts";
import { run } from "../../src/library/studies.ts";
import type { FigureOptions, SensitivityStudy, SimulationStudy, SweepStudy } from "../../src/sweep/study.ts";
import { attemptAsync } from "../problems.ts";
import type { Point, Selection } from "../state/session.ts";
import type { Content } from "./files.ts";
import type { Screen } from "./picture.ts";
import { readoutOf } from "./readout.ts";
import type { Status } from "./status.ts";
import { type Report, type Request, Sweeper } from "./sweeper.ts";

const sweeper = new Sweeper();

const csv = () => import("../../src/io/csv.ts");
const assessor = () => import("./assessor.ts");

async function blobOf(pieces: Iterable<Uint8Array | string>): Promise<Blob> {
  const blobs: Blob[] = [];
  for (const piece of pieces) {
    blobs.push(new Blob([piece as BlobPart]));
    await host.pause();
  }
  return new Blob(blobs, { type: "text/csv" });
}

const csvOf = async (result: Drawable): Promise<Blob> => blobOf((await csv()).csvPieces(result));

const api = {
  listen: (listener: (report: Report) => void) => sweeper.listen(listener),
  show: (request: Request) => sweeper.show(request),
  stop: () => sweeper.stop(),
  abandon: () => sweeper.abandon(),
  resume: () => sweeper.resume(),
  readout: (where: Point | number) => sweeper.drawn && readoutOf(sweeper.drawn, where),
  sweepFigure: (options: FigureOptions) => attemptAsync(() => sweeper.figure(options)),
  sweepCsv: () => attemptAsync(async () => csvOf(sweeper.finished())),

  assess: (study: SensitivityStudy, screen: Screen, cautious: boolean, tell: (status: Status) => void) =>
    attemptAsync(async () => (await assessor()).assess(study, screen, cautious, tell)),
  indexFigure: (options: FigureOptions) =>
    attemptAsync(async () => drawFigure((await assessor()).finished().result, options)),
  indexCsv: () => attemptAsync(async () => csvOf((await assessor()).finished().result)),
  sampleCsv: () =>
    attemptAsync(async () => {
      const { plan, result } = (await assessor()).finished();
      return blobOf((await csv()).cellPieces(plan, result.samples.metrics));
    }),

  examine: (study: SweepStudy, selection: Selection, screen: Screen) =>
    attemptAsync(async () => (await import("./cell.ts")).examine(study, selection, screen)),
  courseFigure: (study: SimulationStudy, options: FigureOptions) =>
    attemptAsync(async () => drawFigure(await run(study), options)),
  courseCsv: (study: SimulationStudy) => attemptAsync(async () => csvOf(await run(study))),
  encode: (figure: Figure, format: FigureFormat) =>
    attemptAsync(async () => new Blob([(await exportFigure(figure, format)) as BlobPart])),
  readFile: (file: File, as: keyof Content, model: string) =>
    attemptAsync(async () => (await import("./files.ts")).readFile(file, as, model)),
};

export type StudioApi = typeof api;

expose(api);
