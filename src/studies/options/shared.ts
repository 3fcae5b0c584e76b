// The options that several kinds of study have.

import type { Integration, Observations } from "../../engine/integration.ts";
import { defaultMetrics } from "../../engine/metric.ts";
import { readSet } from "../../io/option-values.ts";
import { spelledName } from "../../model/names.ts";
import { resized } from "../../model/parse.ts";
import type { StudyBase } from "../study.ts";
import type { Context, Option, Options, Qualifier } from "./option.ts";
import { choice, NUMBER, repeatable, WORDS } from "./values.ts";

export const SET: Option<StudyBase["set"], Pick<Context, "model">> = {
  flag: "--set <name=value>",
  help: "replace a parameter, or an initial value such as I(0); repeatable",
  fallback: () => ({}),
  value: {
    // Not v.record, which drops keys such as "constructor": a legal name for a parameter.
    schema: (v) =>
      v.custom(
        (input) =>
          typeof input === "object" &&
          input !== null &&
          Object.values(input).every((value) => typeof value === "number"),
        "expected names with numbers",
      ),
    repeatable: true,
    read(texts, flag, { model }) {
      // The sizes come first, since they decide which elements there are.
      const sizes = texts.filter((text) => model.sizes.includes(spelledName(text.split("=")[0])));
      return Object.fromEntries(
        readSet(sizes.length ? resized(model, readSet(model, sizes, flag)) : model, texts, flag),
      );
    },
    write: (set) => Object.entries(set).map(([name, value]) => `${name}=${value}`),
  },
};

export const INTEGRATION: Options<Integration, unknown> = {
  from: {
    flag: "--from <time>",
    help: "where the output, or the window of peak, total, mean, min and cycle, starts",
    value: NUMBER,
  },
  until: { flag: "--until <time>", help: "the end of each trajectory", value: NUMBER },
  solver: {
    flag: "--solver <name>",
    help: "auto, the default, turns to the stiff method where that pays",
    value: choice(["auto", "dopri5", "rk4", "stiff"]),
  },
  step: { flag: "--step <dt>", help: "the fixed step of rk4", value: NUMBER },
  maxStep: { flag: "--max-step <dt>", help: "the longest step", value: NUMBER },
  rtol: { flag: "--rtol <number>", help: "relative tolerance (default: 1e-6)", value: NUMBER },
  atol: {
    flag: "--atol <number>",
    help: "absolute tolerance (default: scaled from the model, and relative for the infected)",
    value: NUMBER,
  },
};

const DATA_QUALIFIERS: readonly Qualifier[] = [
  {
    flag: "--observe <name=column>",
    help: "what a column of --data holds: a state, a definition, or increase:C for daily counts; repeatable",
    repeatable: true,
  },
  { flag: "--where <column=value>", help: "keep only these rows of --data; repeatable", repeatable: true },
  { flag: "--time <column>", help: "the column of times or dates in --data (default: t, time, date or tanggal)" },
  { flag: "--start <date>", help: "the date of t = 0; earlier rows are left out (default: the earliest)" },
  { flag: "--end <date>", help: "leave out the rows of --data after this date" },
  { flag: "--sheet <name>", help: "the sheet to read, where --data is a workbook" },
];

export const dataOption = (help: string): Option<Observations> => ({
  flag: "--data <file>",
  help: `${help} (.csv or .xlsx)`,
  qualifiers: DATA_QUALIFIERS,
  value: {
    schema(v) {
      const series = v.strictObject({ of: v.string(), increase: v.boolean(), values: v.array(v.nullable(v.number())) });
      return v.strictObject({ times: v.array(v.number()), series: v.array(series), start: v.optional(v.string()) });
    },
    async read([path], _, { model, open, warn }, qualifiers) {
      const { readObservations } = await import("../../io/observations.ts");
      return readObservations(model, open(path), path, { ...qualifiers, onWarning: warn });
    },
    write: () => undefined,
  },
});

export const metricOption = (help: string): Option<readonly string[]> => ({
  flag: "--metric <list>",
  help: `${help} (default: r0,endemic; r0 for a model with a period)`,
  value: repeatable(WORDS),
  fallback: defaultMetrics,
});
