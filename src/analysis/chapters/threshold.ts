import {
  type Block,
  equation,
  equations,
  type Inline,
  numeral,
  paragraph,
  symbol,
  tex,
} from "../../io/document/blocks.ts";
import { SAMPLED_DIGITS } from "../../run/spread.ts";
import type { Threshold } from "../threshold.ts";
import { R0 } from "./reproduction.ts";

/** Where R0 crosses its level, each with its formula if it has one. */
export function thresholdBlocks({ parameter, level = 1, crossings, formulas, r0Range }: Threshold): Block[] {
  const name = symbol(parameter);
  if (!r0Range) return [paragraph(R0, " has no value for any ", name, " in this range.")];
  const [least, greatest] = r0Range.map((end) => numeral(end));
  if (!crossings.length)
    return [paragraph(R0, ` does not cross ${level} in this range: it stays between `, least, " and ", greatest, ".")];
  const at = (value: number, digits?: number): Inline => tex(`${name.tex} = ${numeral(value, digits).tex}`);
  return crossings.flatMap(({ value, r0, interval, confident }, k) => {
    const crosses = ` ${r0} through ${level} at `;
    if (!interval)
      return [
        paragraph("As ", name, " grows, ", R0, crosses, at(value), "."),
        ...equations(formulas?.[k]?.lines.map(equation) ?? []),
      ];
    const [low, high] = interval.map((end, side) =>
      end === null ? `${side ? "above" : "below"} the range` : numeral(end, SAMPLED_DIGITS),
    );
    const sure =
      typeof confident === "number"
        ? [r0 === "falls" ? "from " : "up to ", at(confident, SAMPLED_DIGITS)]
        : ["nowhere next to that"];
    return [
      paragraph(
        "As ",
        name,
        " grows, the median of ",
        R0,
        crosses,
        at(value, SAMPLED_DIGITS),
        ", with a 95% interval from ",
        low,
        " to ",
        high,
        ".",
      ),
      paragraph(R0, ` is below ${level} in 95% of the samples `, ...sure, "."),
    ];
  });
}
