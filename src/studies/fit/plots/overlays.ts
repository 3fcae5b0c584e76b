import { host } from "#host";
import { Findings } from "../../../engine/findings.ts";
import { settingsOf } from "../../../engine/integration.ts";
import { statusOfRun } from "../../../engine/outcome.ts";
import { Problem } from "../../../engine/problem.ts";
import { hasValue } from "../../../engine/status.ts";
import { buildSystem } from "../../../engine/trajectory/system.ts";
import { Trajectories } from "../../../engine/trajectory/trajectories.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { SMOOTH_POINTS } from "../../../figure/plots/curves.ts";
import { gridOf } from "../../../run/design.ts";
import { checkIntegration, checkSet } from "../../../run/settings.ts";
import type { TileOptions } from "../../../run/tiles.ts";
import type { FitResult } from "../study.ts";
import { picked } from "./panels.ts";

/** What a figure shows beyond its result's own columns. */
export interface Overlays {
  /** The fitted model at closely spaced times, by the name of each series that is not an increase. */
  readonly dense?: { readonly times: readonly number[]; readonly curves: ReadonlyMap<string, readonly number[]> };
}

export async function overlaysOf(
  { study, model, estimates }: FitResult,
  options: FigureOptions,
  { signal }: TileOptions,
): Promise<Overlays> {
  const { times: seen = [], series = [] } = study.data ?? {};
  const names = picked(study, model, options).series.flatMap((k) => (series[k].increase ? [] : series[k].of));
  const [first, until] = [seen[0], seen[seen.length - 1]];
  if (!names.length || !(first < until)) return {};
  const even = Array.from({ length: SMOOTH_POINTS }, (_, k) => first + ((until - first) * k) / SMOOTH_POINTS);
  const times = [...new Set([...even, ...seen])].sort((a, b) => a - b);

  const set = checkSet(model, study.set);
  const grid = gridOf(
    model,
    Object.entries(estimates).map(([name, { value }]) => ({ name, values: [value] })),
    set,
  );
  const problem = new Problem(model, set, grid.varied).running;
  const integration = checkIntegration({ ...study, from: undefined, until }, until);
  const settings = settingsOf(integration, until, { times, traced: true, observed: [], increases: [] }, 1);
  const observed = names.map((name) => problem.quantity(name));
  const system = buildSystem(problem, { observed, integrated: [], watched: [] }, settings.rtol);
  const runtime = await host.runtime();
  signal?.throwIfAborted();
  const runs = new Trajectories(runtime, problem, system, integration.solver ?? "auto", settings).run(
    grid.cellsOf(0, 1),
  );
  // The result's own values can still be joined up.
  if (!hasValue(statusOfRun(runs, 0, new Findings()))) return {};
  const trace = runs.trace(0);
  const curves = new Map(names.map((name, k) => [name, times.map((_, row) => trace[row * names.length + k])]));
  return { dense: { times, curves } };
}
