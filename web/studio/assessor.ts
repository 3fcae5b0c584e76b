// A sensitivity analysis for the page.
import { drawFigure } from "../../src/figure/draw.ts";
import { storedAssessment } from "../../src/io/json.ts";
import { parseModel } from "../../src/model/parse.ts";
import { runSensitivity } from "../../src/sensitivity/assess.ts";
import { planSensitivity, type SensitivityPlan } from "../../src/sensitivity/plan.ts";
import type { Assessment, SensitivityResult } from "../../src/sensitivity/result.ts";
import type { SensitivityStudy } from "../../src/sweep/study.ts";
import { attempt, type Outcome } from "../problems.ts";
import { onScreen, type Picture, pictureOf, type Screen, WIDEST_PANEL } from "./picture.ts";
import { isEnormous, progressReporter, type Status } from "./status.ts";

export interface Shown {
  /** With its sample size and seed filled in. */
  readonly study: SensitivityStudy;
  readonly assessment: Assessment;
  readonly picture: Outcome<Picture>;
}

let latest: { key: string; plan: SensitivityPlan; result: SensitivityResult; took: number } | undefined;

export function finished(): { plan: SensitivityPlan; result: SensitivityResult } {
  if (!latest) throw new Error("the analysis has not finished");
  return latest;
}

/** A study that differs from the last in its look alone is not computed again. */
export async function assess(
  study: SensitivityStudy,
  screen: Screen,
  cautious: boolean,
  tell: (status: Status) => void,
): Promise<{ status: Status; shown?: Shown }> {
  const key = JSON.stringify({ ...study, figure: undefined });
  if (latest?.key !== key) {
    latest = undefined;
    const begun = performance.now();
    const plan = planSensitivity(parseModel(study.model), study);
    if (cautious && isEnormous(plan.cells, plan.model.states.length))
      return { status: { phase: "held", cells: plan.cells } };
    const result = await runSensitivity(plan, { onProgress: progressReporter(begun, 0, tell) });
    latest = { key, plan, result, took: performance.now() - begun };
  }
  const { result, took } = latest;
  const room =
    study.metrics.length > 1 || study.figure?.scatter
      ? screen
      : { ...screen, width: Math.min(screen.width, WIDEST_PANEL) };
  const picture = attempt(() => pictureOf(drawFigure(result, onScreen(study.figure, room))));
  return {
    status: { phase: "done", cells: result.runs, took, warnings: result.warnings },
    shown: { study: result.study, assessment: storedAssessment(result), picture },
  };
}
