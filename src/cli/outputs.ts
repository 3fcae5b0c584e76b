import { extname } from "node:path";
import { FIGURE_FORMATS, type FigureFormat } from "../figure/figure.ts";
import { identityOf, OutputFile, reasonOf } from "../io/files.node.ts";
import type { Destination } from "../io/sink.ts";
import { InputError } from "../model/diagnostic.ts";
import type { OutputFlags } from "./flags.ts";
import { clearProgress } from "./terminal.ts";

const FORMATS = ["csv", "json", ...FIGURE_FORMATS] as const;
export type Format = (typeof FORMATS)[number];

export interface Output<F = Format | "study"> {
  readonly format: F;
  readonly to: Destination;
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

function formatOf(path: string): Format {
  const extension = extname(path).slice(1).toLowerCase();
  const format = FORMATS.find((known) => known === (extension === "tif" ? "tiff" : extension));
  return (
    format ??
    refuse(path, "the extension names no format", `use one of ${FORMATS.map((known) => `.${known}`).join(" ")}`)
  );
}

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

/**
 * Opens every output before any work is done, and gives the files their names only once all are complete.
 * Returns their paths.
 */
export async function withOutputs(
  flags: OutputFlags,
  inputs: readonly (string | undefined)[],
  produce: (outputs: readonly Output[]) => Promise<void>,
): Promise<string[]> {
  const { output = [], json, saveStudy } = flags;
  const read = new Set(inputs.map((path) => path && identityOf(path)).filter(Boolean));
  const files: OutputFile[] = [];
  const open = (path: string, format: Output["format"]): Output => {
    if (read.has(identityOf(path))) refuse(path, "this output would overwrite an input", "choose another name");
    const file = new OutputFile(path);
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
  const watched = output.length || saveStudy ? Object.keys(SIGNALS) : [];
  for (const signal of watched) process.on(signal, interrupted);
  try {
    const outputs = output.map((path) => open(path, formatOf(path)));
    if (json || !output.length) outputs.push({ format: json ? "json" : "csv", to: standardOutput });
    if (saveStudy !== undefined) outputs.push(open(saveStudy, "study"));
    await produce(outputs);
    for (const file of files) file.flush();
    for (const file of files) file.commit();
    return files.map(({ path }) => path);
  } finally {
    for (const signal of watched) process.off(signal, interrupted);
    discard();
  }
}
