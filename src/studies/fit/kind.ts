import { badValue, readNumber } from "../../io/option-values.ts";
import type { NamedColumns } from "../../io/result-table.ts";
import { spelledName } from "../../model/names.ts";
import type { Kind } from "../kind.ts";
import type { Context, Value } from "../options/option.ts";
import { dataOption } from "../options/shared.ts";
import { choice, items, NUMBER, splitList } from "../options/values.ts";
import { type FitResult, type FitStudy, LOSSES, type Unknown } from "./study.ts";

function readUnknown(text: string, { values }: Context): Unknown {
  const [typed, bounds] = text.split(/=(.*)/s);
  const name = spelledName(typed.trim());
  if (bounds === undefined) return { name };
  const [from, to, more] = bounds.split(":").map((end) => readNumber(end, values.get(name)));
  return to === undefined || more !== undefined
    ? badValue("bounds are two numbers", `write ${name}=low:high`)
    : { name, from, to };
}

const EACH_UNKNOWN = items<Unknown>(
  (v) => v.strictObject({ name: v.string(), from: v.optional(v.number()), to: v.optional(v.number()) }),
  readUnknown,
  ({ name, from, to }) => (from === undefined ? name : `${name}=${from}:${to}`),
);

const UNKNOWNS: Value<readonly Unknown[]> = {
  ...EACH_UNKNOWN,
  read: (texts, flag, context) =>
    EACH_UNKNOWN.read(splitList(texts.map((text) => text.replace(/\s*=\s*/g, "="))), flag, context),
};

/** A row for each estimate, and one for R0. */
function tableOf({ estimates, derived: { r0 } }: FitResult): NamedColumns {
  const rows = [
    ...Object.values(estimates),
    ...(r0 ? [{ ...r0, se: null, identifiable: !r0.interval.includes(null) }] : []),
  ];
  const number = (name: string, of: (row: (typeof rows)[number]) => number | null) => ({
    name,
    optional: true,
    valueAt: (row: number): number => of(rows[row]) ?? Number.NaN,
  });
  const fields = [
    { name: "parameter", words: [...Object.keys(estimates), "r0"], valueAt: (row: number): number => row },
    number("value", ({ value }) => value),
    number("se", ({ se }) => se),
    number("low", ({ interval }) => interval[0]),
    number("high", ({ interval }) => interval[1]),
    {
      name: "identifiable",
      words: ["false", "true"],
      valueAt: (row: number): number => Number(rows[row].identifiable),
    },
  ];
  return { rows: rows.length, fields };
}

export const fit: Kind<FitStudy, FitResult> = {
  noun: "a fit",
  description: "estimate parameters from observations, with profile-likelihood intervals",
  examples: ["fit sir --data cases.csv --estimate beta,gamma --loss poisson -o fit.png -o fitted.epi"],
  options: {
    estimate: {
      flag: "--estimate <names>",
      help: "parameters or initial values, each with =lo:hi or else within its declared range, or positive; repeatable",
      value: UNKNOWNS,
      fallback: () => [],
    },
    loss: {
      flag: "--loss <name>",
      help: "how the data scatter (default: squares)",
      value: choice(LOSSES),
      fallback: () => "squares",
    },
    seed: { flag: "--seed <n>", help: "fixes the starts (default: 1)", value: NUMBER },
    data: dataOption("the observations"),
  },
  draws: ["only"],
  writesModel: true,
  table: tableOf,
  runner: async () => (await import("./run.ts")).runner,
  plotter: async () => (await import("./plot.ts")).plotter,
};
