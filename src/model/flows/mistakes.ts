import { type Diagnostic, place } from "../diagnostic.ts";
import { type Expr, statesIn } from "../graph/expr.ts";
import { printExpr } from "../graph/to-syntax.ts";
import type { Flows } from "./flows.ts";
import { termValue } from "./terms.ts";

/**
 * What keeps a model from having an R0. `vanishes` tells a coefficient that is zero in every cell,
 * such as 1 - q where q is fixed at 1.
 */
export function infectionMistakes(flows: Flows, vanishes: (coefficient: Expr) => boolean): Diagnostic[] {
  const { model } = flows.equations;
  if (!model.infectedSpan) {
    const message = "R0 and equilibria need to know the infected compartments, and this model names none";
    const fix = 'add a line such as "infected: E, I", or ask for peak:X, final:X or total:X';
    return [{ code: "no-infected-line", message, fix, file: model.file }];
  }
  const where = place(model, model.infectedSpan);
  const mistakes = [...unlisted(flows, vanishes), ...neverLeft(flows)].map((mistake) => ({ ...mistake, ...where }));
  if (mistakes.length || flows.infections.length) return mistakes;
  const message =
    `no new-infection term found in the equations of ${model.infected.join(", ")}: ` +
    "the infected cause no inflow there but transfers";
  return [{ code: "no-new-infections", message, fix: "mark the new infections with new(...)", ...where }];
}

function neverLeft(flows: Flows): Diagnostic[] {
  const { splitter, terms, infected } = flows;
  const leaves = (state: number): boolean =>
    terms[state].some(({ sign, flux, over }) => {
      const signUnknown = !over.every((factor) => splitter.isAmount(factor));
      return (sign < 0 || signUnknown) && splitter.statesOf(flux).includes(state);
    });
  const infecting = statesIn(
    [...infected]
      .flatMap((into) => terms[into].flatMap(({ sign, over }) => (sign > 0 ? over : [])))
      .filter((factor) => splitter.needsInfected(factor)),
  );
  return [...infected]
    .filter((state) => !leaves(state) && !infecting.includes(state))
    .map((state) => ({
      code: "infected-never-left",
      message: `${flows.name(state)} is listed as infected, but it infects nobody and nobody ever leaves it`,
      fix: `take ${flows.name(state)} off this line if it counts cases or deaths, or add the outflow to its equation`,
    }));
}

function unlisted(flows: Flows, vanishes: (coefficient: Expr) => boolean): Diagnostic[] {
  const { equations, splitter, terms, infected } = flows;
  // Where immunity wanes in a closed population, even the susceptible have all been infected before.
  const widest = reachedOnlyByInfection(flows, new Set());
  const everyone = [...flows.susceptible].every((state) => widest.has(state));
  const aftermath = everyone ? reachedOnlyByInfection(flows, flows.susceptible) : widest;
  const found = new Map<number, Diagnostic>();
  for (const into of infected) {
    for (const term of terms[into]) {
      if (term.sign < 0 || term.over.some((factor) => splitter.hasInfected(factor)) || vanishes(term.coefficient))
        continue;
      const suspects = statesIn(term.over).filter((state) => aftermath.has(state));
      const drained = flows.partners(into, term);
      const text = printExpr(equations, termValue(equations.graph, term));
      for (const state of suspects.length > 1 ? suspects.filter((other) => !drained.includes(other)) : suspects) {
        const listed = [...infected, state].sort((a, b) => a - b).map((other) => flows.name(other));
        found.set(state, {
          code: "infected-left-out",
          message: `${flows.name(state)} feeds the infection (${text} flows into ${flows.name(into)}), but is not listed as infected`,
          fix: `infected: ${listed.join(", ")}`,
        });
      }
    }
  }
  return [...found.values()];
}

/** The uninfected compartments whose every inflow needs someone who is or was infected. */
function reachedOnlyByInfection({ terms, infected }: Flows, except: ReadonlySet<number>): Set<number> {
  const reached = new Set(infected);
  const fed = (state: number): boolean => {
    const inflows = terms[state].filter((term) => term.sign > 0).map((term) => statesIn(term.over));
    const onlyAfter = (sources: number[]): boolean => sources.some((source) => reached.has(source));
    return inflows.length > 0 && inflows.every(onlyAfter);
  };
  for (let before = 0; reached.size > before; ) {
    before = reached.size;
    for (const state of terms.keys()) if (!reached.has(state) && !except.has(state) && fed(state)) reached.add(state);
  }
  for (const state of infected) reached.delete(state);
  return reached;
}
