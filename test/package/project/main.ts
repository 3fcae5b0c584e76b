// A user's own program. The package's test type-checks it, and runs it in Node and in a browser.
import { analyze, drawFigure, exportFigure, InputError, loadModel, type SweepResult, sweep, toCsv } from "episweep";

export async function job() {
  const model = loadModel("seaqir");
  const vary = [
    { name: "sigma", from: 0, to: 0.2, count: 30 },
    { name: "alpha", from: 0.01, to: 0.6, count: 20 },
  ];
  const result: SweepResult = await sweep(model, { vary, workers: 2 });
  const figure = await drawFigure(result, { journal: "nature", dpi: 100 });
  const starts: string[] = [];
  for (const format of ["svg", "pdf", "png", "tiff"] as const) {
    starts.push(String.fromCharCode(...(await exportFigure(figure, format)).subarray(0, 4)));
  }
  // @ts-expect-error The declarations are real ones, not `any`.
  const refusal = await sweep(model, { metrics: "r0" }).catch((error: unknown) => error);
  return { csv: toCsv(result), starts, r0: (await analyze(model)).r0, refused: refusal instanceof InputError };
}
