import { counted, withCommas } from "../../model/limits.ts";
import { Collector, stream } from "../../run/collect.ts";
import { describeCell, type Tally } from "../../run/tally.ts";
import type { Tile, TileOptions } from "../../run/tiles.ts";
import type { Runner } from "../kind.ts";
import { MisfitProfiles } from "./best-fit.ts";
import { planSweep, type SweepPlan } from "./plan.ts";
import { Reducer } from "./reduce.ts";
import type { SweepResult, SweepStudy } from "./study.ts";

function remarksOn(plan: SweepPlan, tally: Tally, kept: SweepResult): string[] {
  const flagged = tally.flagged();
  const total = flagged.reduce((sum, [, count]) => sum + count, 0);
  const kinds = flagged.map(([status, count]) => `${withCommas(count)} ${status}`).join(", ");
  const sides = kept.axes.map(({ values }) => withCommas(values.length)).join(" by ");
  const { best } = tally;
  return [
    ...(kept.cells < plan.cells ? [`the figure is reduced to ${sides} cells`] : []),
    ...(total ? [`${counted(total, "cell")} of ${withCommas(plan.cells)} flagged: ${kinds}`] : []),
    ...(best ? [`best fit: misfit ${Number(best.misfit.toPrecision(6))} at ${describeCell(plan, best.cell)}`] : []),
  ];
}

export const runner: Runner<SweepStudy, SweepResult, SweepPlan> = {
  plan: planSweep,
  async run(plan, { keep = "all", ...options }) {
    const reducer = keep === "figure" ? new Reducer(plan) : undefined;
    const keeper = keep === "all" ? new Collector(plan) : reducer;
    const profiles = new MisfitProfiles(plan);
    const add = (tile: Tile): void => {
      keeper?.add(tile);
      profiles.add(tile);
    };
    const warningsOf = (all: Tally) => [...all.warnings(), ...profiles.warnings(all.best)];
    const { tally, warnings } = await stream(plan, options, { add }, warningsOf);
    const { study, model } = plan;
    const [cells, axes] = reducer ? [reducer.cells, reducer.axes(tally.best?.cell)] : [plan.cells, plan.axes];
    const result = { kind: "sweep", study, model, cells, axes, metrics: keeper?.metrics ?? [], warnings } as const;
    const made = counted(plan.cells, "cell") + (study.samples ? ` of ${counted(study.samples, "sample")}` : "");
    return { result, made, remarks: remarksOn(plan, tally, result) };
  },
};

export const runSweep = async (plan: SweepPlan, options: TileOptions = {}): Promise<SweepResult> =>
  (await runner.run(plan, options)).result;
