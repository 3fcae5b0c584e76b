// Incremental cost-effectiveness, by the usual rules (Karlsson and Johannesson 1996).

import type { Strategy } from "./study.ts";

type Unranked = Omit<Strategy, "icer" | "dominated">;
type Known = Unranked & { readonly spending: number; readonly averted: number };

/** Optima are good to about this share, so strategies that differ by less are the same. */
const ALIKE = 1e-5;

/** By rising infections averted. One that lacks a number comes last, and has no verdict. */
export function ranked(all: readonly Unranked[]): Strategy[] {
  const known = all.filter((each): each is Known => each.spending !== null && each.averted !== null);
  const [money, cases] = (["spending", "averted"] as const).map(
    (key) => ALIKE * Math.max(...known.map((each) => Math.abs(each[key]))),
  );
  const isNoWorse = (a: Known, b: Known): boolean => a.averted >= b.averted - cases && a.spending <= b.spending + money;
  // Of two that are the same, the one with fewer controls stands.
  const beats = (a: Known, b: Known): boolean =>
    isNoWorse(a, b) && (!isNoWorse(b, a) || known.indexOf(a) < known.indexOf(b));
  const rising = known.toSorted((a, b) => a.averted - b.averted);
  const undominated = rising.filter((each) => !known.some((other) => beats(other, each)));
  const ratio = (from: Known, to: Known): number => (to.spending - from.spending) / (to.averted - from.averted);
  const frontier: Known[] = [];
  for (const each of undominated) {
    while (
      frontier.length > 1 &&
      ratio(frontier.at(-2) as Known, frontier.at(-1) as Known) > ratio(frontier.at(-1) as Known, each)
    )
      frontier.pop();
    frontier.push(each);
  }
  const judged = rising.map((each): Strategy => {
    const place = frontier.indexOf(each);
    const dominated = place >= 0 ? "no" : undominated.includes(each) ? "weakly" : "strongly";
    return { ...each, icer: place > 0 ? ratio(frontier[place - 1], each) : null, dominated };
  });
  return [
    ...judged,
    ...all.filter((each) => !known.includes(each as Known)).map((each) => ({ ...each, icer: null, dominated: null })),
  ];
}
