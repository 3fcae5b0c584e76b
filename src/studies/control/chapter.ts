// An optimum, for a paper.

import { conditionBlocks } from "../../analysis/chapters/control.ts";
import {
  type Block,
  type Cell,
  type Column,
  listed,
  numeral,
  paragraph,
  symbol,
  tex,
} from "../../io/document/blocks.ts";
import type { ControlResult, Strategy } from "./study.ts";

const COST_DIGITS = 8;

function strategyTable(strategies: readonly Strategy[]): Block {
  const numbers = ["Cost", "Spending", "Averted", "ICER"].map((head): Column => ({ head, holds: "numbers" }));
  const rows = strategies.map(({ controls, cost, spending, averted, icer, dominated, status }): Cell[] => [
    controls.length ? listed(controls.map((name) => [symbol(name)])) : "None",
    ...[cost, spending, averted, icer].map((value) => value ?? ""),
    [...(dominated && dominated !== "no" ? [`${dominated} dominated`] : []), ...(status === "ok" ? [] : [status])].join(
      ", ",
    ),
  ]);
  return {
    kind: "table",
    caption: [
      "Strategies, by the infections that they avert. Spending is the part of the cost that is due to the controls, and the ICER is the further spending for each further infection averted.",
    ],
    columns: [{ head: "Controls", holds: "names" }, ...numbers, { head: "Note", holds: "names" }],
    rows,
  };
}

export function controlBlocks({
  model,
  study,
  status,
  cost,
  baseline,
  optimality,
  strategies,
}: ControlResult): Block[] {
  const { starts, gap } = optimality;
  const costOf = (value: number) => tex(`J = ${numeral(value, COST_DIGITS).tex}`);
  const verdict = paragraph(
    status === "doubtful"
      ? "The search has not converged. The best"
      : `The best local optimum from ${starts} starts is a`,
    status === "doubtful" ? " schedule that it found has " : " schedule with ",
    costOf(cost),
    ...(baseline === null ? [] : [", against ", costOf(baseline), " with constant controls"]),
    ". The Hamiltonian exceeds its minimum by an integral of ",
    numeral(gap, 2),
    ` of the cost.${status === "negative" ? " A compartment falls below zero." : ""}`,
  );
  return [...conditionBlocks(model, study.until), verdict, ...(strategies ? [strategyTable(strategies)] : [])];
}
