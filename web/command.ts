// The command line that does what a study does.
import { CATALOG } from "../src/catalog/catalog.ts";
import { distributionText } from "../src/io/option-values.ts";
import { shellWord } from "../src/io/shell.ts";
import type { Axis, FigureOptions, Study } from "../src/sweep/study.ts";

const axisText = (axis: Axis): string =>
  `${axis.name}=${"values" in axis ? axis.values.join() : `${axis.from}:${axis.to}:${axis.count}${axis.log ? ":log" : ""}`}`;

type Flag = readonly [name: string, value: string | number | boolean | readonly (string | number)[] | undefined];

function figureFlags({ width, height, colorRange, ...rest }: FigureOptions = {}): Flag[] {
  return [...Object.entries(rest), ["size", width && `${width}x${height}`], ["colorRange", colorRange?.join(":")]];
}

function variedFlags(study: Study): Flag[] {
  if (study.kind !== "sensitivity") return study.axes.map((axis) => ["vary", axisText(axis)]);
  const { method, vary = [], samples, seed } = study;
  const inputs = vary.map(
    (input): Flag => ["vary", input.distribution ? `${input.name}=${distributionText(input)}` : input.name],
  );
  return [["method", method], ...inputs, ...Object.entries({ samples, seed })];
}

function flagsOf(study: Study): string[] {
  const { until, solver, step, maxStep, rtol, atol } = study;
  const flags: Flag[] = [
    ...variedFlags(study),
    ...Object.entries(study.set).map(([name, value]): Flag => ["set", `${name}=${value}`]),
    ["metric", study.kind === "simulate" ? undefined : study.metrics],
    ...Object.entries({ until, solver, step, maxStep, rtol, atol }),
    ...figureFlags(study.figure),
  ];
  return flags.flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && !value.length)) return [];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? flag : `${flag} ${shellWord(String(value))}`;
  });
}

export interface Command {
  readonly text: string;
  /** The file that it reads, if any: `name.epi` or `name.json`. */
  readonly needs?: "model" | "study";
}

/** `name` is the stem of every file's name. */
export function commandFor(study: Study, name: string, format: string): Command {
  const outputs = `-o ${name}.${format} -o ${name}.csv`;
  const { width, height } = study.figure ?? {};
  const hasNoFlags = study.data || (study.kind === "sweep" && !study.axes.length) || !width !== !height;
  if (hasNoFlags) return { text: `episweep run ${name}.json ${outputs}`, needs: "study" };
  const known = [...CATALOG].find(([, text]) => text === study.model)?.[0];
  const text = ["episweep", study.kind, known ?? `${name}.epi`, ...flagsOf(study), outputs].join(" ");
  return { text, needs: known ? undefined : "model" };
}
