// The options that several commands share, as commander declares them and as it hands them over.
import { type Command, Option } from "commander";
import type { FigureOptions, Integration } from "../sweep/study.ts";

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export interface ModelFlags {
  readonly set?: readonly string[];
}

export function modelCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<model>", "a catalog name, or the path of a model file")
    .option("--set <name=value>", "replace a parameter, or an initial value such as I(0); repeatable", repeated);
}

export interface OutputFlags {
  readonly output?: readonly string[];
  readonly json?: boolean;
  readonly saveStudy?: string;
  readonly saveSamples?: string;
}

export function outputOptions(command: Command): void {
  command
    .optionsGroup("Output:")
    .option(
      "-o, --output <file>",
      "by extension: .csv .parquet .json .svg .pdf .png .tiff; repeatable (default: CSV on standard output)",
      repeated,
    )
    .option("--json", "JSON on standard output")
    .option("--save-study <file.json>", "save the model and every setting, for episweep run");
  if (!["sweep", "simulate"].includes(command.name()))
    command.option("--save-samples <file>", "save every run of a sensitivity analysis: .csv .parquet .json");
}

export interface IntegrationFlags extends Partial<Record<"until" | "step" | "maxStep" | "rtol" | "atol", string>> {
  readonly solver?: Integration["solver"];
}

export function integrationOptions(command: Command): void {
  command
    .optionsGroup("Integration:")
    .option("--until <time>", "the end of each trajectory")
    .addOption(
      new Option("--solver <name>", "auto, the default, turns to the stiff method where that pays").choices([
        "auto",
        "dopri5",
        "rk4",
        "stiff",
      ]),
    )
    .option("--step <dt>", "the fixed step of rk4")
    .option("--max-step <dt>", "the longest step")
    .option("--rtol <number>", "relative tolerance (default: 1e-6)")
    .option("--atol <number>", "absolute tolerance (default: scaled from the model, and relative for the infected)");
}

export interface FigureFlags
  extends Pick<
      FigureOptions,
      "journal" | "colorMap" | "logColor" | "title" | "xLabel" | "yLabel" | "colorLabel" | "logY" | "panels" | "scatter"
    >,
    Partial<Record<"columns" | "size" | "dpi" | "colorRange" | "contours" | "only" | "phase", string>> {}

export function figureOptions(command: Command): void {
  command
    .optionsGroup("Figure:")
    .addOption(
      new Option("--journal <name>", "that journal's width, type size and resolution").choices([
        "nature",
        "elsevier",
        "springer",
        "plos",
      ]),
    )
    .addOption(new Option("--columns <n>", "the width in columns").choices(["1", "2"]))
    .option("--size <WxH>", "the size in mm, such as 120x80")
    .option("--dpi <n>", "the resolution")
    .option("--title <text>", "a title")
    .option("--x-label <text>", "the label of the x axis")
    .option("--y-label <text>", "the label of the y axis")
    .option("--log-y", "a logarithmic y axis for curves");
  // The commands that read a file draw whatever it holds.
  const draws = (kind: string): boolean => command.name() === kind || ["run", "plot", "merge"].includes(command.name());
  if (draws("sweep")) {
    command
      .option("--color-map <name>", "such as viridis, magma or blue-red")
      .option("--color-range <lo:hi>", "the ends of the colour bar")
      .option("--color-label <text>", "the label of the colour bar")
      .option("--log-color", "logarithmic colours")
      .option("--contours <a,b>", "labelled lines at these values");
  }
  if (command.name() !== "sweep")
    command.option("--only <names>", "the quantities of a time course, or the inputs of a chart");
  if (draws("simulate") && command.name() !== "merge") {
    command
      .option("--panels", "one panel for each quantity of a time course")
      .option("--phase <S,I>", "a phase portrait of two or three states");
  }
  if (draws("sensitivity"))
    command.option("--scatter", "the samples of a sensitivity analysis, instead of its indices");
}

export interface RunningFlags extends Partial<Record<"workers" | "checkpoint" | "shard" | "slurm", string>> {
  readonly sbatch?: readonly string[];
  readonly printScript?: boolean;
}

export function runningOptions(command: Command): void {
  command
    .optionsGroup("Running:")
    .option("--workers <n>", "threads to compute on (default: every core, unless the job is small)")
    .option("--checkpoint <folder>", "keep finished tiles there, so that the same command resumes")
    .option("--shard <i/n>", "compute only this part into --checkpoint, for episweep merge")
    .option("--slurm <n>", "submit n shards and their merge to Slurm")
    .option("--sbatch <option>", "an option for sbatch, as in --sbatch=--time=30; repeatable", repeated)
    .option("--print-script", "print the script of --slurm instead of running it");
}
