import { type Diagnostic, place } from "../diagnostic.ts";
import { estimate } from "../graph/estimate.ts";
import { type Expr, hasState, statesIn, symbolsIn } from "../graph/expr.ts";
import { printExpr } from "../graph/to-syntax.ts";
import { BURST, type Flows } from "./flows.ts";
import { monomialsOf, netOf } from "./monomials.ts";
import { type Term, termValue } from "./terms.ts";

/** The share of a sum that rounding may leave where its terms cancel. */
const ROUNDING = 1e-12;

interface End {
  readonly state: number;
  readonly term: Term;
  /** Its monomials that nothing with the same flux cancels. */
  readonly loose: readonly string[];
}

/**
 * Warns of a flow that leaves one compartment at one rate and arrives in another at a different one.
 * Births, deaths, shedding and counters do not balance either, so each is ruled out first.
 */
export function balanceWarnings(flows: Flows): Diagnostic[] {
  const { equations, counters } = flows;
  const fluxes = [...new Set(flows.terms.flat().map((term) => term.flux))].filter(hasState);
  const ends = new Map(fluxes.map((flux) => [flux, looseEnds(flows, flux)]));
  const all = [...ends.values()].flat();
  const losses = all.filter((end) => end.term.sign < 0 && end.loose.length > 0);
  const linearGains = flows.terms.map((): End[] => []);
  for (const end of all) if (end.term.sign > 0 && end.term.flux.op === "state") linearGains[end.state].push(end);
  const sharedBy = (among: End[], end: End, key: string): boolean =>
    among.some((other) => other.term.flux !== end.term.flux && other.loose.includes(key));

  const isBirth = (gain: End): boolean => {
    return gain.term.flux.op === "state" && gain.loose.every((key) => sharedBy(linearGains[gain.state], gain, key));
  };
  const samePopulation = (loss: End, gain: End): boolean =>
    flows.terms[gain.state].some(
      (term) => term.flux !== gain.term.flux && hasState(term.flux) && flows.partners(gain.state, term).length > 0,
    ) ||
    losses.some((end) => end.state === gain.state && end.loose.some((key) => loss.loose.includes(key))) ||
    [...equations.definitions.values()].some(
      (expr) =>
        expr.op === "add" &&
        [loss.state, gain.state].every((state) => statesIn(expr).includes(state)) &&
        symbolsIn(expr).length === 0,
    );

  const mismatched = (loss: End, gain: End): boolean => {
    if (isExplained(flows, gain.term, loss.term)) return false;
    const related = flows.partners(gain.state, gain.term).includes(loss.state);
    const alone = flows.alike(gain.term.flux).filter(({ term }) => term.sign > 0).length === 1;
    // One unmatched loss is death, in a model that has deaths elsewhere.
    const deaths = gain.term.flux.op === "state" && losses.some((end) => end.term.flux !== gain.term.flux) ? 1 : 0;
    const unexplained = loss.loose.length > deaths;
    if (counters.has(gain.state)) return alone && unexplained && !related;
    const isContact = gain.term.flux.op !== "state" && flows.infectionTerms.has(gain.term);
    if (isBirth(gain) || !(isContact || samePopulation(loss, gain))) return false;
    return (
      unexplained || (related && !gain.loose.some((key) => loss.loose.some((death) => key.split(" ").includes(death))))
    );
  };

  const text = (end: End): string => printExpr(equations, termValue(equations.graph, end.term));
  const warnings = [...ends.values()].flatMap((group) =>
    group
      .filter((gain) => gain.term.sign > 0 && gain.loose.length > 0)
      .flatMap((gain) => {
        const loss = group.find((end) => end.term.sign < 0 && end.state !== gain.state && mismatched(end, gain));
        if (!loss) return [];
        const message = `${flows.name(loss.state)} loses ${text(loss)}, but ${flows.name(gain.state)} gains ${text(gain)}: this flow does not balance`;
        const where = place(equations.model, equations.model.states[gain.state].span);
        return [
          {
            code: "unbalanced-flow",
            message,
            fix: "check both coefficients, unless the difference is meant",
            ...where,
          },
        ];
      })
      .slice(0, 1),
  );
  // Where most flows do not balance, the states are not meant to add up.
  const joined = [...ends.values()].filter((group) => new Set(group.map((end) => end.term.sign)).size > 1);
  return warnings.length * 2 > joined.length + 1 ? [] : warnings;
}

function looseEnds(flows: Flows, flux: Expr): End[] {
  const ends = flows.alike(flux);
  const [first, second] = ends.map(({ term }) => term);
  if (ends.length === 2 && first.coefficient === second.coefficient && first.sign !== second.sign)
    return ends.map((end) => ({ ...end, loose: [] }));
  // A counter may be a real destination, like R in a closed population, or only a tally of another's flow.
  const groups = [ends, ends.filter((end) => !flows.counters.has(end.state))].map((some) =>
    some.map(({ term }) => term),
  );
  const totals = groups.map(netOf);
  const isBalanced = groups.some((terms) => cancel(flows, terms));
  return ends.map(({ state, term }) => {
    const weights = monomialsOf(term.coefficient);
    const open = (key: string): boolean =>
      totals.every((total) => (total.get(key) ?? 0) * term.sign * (weights.get(key) ?? 0) > 0);
    return { state, term, loose: isBalanced ? [] : [...weights.keys()].filter(open) };
  });
}

const generic = (k: number): number => 1 / Math.sqrt(k + Math.PI);

/** Whether the terms add up to nothing however they are written, as a/(b*c) and -a/b/c do: tried at unrelated values. */
function cancel({ equations: { graph: g } }: Flows, terms: readonly Term[]): boolean {
  const sizes = terms.map(
    ({ sign, coefficient }) => sign * estimate(coefficient, (name) => generic(g.symbol(name).id), generic(0)),
  );
  return sizes.length > 1 && Math.abs(sizes.reduce((a, b) => a + b)) <= ROUNDING * Math.max(...sizes.map(Math.abs));
}

/** A gain made of the loss's own rates: a tally of cases, a share of those treated, a burst, a yield, or a cell that divides. */
function isExplained(flows: Flows, gain: Term, loss: Term): boolean {
  const lost = [...monomialsOf(loss.coefficient)];
  const isMultiple = ([key, weight]: [string, number]): boolean =>
    lost.some(([rate, size]) =>
      rate
        ? rate
            .split(" ")
            .every((factor) => (factor.startsWith("/") && /(^| )\d/.test(rate)) || key.split(" ").includes(factor))
        : key !== "" || weight >= BURST * size,
    );
  return cancel(flows, [gain, loss]) || [...monomialsOf(gain.coefficient)].every(isMultiple);
}
