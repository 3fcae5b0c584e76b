import { extname } from "node:path";
import { badValue, within } from "../../io/option-values.ts";
import { openResult } from "../../io/parquet/read.node.ts";
import { parseModel } from "../../model/parse.ts";
import type { SensitivityResult } from "../../sensitivity/result.ts";
import type { FigureFlags, OutputFlags } from "../flags.ts";
import { writeAssessment } from "../perform/assessment.ts";
import { perform, writeOutputs } from "../perform/perform.ts";
import { deliver, planOf } from "../perform/tiled.ts";
import { restyled } from "../settings.ts";
import { warn } from "../terminal.ts";

export async function plot(path: string, flags: FigureFlags & OutputFlags): Promise<void> {
  if (extname(path).toLowerCase() !== ".parquet")
    within(path, () =>
      badValue("plot reads a .parquet result", "episweep run draws from a .json, .svg or .png by computing it again"),
    );
  const stored = await openResult(path);
  if (!flags.output) badValue("plot needs a file to draw to", "add -o figure.pdf");
  const study = restyled(stored.study, flags);
  const model = parseModel(study.model, `${path} (its model)`);
  // Smooth curves need closer times than a table has.
  if (study.kind === "simulate") return perform(model, study, flags, [path]);
  const plan = { ...(await planOf(model, study)), warnings: stored.warnings };
  const { assessment } = stored;
  await writeOutputs(study, flags, [path], async (outputs) => {
    if (!assessment || study.kind !== "sensitivity") return deliver(plan, () => stored.tiles(plan), outputs, {});
    const metrics = plan.metrics.map((metric) => ({ ...metric, values: new Float64Array(), status: new Uint8Array() }));
    const result: SensitivityResult = {
      kind: "sensitivity",
      study,
      model,
      ...assessment,
      samples: { metrics, valuesOf: () => new Float64Array() },
    };
    await writeAssessment(result, outputs);
    warn(result.warnings);
    return "the stored indices";
  });
}
