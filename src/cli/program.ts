// The commands and their help. Each command's code is loaded when it runs.
import { Command, Option } from "commander";
import { version } from "../../package.json";
import { METHODS } from "../sweep/study.ts";
import { figureOptions, integrationOptions, modelCommand, outputOptions, repeated, runningOptions } from "./flags.ts";

export const program = new Command("episweep")
  .description(
    "Type a compartment model, get R0, endemic level, stability and sensitivity over a whole parameter plane.",
  )
  .version(version)
  .exitOverride()
  .showHelpAfterError("(add --help for the options)")
  .addHelpText(
    "after",
    `
To start:
  episweep sweep seaqir -o seaqir.png     heatmaps of R0 and the endemic level
  episweep models sir > mine.epi          a model file to edit
  episweep analyze mine.epi               its R0, equilibria and stability`,
  );

const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  episweep ${line}`).join("\n")}`;

program
  .command("models")
  .description("list the catalog, or print one model's file to start from")
  .argument("[name]", "a catalog model")
  .action(async (name) => (await import("./commands/models.ts")).models(name));

const sweep = modelCommand(program, "sweep", "evaluate metrics over a grid or a table of parameter values")
  .option(
    "--vary <axis>",
    "name=lo:hi:n[:log], name=a,b,c, or name for its declared range; 0.8x is 0.8 times the model's value; repeatable, the first is x (default: the model's axes, 200 by 200)",
    repeated,
  )
  .option("--table <file.csv>", "one cell a row, instead of a grid")
  .option(
    "--metric <list>",
    "r0, regime, misfit, or endemic, peak, peak-time, final, total with an optional :X (default: r0,endemic)",
    repeated,
  )
  .option("--data <file.csv>", "observations, for misfit")
  .addHelpText(
    "after",
    examples(
      "sweep seaqir -o plane.png -o plane.csv",
      "sweep sir --vary beta=0.1:1:300 --vary gamma=0.05:0.5:300 --metric peak:I --until 365 -o peak.pdf",
    ),
  )
  .action(async (model, flags) => (await import("./commands/sweep.ts")).sweep(model, flags));
for (const add of [outputOptions, integrationOptions, figureOptions, runningOptions]) add(sweep);

const simulate = modelCommand(program, "simulate", "integrate one trajectory, or one for each value of --vary")
  .option("--every <dt>", "the spacing of the output times (default: 200 to 500 rows)")
  .option("--at <t1,t2>", "the output times, instead of --every", repeated)
  .option("--show <names>", "definitions to add as columns", repeated)
  .option("--vary <axis>", "name=a,b,c or name=lo:hi:n[:log]: one curve for each value; repeatable", repeated)
  .option("--data <file.csv>", "observations to draw over the curves")
  .addHelpText(
    "after",
    examples(
      "simulate sir --until 200 -o course.png",
      "simulate seaqir --until 365 --vary alpha=1x,0.9x,0.8x --only I -o alpha.pdf",
    ),
  )
  .action(async (model, flags) => (await import("./commands/simulate.ts")).simulate(model, flags));
for (const add of [outputOptions, integrationOptions, figureOptions]) add(simulate);

modelCommand(program, "analyze", "report R0, every equilibrium and its stability")
  .option("--json", "as JSON")
  .option("--latex", "as LaTeX, with the equations and a table of parameters")
  .action(async (model, flags) => (await import("./commands/analyze.ts")).analyzeModel(model, flags));

modelCommand(program, "threshold", "find the values of a parameter at which R0 crosses 1")
  .requiredOption("--vary <range>", "name=lo:hi, or name for its declared range", repeated)
  .option("--json", "as JSON")
  .addHelpText("after", examples("threshold seaqir --vary alpha=0.01:1"))
  .action(async (model, flags) => (await import("./commands/analyze.ts")).findThreshold(model, flags));

const sensitivity = modelCommand(program, "sensitivity", "find how much each parameter matters to a metric")
  .addOption(
    new Option("--method <name>", "elasticities, rank correlations, shares of variance, or screening")
      .choices(METHODS)
      .default("local"),
  )
  .option(
    "--vary <input>",
    "name=lo:hi[:log], name=normal:mean:sd, name=lognormal:meanlog:sdlog, name=triangular:lo:mode:hi, or name for its declared range; repeatable (default: every parameter, by 25% around its value)",
    repeated,
  )
  .option("--metric <list>", "as for sweep, but not regime (default: r0,endemic)", repeated)
  .option("--samples <n>", "samples for prcc (default: 10000); base samples for sobol (16384) and morris (1024)")
  .option("--seed <n>", "fixes the samples (default: 1)")
  .option("--data <file.csv>", "observations, for misfit")
  .addHelpText(
    "after",
    examples(
      "sensitivity seaqir --metric r0 -o elasticities.pdf",
      "sensitivity sir --method prcc --vary beta=0.1:0.5 --vary gamma=0.5x:2x --metric peak --until 365 -o prcc.png",
    ),
  )
  .action(async (model, flags) => (await import("./commands/sensitivity.ts")).sensitivity(model, flags));
for (const add of [outputOptions, integrationOptions, figureOptions, runningOptions]) add(sensitivity);

const plot = program
  .command("plot")
  .description("draw a stored result without computing it again")
  .argument("<result.parquet>", "a result that episweep wrote")
  .option(
    "-o, --output <file>",
    "by extension: .svg .pdf .png .tiff, or .csv .json to convert it; repeatable",
    repeated,
  )
  .addHelpText("after", examples("plot result.parquet --journal nature -o figure.pdf"))
  .action(async (file, flags) => (await import("./commands/plot.ts")).plot(file, flags));
figureOptions(plot);

const run = program
  .command("run")
  .description("run again the study in a study file, a result or a figure")
  .argument("<file>", "a .json, .parquet, .svg or .png that episweep wrote")
  .addHelpText("after", examples("run figure.png -o data.csv", "run figure.png --journal plos -o figure.tiff"))
  .action(async (file, flags) => (await import("./commands/run.ts")).run(file, flags));
for (const add of [outputOptions, figureOptions, runningOptions]) add(run);

const merge = program
  .command("merge")
  .description("join the shards in a checkpoint folder")
  .argument("<folder>", "the folder that --checkpoint named")
  .addHelpText("after", examples("merge tiles -o result.parquet -o figure.png"))
  .action(async (folder, flags) => (await import("./commands/merge.ts")).merge(folder, flags));
for (const add of [outputOptions, figureOptions]) add(merge);

program
  .command("serve")
  .description("serve the browser app on this machine")
  .option("--port <n>", "the port on loopback; 0 takes any free one")
  .action(async (flags) => (await import("./commands/serve.ts")).serve(flags));
