// The options that several commands share, as commander declares them and as it hands them over.

import { type Command, Option } from "commander";
import { KINDS, type KindName } from "../studies/kinds.ts";
import { figureOptions } from "../studies/options/figure.ts";
import type { AnyOptions } from "../studies/options/option.ts";
import { SET } from "../studies/options/shared.ts";

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** Commander's values, by the camel case of each flag. */
export type Flags = Readonly<Record<string, unknown>>;

export const attributeOf = ({ flag }: { readonly flag: string }): string => new Option(flag).attributeName();

export function declare(command: Command, options: AnyOptions): void {
  for (const { flag, help, value } of Object.values(options)) {
    const option = new Option(flag, help);
    if (value.choices) option.choices(value.choices);
    command.addOption(value.repeatable ? option.argParser(repeated) : option);
  }
  for (const { flag, help, repeatable } of Object.values(options).flatMap(({ qualifiers = [] }) => qualifiers)) {
    const option = new Option(flag, help).helpGroup("Data:");
    command.addOption(repeatable ? option.argParser(repeated) : option);
  }
}

export function modelCommand(program: Command, name: string, description: string): Command {
  const command = program.command(name).description(description);
  declare(command.argument("<model>", "a catalog name, or the path of a model file or an SBML file"), { set: SET });
  return command;
}

export interface OutputFlags {
  readonly output?: readonly string[];
  readonly json?: boolean;
  readonly latex?: boolean;
  readonly saveStudy?: string;
  readonly saveSamples?: string;
}

/** `kinds` are the kinds of study that the command may meet. */
export function outputOptions(command: Command, kinds: readonly KindName[]): void {
  command
    .optionsGroup("Output:")
    .option(
      "-o, --output <file>",
      `by extension: .csv .parquet .json .svg .pdf .png .tiff${kinds.some((kind) => KINDS[kind].writesModel) ? ", or .epi for a fitted model" : ""}; repeatable (default: CSV on standard output)`,
      repeated,
    )
    .option("--json", "JSON on standard output")
    .option("--save-study <file.json>", "save the model and every setting, for episweep run");
  if (kinds.some((kind) => KINDS[kind].writesLatex))
    command.option(
      "--latex",
      "of an optimal control, LaTeX on standard output: the Hamiltonian, the adjoints and the controls; also -o file.tex",
    );
  if (kinds.some((kind) => KINDS[kind].tiles === "samples"))
    command.option("--save-samples <file>", "save every run of a sensitivity analysis: .csv .parquet .json");
}

export function drawingOptions(command: Command, kinds: readonly KindName[]): void {
  declare(command.optionsGroup("Figure:"), figureOptions(kinds.flatMap((kind) => KINDS[kind].draws)));
}

export interface RunningFlags extends Partial<Record<"workers" | "checkpoint" | "shard" | "slurm", string>> {
  readonly sbatch?: readonly string[];
  readonly printScript?: boolean;
}

export function runningOptions(command: Command, kinds: readonly KindName[]): void {
  if (!kinds.some((kind) => KINDS[kind].tiles)) return;
  command
    .optionsGroup("Running:")
    .option("--workers <n>", "threads to compute on (default: every core, unless the job is small)")
    .option("--checkpoint <folder>", "keep finished tiles there, so that the same command resumes")
    .option("--shard <i/n>", "compute only this part into --checkpoint, for episweep merge")
    .option("--slurm <n>", "submit n shards and their merge to Slurm")
    .option("--sbatch <option>", "an option for sbatch, as in --sbatch=--time=30; repeatable", repeated)
    .option("--print-script", "print the script of --slurm instead of running it");
}

export interface PerformFlags extends OutputFlags, RunningFlags {}
