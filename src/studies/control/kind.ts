import { STATUSES } from "../../engine/status.ts";
import type { Field, NamedColumns } from "../../io/result-table.ts";
import type { Kind } from "../kind.ts";
import { NUMBERS, repeatable, SWITCH } from "../options/values.ts";
import { type ByName, type ControlResult, type ControlStudy, type Strategy, strategyName } from "./study.ts";

function strategyTable(rows: readonly Strategy[]): NamedColumns {
  const verdicts = ["", "no", "strongly", "weakly"];
  const numbers = (["cost", "spending", "averted", "icer"] as const).map(
    (name): Field => ({ name, optional: true, valueAt: (row) => rows[row][name] ?? Number.NaN }),
  );
  const fields: Field[] = [
    { name: "strategy", words: rows.map(strategyName), valueAt: (row) => row },
    ...numbers,
    { name: "dominated", words: verdicts, valueAt: (row) => verdicts.indexOf(rows[row].dominated ?? "") },
    { name: "status", words: STATUSES, valueAt: (row) => STATUSES.indexOf(rows[row].status) },
  ];
  return { rows: rows.length, fields };
}

/** A row for each time, or for each strategy where those are asked for. */
function tableOf({ times, controls, states, adjoints, strategies, status }: ControlResult): NamedColumns {
  if (strategies) return strategyTable(strategies);
  const fieldsOf = (lists: ByName, prefix = ""): Field[] =>
    Object.entries(lists).map(([name, values]) => ({ name: prefix + name, valueAt: (row) => values[row] }));
  const fields = [
    ...fieldsOf({ t: times }),
    ...fieldsOf(controls),
    ...fieldsOf(states),
    ...fieldsOf(adjoints, "adjoint:"),
  ];
  return {
    rows: times.length,
    fields: [...fields, { name: "status", words: STATUSES, valueAt: () => STATUSES.indexOf(status) }],
  };
}

export const control: Kind<ControlStudy, ControlResult> = {
  noun: "an optimal control",
  description: "find the schedule of the model's controls that has the least cost",
  examples: ["control mine.epi --until 100 -o schedule.pdf", "control mine.epi --until 100 --strategies --latex"],
  options: {
    at: { flag: "--at <t1,t2>", help: "the output times (default: 201, evenly spaced)", value: repeatable(NUMBERS) },
    strategies: {
      flag: "--strategies",
      help: "solve for each subset of the controls, and compare their cost-effectiveness",
      value: SWITCH,
    },
  },
  draws: ["only"],
  writesLatex: true,
  table: tableOf,
  runner: async () => (await import("./run.ts")).runner,
  plotter: async () => (await import("./plot.ts")).plotter,
};
