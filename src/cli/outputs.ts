import { dirname, extname } from "node:path";
import { FIGURE_FORMATS, type FigureFormat } from "../figure/figure.ts";
import { identityOf, OutputFile, reasonOf, removeAbandoned } from "../io/files.node.ts";
import type { Destination } from "../io/sink.ts";
import { InputError } from "../model/diagnostic.ts";
import type { OutputFlags } from "./flags.ts";
import { clearProgress } from "./terminal.ts";

const DATA_FORMATS = ["csv", "parquet", "json"] as const;
const FORMATS = [...DATA_FORMATS, ...FIGURE_FORMATS] as const;
export type Format = (typeof FORMATS)[number];

export interface Output<F = Format | "study"> {
  readonly format: F;
  readonly to: Destination;
  /** It takes the runs of a sensitivity analysis, and not its indices. */
  readonly isSamples?: boolean;
}

export const isFigure = (output: Output): output is Output<FigureFormat> =>
  FIGURE_FORMATS.includes(output.format as FigureFormat);

export const standardOutput: Destination = {
  write: (data) =>
    new Promise((resolve, reject) => {
      if (process.stdout.isTTY) clearProgress();
      process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
        if (!error) resolve();
        else reject(error.code === "EPIPE" ? error : new Error(`cannot write to standard output: ${reasonOf(error)}`));
      });
    }),
};

function refuse(file: string, message: string, fix?: string): never {
  throw new InputError({ code: "bad-output", file, message, fix });
}

function formatOf(path: string, formats: readonly Format[] = FORMATS): Format {
  const extension = extname(path).slice(1).toLowerCase();
  const format = formats.find((known) => known === (extension === "tif" ? "tiff" : extension));
  return (
    format ??
    refuse(
      path,
      "the extension names no format that can be written here",
      `use one of ${formats.map((known) => `.${known}`).join(" ")}`,
    )
  );
}

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

/**
 * Opens every output before any work is done, and gives the files their names only once all are complete.
 * Returns their paths. A `rehearsal` only finds out whether they could be written.
 */
export async function withOutputs(
  flags: OutputFlags,
  inputs: readonly string[],
  produce: (outputs: readonly Output[]) => Promise<void>,
  { rehearsal = false } = {},
): Promise<string[]> {
  const { output = [], json, saveStudy, saveSamples } = flags;
  const read = new Set(inputs.map((path) => identityOf(path)).filter(Boolean));
  const files: OutputFile[] = [];
  const open = (path: string, format: Output["format"]): Output => {
    if (read.has(identityOf(path))) refuse(path, "this output would overwrite an input", "choose another name");
    const file = new OutputFile(path);
    removeAbandoned(dirname(file.target));
    const isTwin = files.some(({ target }) => target === file.target);
    files.push(file);
    return isTwin ? refuse(path, "this file is named as an output twice") : { format, to: file };
  };
  const discard = (): void => {
    for (const file of files) file.discard();
  };
  const interrupted = (signal: keyof typeof SIGNALS): void => {
    clearProgress();
    discard();
    process.exit(128 + SIGNALS[signal]);
  };
  // With no file to tidy away, a signal is best left to end the process by itself.
  const watched = output.length || saveStudy || saveSamples ? Object.keys(SIGNALS) : [];
  for (const signal of watched) process.on(signal, interrupted);
  try {
    const outputs = output.map((path) => open(path, formatOf(path)));
    if (json || !output.length) outputs.push({ format: json ? "json" : "csv", to: standardOutput });
    if (saveStudy !== undefined) outputs.push(open(saveStudy, "study"));
    if (saveSamples !== undefined)
      outputs.push({ ...open(saveSamples, formatOf(saveSamples, DATA_FORMATS)), isSamples: true });
    await produce(outputs);
    if (rehearsal) return [];
    for (const file of files) file.flush();
    for (const file of files) file.commit();
    return files.map(({ path }) => path);
  } finally {
    for (const signal of watched) process.off(signal, interrupted);
    discard();
  }
}
