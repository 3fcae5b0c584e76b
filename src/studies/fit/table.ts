// The estimates, for a paper.

import { type Block, type Cell, numeral, symbol, type Text } from "../../io/document/blocks.ts";
import type { FitResult, Interval, LossName } from "./study.ts";

/** An interval is found to no more digits than this, and a standard error is worth fewer. */
const [DIGITS, ERROR_DIGITS] = [5, 3];

export const valueName = (loss: LossName): string =>
  loss.endsWith("squares") ? "sum of squares" : "negative log-likelihood";

function ends(interval: Interval): Text {
  const [low, high] = interval.map((end) => (end === null ? "open" : numeral(end, DIGITS)));
  return [low, " to ", high];
}

export function estimateTable({
  loss,
  value,
  aic,
  dispersion,
  estimates,
  derived: { r0 },
}: Omit<FitResult, "kind" | "study" | "model">): Block {
  const rows = Object.entries(estimates).map(([name, each]): Cell[] => [
    [symbol(name), ...(each.identifiable ? [] : [" (not determined)"])],
    numeral(each.value, DIGITS),
    each.se === null ? "" : numeral(each.se, ERROR_DIGITS),
    ends(each.interval),
  ]);
  return {
    kind: "table",
    caption: [
      `Estimates, with intervals by profile likelihood. Loss ${loss}: ${valueName(loss)} `,
      numeral(value),
      ", AIC ",
      numeral(aic),
      ...(dispersion === null ? [] : [", dispersion ", numeral(dispersion, ERROR_DIGITS)]),
      ".",
    ],
    columns: [
      { head: "Name", holds: "names" },
      ...["Estimate", "Standard error", "95% interval"].map((head) => ({ head, holds: "numbers" }) as const),
    ],
    rows: r0 ? [...rows, [symbol("R0"), numeral(r0.value, DIGITS), "", ends(r0.interval)]] : rows,
  };
}
