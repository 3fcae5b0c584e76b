import type { Field, NamedColumns } from "../../io/result-table.ts";
import type { Kind } from "../kind.ts";
import { dataOption } from "../options/shared.ts";
import { UNCERTAINTY } from "../options/uncertainty.ts";
import { axes, NUMBER, NUMBERS, repeatable, WORDS } from "../options/values.ts";
import type { Curve, Simulation, SimulationStudy } from "./study.ts";

/** For a range that gives no count. */
const CURVES = 5;

/** A row for each curve and time. */
function tableOf({ axes: varied, names, times, curves }: Simulation): NamedColumns {
  const curveOf = (row: number): Curve => curves[Math.floor(row / times.length)];
  const fields: Field[] = [
    ...varied.map(({ name }, k): Field => ({ name, valueAt: (row) => curveOf(row).at[k] })),
    { name: "t", valueAt: (row) => times[row % times.length] },
    ...names.map(
      (name, k): Field => ({ name, optional: true, valueAt: (row) => curveOf(row).columns[k][row % times.length] }),
    ),
  ];
  return { rows: curves.length * times.length, fields };
}

export const simulate: Kind<SimulationStudy, Simulation> = {
  noun: "a simulation",
  description: "integrate one trajectory, or one for each value of --vary",
  examples: [
    "simulate sir --until 200 -o course.png",
    "simulate seaqir --until 365 --vary alpha=1x,0.9x,0.8x --only I -o alpha.pdf",
  ],
  options: {
    every: { flag: "--every <dt>", help: "the spacing of the output times (default: 200 to 500 rows)", value: NUMBER },
    at: { flag: "--at <t1,t2>", help: "the output times, instead of --every", value: repeatable(NUMBERS) },
    show: {
      flag: "--show <names>",
      help: "further columns: definitions, parameters, Rt, or increase:X for the rise of X since the row before",
      value: repeatable(WORDS),
      fallback: () => [],
    },
    axes: {
      flag: "--vary <axis>",
      argument: "vary",
      help: "name=a,b,c or name=lo:hi:n[:log]: one curve for each value; repeatable",
      value: axes(CURVES),
      fallback: () => [],
    },
    data: dataOption("observations to draw over the curves"),
    ...UNCERTAINTY,
  },
  draws: ["only", "panels", "phase"],
  table: tableOf,
  runner: async () => (await import("./run.ts")).runner,
  plotter: async () => (await import("./plot.ts")).plotter,
};
