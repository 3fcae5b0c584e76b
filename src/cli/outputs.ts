import { statSync } from "node:fs";
import { dirname, extname } from "node:path";
import { FIGURE_FORMATS, type FigureFormat } from "../figure/figure.ts";
import { identityOf, OutputFile, readInput, reasonOf, removeAbandoned } from "../io/files.node.ts";
import type { Destination } from "../io/sink.ts";
import { decodeText } from "../model/decode.ts";
import { InputError } from "../model/diagnostic.ts";
import type { OutputFlags } from "./flags.ts";
import { removeIfKilled } from "./signals.ts";
import { clearProgress, isClosedPipe } from "./terminal.ts";

const DATA_FORMATS = ["csv", "parquet", "json"] as const;
const FORMATS = [...DATA_FORMATS, ...FIGURE_FORMATS] as const;
/** What a kind of study can be written as. */
export const formatsOf = (kind: { readonly writesModel?: boolean; readonly writesLatex?: boolean }): Format[] => [
  ...FORMATS,
  ...(kind.writesModel ? (["epi"] as const) : []),
  ...(kind.writesLatex ? (["tex"] as const) : []),
];
export type Format = (typeof FORMATS)[number] | "epi" | "tex";

export interface Output<F = Format | "study"> {
  readonly format: F;
  readonly to: Destination;
  readonly isStandard?: boolean;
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
        else reject(isClosedPipe(error) ? error : new Error(`cannot write to standard output: ${reasonOf(error)}`));
      });
    }),
};

function refuse(file: string, message: string, fix?: string): never {
  throw new InputError({ code: "bad-output", file, message, fix });
}

function refuseInput(path: string, inputs: readonly string[]): void {
  const identity = identityOf(path);
  if (identity && inputs.some((input) => identityOf(input) === identity))
    refuse(path, "this output would overwrite an input", "choose another name");
}

export function formatOf<F extends string>(path: string, formats: readonly F[]): F {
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

/** Standard output beside files, which go on when its reader has left. */
function untilClosed(): Destination {
  let isClosed = false;
  return {
    async write(data) {
      try {
        if (!isClosed) await standardOutput.write(data);
      } catch (error) {
        if (!isClosedPipe(error)) throw error;
        isClosed = true;
      }
    },
  };
}

/** A study may have any name, but a slip of the keyboard must not put it in the place of a model or a table. */
function checkStudyPath(path: string): void {
  const extension = extname(path).toLowerCase();
  const isOther = (): boolean =>
    Boolean(statSync(path, { throwIfNoEntry: false })?.isFile()) && /^\s*[^{\s]/.test(decodeText(readInput(path)));
  if (extension === ".epi" || (extension !== ".json" && isOther()))
    refuse(
      path,
      "--save-study writes JSON, and this is the name of another kind of file",
      "give a name that ends in .json",
    );
}

/** Adds the file to `files`, also where it is refused as one of them, so that it is discarded with the rest. */
function openAmong(files: OutputFile[], path: string, inputs: readonly string[]): OutputFile {
  refuseInput(path, inputs);
  const file = new OutputFile(path);
  removeAbandoned(dirname(file.target));
  const isTwin = files.some(({ target }) => target === file.target);
  files.push(file);
  return isTwin ? refuse(path, "this file is named as an output twice") : file;
}

/** Tries every file, so that one that fails costs no other its results. */
function commitAll(files: readonly OutputFile[]): void {
  for (const file of files) file.flush();
  const failures = files.flatMap((file) => {
    try {
      file.commit(true);
      return [];
    } catch (error) {
      return (error as Error).message;
    }
  });
  if (failures.length) throw new Error(failures.join("\n"));
}

/**
 * Opens every output before any work is done, and gives the files their names only once all are complete.
 * Returns their paths. A `rehearsal` only finds out whether they could be written.
 */
export async function withOutputs(
  flags: OutputFlags,
  inputs: readonly string[],
  produce: (outputs: readonly Output[]) => Promise<void>,
  { rehearsal = false, formats = FORMATS as readonly Format[] } = {},
): Promise<string[]> {
  const { output = [], json, latex, saveStudy, saveSamples } = flags;
  const files: OutputFile[] = [];
  const open = (path: string, format: Output["format"]): Output => ({ format, to: openAmong(files, path, inputs) });
  const discard = (): void => {
    for (const file of files) file.discard();
  };
  let release = (): void => {};
  try {
    const outputs = output.map((path) => open(path, formatOf(path, formats)));
    const hasResults = output.length > 0 || saveSamples !== undefined;
    if (json || latex || !output.length)
      outputs.push({
        format: json ? "json" : latex ? "tex" : "csv",
        to: hasResults ? untilClosed() : standardOutput,
        isStandard: true,
      });
    if (saveStudy !== undefined) {
      checkStudyPath(saveStudy);
      outputs.push(open(saveStudy, "study"));
    }
    if (saveSamples !== undefined)
      outputs.push({ ...open(saveSamples, formatOf(saveSamples, DATA_FORMATS)), isSamples: true });
    release = removeIfKilled(
      files.map(({ partial }) => partial),
      discard,
    );
    await produce(outputs).catch((error: unknown) => {
      // The study is written first, and is whole.
      if (isClosedPipe(error)) commitAll(files);
      throw error;
    });
    if (rehearsal) return [];
    commitAll(files);
    return files.map(({ path }) => path);
  } finally {
    discard();
    release();
  }
}

/** To the file at `path`, whole or not at all, or else to standard output. */
export async function writeText(text: string, path: string | undefined, inputs: readonly string[]): Promise<void> {
  if (path === undefined) return standardOutput.write(text);
  await writeFiles([{ path, bytes: text }], inputs);
}

/** Files that are ready, all or none. */
export async function writeFiles(
  contents: readonly { readonly path: string; readonly bytes: Uint8Array | string }[],
  inputs: readonly string[],
): Promise<void> {
  const files: OutputFile[] = [];
  try {
    for (const { path, bytes } of contents) await openAmong(files, path, inputs).write(bytes);
    commitAll(files);
  } finally {
    for (const file of files) file.discard();
  }
}
