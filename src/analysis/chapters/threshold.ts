import { type Block, equation, equations, numeral, paragraph, symbol, tex } from "../../io/document/blocks.ts";
import type { Threshold } from "../threshold.ts";
import { R0 } from "./reproduction.ts";

/** Where R0 crosses its level, each with its formula if it has one. */
export function thresholdBlocks({ parameter, level = 1, crossings, formulas, r0Range }: Threshold): Block[] {
  const name = symbol(parameter);
  if (!r0Range) return [paragraph(R0, " has no value for any ", name, " in this range.")];
  const [least, greatest] = r0Range.map((end) => numeral(end));
  if (!crossings.length)
    return [paragraph(R0, ` does not cross ${level} in this range: it stays between `, least, " and ", greatest, ".")];
  return crossings.flatMap(({ value, r0 }, k) => {
    const at = { left: name, right: numeral(value) };
    return [
      paragraph("As ", name, " grows, ", R0, ` ${r0} through ${level} at `, tex(`${name.tex} = ${at.right.tex}`), "."),
      ...equations(formulas?.[k]?.lines.map(equation) ?? []),
    ];
  });
}
