// The commands and their help. Each command's code is loaded when it runs.

import { Command, Option } from "commander";
import { version } from "../../package.json";
import { KIND_NAMES, kindOf } from "../studies/kinds.ts";
import { PAGE } from "../studies/options/figure.ts";
import { REPORT } from "../studies/options/report.ts";
import { INTEGRATION } from "../studies/options/shared.ts";
import { UNCERTAINTY } from "../studies/options/uncertainty.ts";
import { declare, drawingOptions, modelCommand, outputOptions, repeated, runningOptions } from "./flags.ts";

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

for (const kind of KIND_NAMES) {
  const { description, options, examples: lines } = kindOf({ kind });
  const command = modelCommand(program, kind, description)
    .addHelpText("after", examples(...lines))
    .action(async (model, flags) => (await import("./commands/study.ts")).study(kind, model, flags));
  declare(command, options);
  outputOptions(command, [kind]);
  declare(command.optionsGroup("Integration:"), INTEGRATION);
  for (const add of [drawingOptions, runningOptions]) add(command, [kind]);
}

modelCommand(program, "analyze", "report R0, every equilibrium and its stability")
  .option("--json", "as JSON")
  .option("--latex", "as LaTeX, with the equations and a table of parameters")
  .action(async (model, flags) => (await import("./commands/analyze.ts")).analyzeModel(model, flags));

const threshold = modelCommand(program, "threshold", "find the values of a parameter at which R0 crosses 1")
  .requiredOption("--vary <range>", "name=lo:hi, or name for its declared range", repeated)
  .option("--json", "as JSON")
  .addHelpText(
    "after",
    examples("threshold seaqir --vary alpha=0.01:1", "threshold seaqir --vary alpha=0.01:1 --uncertain eta=0.15:0.25"),
  )
  .action(async (model, flags) => (await import("./commands/analyze.ts")).findThreshold(model, flags));
declare(threshold, UNCERTAINTY);

const diagram = modelCommand(program, "diagram", "draw the flow diagram of a model")
  .option("-o, --output <file>", "by extension: .svg .pdf .png .tiff, or .tex for TikZ; repeatable", repeated)
  .addHelpText(
    "after",
    examples("diagram seaqir -o flow.svg", "diagram seaqir --journal plos -o flow.tiff -o flow.tex"),
  )
  .action(async (model, flags) => (await import("./commands/diagram.ts")).diagram(model, flags));
declare(diagram.optionsGroup("Figure:"), PAGE);

const report = modelCommand(program, "report", "write the model section of a paper, for Word, LaTeX or a browser")
  .requiredOption("-o, --output <file>", "by extension: .docx .tex .html; repeatable", repeated)
  .addHelpText("after", examples("report seaqir -o report.docx", "report sir --until 365 -o report.tex -o report.html"))
  .action(async (model, flags) => (await import("./commands/report.ts")).report(model, flags));
declare(report, REPORT);

program
  .command("import")
  .description("write a model file from SBML, LaTeX, R, Python or MATLAB")
  .argument("<file>", "the source, which is parsed and never run")
  .option("--infected <list>", "the infected compartments (default: proposed from the equations)", repeated)
  .option("--set <name=value>", "give a parameter, or an initial value such as I(0); repeatable", repeated)
  .option("-o, --output <model.epi>", "(default: standard output)")
  .addHelpText("after", examples("import seir.R -o seir.epi", "import paper.tex --set beta=0.5 --infected E,I"))
  .action(async (file, flags) => (await import("./commands/exchange.ts")).importFile(file, flags));

modelCommand(program, "export", "write a model as SBML")
  .option("-o, --output <model.xml>", "(default: standard output)")
  .action(async (model, flags) => (await import("./commands/exchange.ts")).exportFile(model, flags));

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
drawingOptions(plot, KIND_NAMES);

const run = program
  .command("run")
  .description("run again the study in a study file, a result or a figure")
  .argument("<file>", "a .json, .parquet, .svg or .png that episweep wrote")
  .addHelpText("after", examples("run figure.png -o data.csv", "run figure.png --journal plos -o figure.tiff"))
  .action(async (file, flags) => (await import("./commands/run.ts")).run(file, flags));
for (const add of [outputOptions, drawingOptions, runningOptions]) add(run, KIND_NAMES);

const merge = program
  .command("merge")
  .description("join the shards in a checkpoint folder")
  .argument("<folder>", "the folder that --checkpoint named")
  // For the script of --slurm alone.
  .addOption(new Option("--figure-of <study.json>").hideHelp())
  .addHelpText("after", examples("merge tiles -o result.parquet -o figure.png"))
  .action(async (folder, flags) => (await import("./commands/merge.ts")).merge(folder, flags));
const tiled = KIND_NAMES.filter((kind) => kindOf({ kind }).tiles);
for (const add of [outputOptions, drawingOptions]) add(merge, tiled);

program
  .command("serve")
  .description("serve the browser app on this machine")
  .option("--port <n>", "the port on loopback; 0 takes any free one")
  .action(async (flags) => (await import("./commands/serve.ts")).serve(flags));
