// The options of a figure. Flags give its width and height together, as its size.

import type { FigureOptions } from "../../figure/options.ts";
import { badValue, readNumber } from "../../io/option-values.ts";
import { present } from "../../run/settings.ts";
import type { AnyOptions, Options } from "./option.ts";
import { choice, NAMES, NUMBER, NUMBERS, SWITCH, single, TEXT } from "./values.ts";

type Pair = readonly [number, number];
export type FigureFlags = Omit<FigureOptions, "width" | "height"> & { readonly size?: Pair };

function pair(text: string, separator: RegExp, example: string): Pair {
  const parts = text.split(separator);
  return parts.length === 2
    ? [readNumber(parts[0]), readNumber(parts[1])]
    : badValue("this takes two numbers", `as in ${example}`);
}

const RANGE = single(
  (v) => v.strictTuple([v.number(), v.number()]),
  (text) => pair(text, /:/, "0:5"),
  (ends) => ends.join(":"),
);
const SIZE = single(
  RANGE.schema,
  (text) => pair(text.replace(/\s*mm$/, ""), /[x×]/i, "120x80"),
  (sides) => sides.join("x"),
);

/** All that a figure without axes takes. */
export const PAGE = {
  journal: {
    flag: "--journal <name>",
    help: "that journal's width, type size and resolution",
    value: choice(["nature", "elsevier", "springer", "plos"]),
  },
  columns: { flag: "--columns <n>", help: "the width in columns", value: choice([1, 2]) },
  size: { flag: "--size <WxH>", help: "the size in mm, such as 120x80", value: SIZE },
  dpi: { flag: "--dpi <n>", help: "the resolution", value: NUMBER },
  title: { flag: "--title <text>", help: "a title", value: TEXT },
};

const EVERY_FIGURE = {
  ...PAGE,
  xLabel: { flag: "--x-label <text>", help: "the label of the x axis", value: TEXT },
  yLabel: { flag: "--y-label <text>", help: "the label of the y axis", value: TEXT },
  logY: { flag: "--log-y", help: "a logarithmic y axis for curves", value: SWITCH },
};

export const FIGURE: Options<FigureFlags, unknown> = {
  ...EVERY_FIGURE,
  colorMap: { flag: "--color-map <name>", help: "such as viridis, magma or blue-red", value: TEXT },
  colorRange: { flag: "--color-range <lo:hi>", help: "the ends of the colour bar", value: RANGE },
  colorLabel: { flag: "--color-label <text>", help: "the label of the colour bar", value: TEXT },
  logColor: { flag: "--log-color", help: "logarithmic colours", value: SWITCH },
  contours: { flag: "--contours <a,b>", help: "labelled lines at these values", value: NUMBERS },
  only: { flag: "--only <names>", help: "the quantities of a time course, or the inputs of a chart", value: NAMES },
  panels: { flag: "--panels", help: "one panel for each quantity of a time course", value: SWITCH },
  phase: { flag: "--phase <S,I>", help: "a phase portrait of two or three states", value: NAMES },
  scatter: { flag: "--scatter", help: "the samples of a sensitivity analysis, instead of its indices", value: SWITCH },
};

/** Those of every figure, and the `further` ones. */
export const figureOptions = (further: readonly string[]): AnyOptions<unknown> =>
  Object.fromEntries(Object.entries(FIGURE).filter(([key]) => key in EVERY_FIGURE || further.includes(key)));

/** A study's own options, with those that flags ask for over them. Undefined where there is none. */
export function restyle(stored: FigureOptions = {}, { size, ...asked }: FigureFlags): FigureOptions | undefined {
  // A journal or a column count that is asked for now must not lose to a stored size.
  const reset = (asked.journal || asked.columns) && {
    width: undefined,
    height: undefined,
    ...(asked.journal && { dpi: undefined }),
  };
  const options = present({ ...stored, ...reset, ...asked, ...(size && { width: size[0], height: size[1] }) });
  return Object.keys(options).length ? options : undefined;
}

/** Undefined where only one side is given, which no flag can say. */
export function asFlags({ width, height, ...rest }: FigureOptions = {}): FigureFlags | undefined {
  if (width && height) return { ...rest, size: [width, height] };
  return width || height ? undefined : rest;
}
