// The bifurcation diagram of a model with a period: a quantity at the start of each period of the window.

import { host } from "#host";
import { samplingOf, settingsOf } from "../../../engine/integration.ts";
import type { Metric } from "../../../engine/metric.ts";
import { Problem } from "../../../engine/problem.ts";
import { buildSystem } from "../../../engine/trajectory/system.ts";
import { Trajectories } from "../../../engine/trajectory/trajectories.ts";
import type { Expr } from "../../../model/graph/expr.ts";
import type { SweepResult } from "../study.ts";

export interface Orbit {
  /** Index into the result's cells. */
  readonly cell: number;
  readonly samples: readonly number[];
}

/** A page has room for no more dots than these across, and these above one another. */
const MOST_CELLS = 600;
const MOST_SAMPLES = 100;
const CAPACITY = 32;

export async function orbitsOf(
  { model, study, axes, cells }: SweepResult,
  { of }: Metric,
  signal?: AbortSignal,
): Promise<Orbit[]> {
  const problem = new Problem(
    model,
    new Map(Object.entries(study.set)),
    axes.map(({ name }) => name),
  ).running;
  const g = problem.graph;
  const [period] = problem.bind([problem.equations.period as Expr]);
  const first = g.neg(g.mul(period, g.apply("floor", g.div(g.constant(-(study.from ?? 0)), period))));
  const settings = {
    ...settingsOf(study, study.until ?? study.data?.times.at(-1) ?? 0, samplingOf(), CAPACITY),
    logRoom: MOST_SAMPLES,
  };
  const logged = { kind: "every", trigger: [period, first] } as const;
  const system = buildSystem(
    problem,
    { observed: [problem.quantity(of)], integrated: [], watched: [], logged },
    settings.rtol,
  );
  const trajectories = new Trajectories(await host.runtime(), problem, system, study.solver ?? "auto", settings);
  const stride = Math.ceil(cells / MOST_CELLS);
  const chosen = Array.from({ length: Math.ceil(cells / stride) }, (_, k) => k * stride);
  const orbits: Orbit[] = [];
  for (let start = 0; start < chosen.length; start += CAPACITY) {
    await host.pause();
    signal?.throwIfAborted();
    const part = chosen.slice(start, start + CAPACITY);
    const columns = axes.map(({ values }) => Float64Array.from(part, (cell) => values[cell % values.length]));
    const runs = trajectories.run({ count: part.length, columns });
    orbits.push(...part.map((cell, k) => ({ cell, samples: runs.log(k).values })));
  }
  return orbits;
}
