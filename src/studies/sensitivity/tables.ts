// The indices of each metric, for a paper.

import { METRIC_KINDS, traitsOf } from "../../engine/metric.ts";
import { type Block, type Cell, type Column, numeral, symbol } from "../../io/document/blocks.ts";
import { describeInput, describeSummary, headingsOf, indexText, METHOD_NAMES } from "./report.ts";
import { type Assessment, ranked } from "./result.ts";

const VALUE_DIGITS = 7;

export function indexTables({ method, results, inputs, values, distributions }: Assessment): Block[] {
  const columns: Column[] = [
    { head: "input", holds: "names" },
    distributions ? { head: "drawn from", holds: "prose" } : { head: "value", holds: "numbers" },
    ...headingsOf(method).map((head): Column => ({ head, holds: "numbers" })),
  ];
  return Object.entries(results).map(([metric, byInput]) => {
    const [letter] = METRIC_KINDS.filter((kind) => kind === metric).map((kind) => traitsOf({ kind }).symbol);
    const [summary, value = null] = [distributions?.[metric], values?.[metric]];
    const named = letter ? symbol(letter) : metric;
    const level = summary
      ? [`: ${describeSummary(summary)}`]
      : value === null
        ? [" has no value"]
        : [" = ", numeral(value, VALUE_DIGITS)];
    const rows = ranked(byInput).map(([name, indices]): Cell[] => [
      symbol(name),
      ...inputs.filter((input) => input.name === name).map((input) => describeInput(input) || input.value),
      ...Object.entries(indices).map(([key, each]) => indexText(method, key, each).replace(/(?<!e)-(?=\d)/g, "−")),
    ]);
    const caption = [`${METHOD_NAMES[method]} of `, named, ". ", named, ...level, "."];
    return { kind: "table", caption, columns, rows };
  });
}
