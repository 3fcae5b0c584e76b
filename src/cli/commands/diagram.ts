import { type DiagramStudy, drawDiagram } from "../../figure/diagram/diagram.ts";
import { diagramTex } from "../../figure/diagram/tikz.ts";
import { FIGURE_FORMATS } from "../../figure/figure.ts";
import { badValue } from "../../io/option-values.ts";
import type { Model } from "../../model/model.ts";
import { parseModel } from "../../model/parse.ts";
import type { Flags, OutputFlags } from "../flags.ts";
import { isFigure, withOutputs } from "../outputs.ts";
import { writeDrawing } from "../perform/figures.ts";
import { contextOf, openModel, restyled } from "../settings.ts";
import { tell, warn } from "../terminal.ts";

type Settings = Pick<DiagramStudy, "set" | "figure">;

async function write(model: Model, stored: Settings, flags: Flags & OutputFlags, inputs: string[]): Promise<void> {
  if (!flags.output || flags.json || flags.saveStudy || flags.saveSamples)
    badValue("a diagram is written to figure files only", "give -o flow.svg, or .pdf .png .tiff .tex");
  const { set, figure } = await restyled(stored, flags);
  const written = await withOutputs(
    { output: flags.output },
    inputs,
    async (outputs) => {
      const drawn = drawDiagram(model, { ...figure, set });
      warn(model.warnings);
      await writeDrawing(drawn, outputs.filter(isFigure));
      for (const { format, to } of outputs) if (format === "tex") await to.write(diagramTex(drawn));
    },
    { formats: [...FIGURE_FORMATS, "tex"] },
  );
  tell(`wrote ${written.join(", ")}`);
}

export async function diagram(name: string, flags: Flags & OutputFlags): Promise<void> {
  const inputs = [name];
  const [set, { model }] = await contextOf(await openModel(name, inputs), flags);
  await write(model, { set }, flags, inputs);
}

/** Draws again the diagram that was embedded in the figure at `path`. */
export const redraw = (study: DiagramStudy, path: string, flags: Flags & OutputFlags): Promise<void> =>
  write(parseModel(study.model, `${path} (its model)`), study, flags, [path]);
