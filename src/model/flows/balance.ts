import { type Diagnostic, place } from "../diagnostic.ts";
import { type Expr, fold, hasState, statesIn, symbolsIn } from "../graph/expr.ts";
import { printExpr } from "../graph/to-syntax.ts";
import type { Flows } from "./flows.ts";
import { type Term, termValue } from "./terms.ts";

/** A coefficient multiplied out: the weight of each product of irreducible factors, keyed by their ids. */
type Polynomial = Map<string, number>;

const MAX_MONOMIALS = 256;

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
  const sharedBy = (among: End[], end: End, key: string): boolean =>
    among.some((other) => other.term.flux !== end.term.flux && other.loose.includes(key));

  const isBirth = (gain: End): boolean => {
    const siblings = all.filter((end) => end.state === gain.state && end.term.sign > 0 && end.term.flux.op === "state");
    return gain.term.flux.op === "state" && gain.loose.every((key) => sharedBy(siblings, gain, key));
  };
  const samePopulation = (loss: End, gain: End): boolean =>
    fluxes.some(
      (flux) =>
        flux !== gain.term.flux &&
        flows.terms[gain.state].some((term) => term.flux === flux && flows.partners(gain.state, term).length > 0),
    ) ||
    losses.some((end) => end.state === gain.state && end.loose.some((key) => loss.loose.includes(key))) ||
    [...equations.definitions.values()].some(
      (expr) =>
        expr.op === "add" &&
        [loss.state, gain.state].every((state) => statesIn(expr).includes(state)) &&
        symbolsIn(expr).length === 0,
    );

  const mismatched = (loss: End, gain: End): boolean => {
    const related = flows.partners(gain.state, gain.term).includes(loss.state);
    const alone = flows.alike(gain.term.flux).filter(({ term }) => term.sign > 0).length === 1;
    // One unmatched loss is death, in a model that has deaths elsewhere.
    const deaths = gain.term.flux.op === "state" && losses.some((end) => end.term.flux !== gain.term.flux) ? 1 : 0;
    const unexplained = loss.loose.length > deaths;
    if (counters.has(gain.state)) return alone && unexplained && !related;
    const isContact = gain.term.flux.op !== "state" && flows.infections.some(({ term }) => term === gain.term);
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
  const ends = flows.alike(flux).map((end) => ({ ...end, weights: polynomial(end.term.coefficient) }));
  const net = (among: typeof ends): Polynomial =>
    among.reduce((sum, end) => plus(sum, end.weights, end.term.sign), new Map());
  // A counter may be a real destination, like R in a closed population, or only a tally of another's flow.
  const totals = [net(ends), net(ends.filter((end) => !flows.counters.has(end.state)))];
  return ends.map(({ state, term, weights }) => {
    const open = (key: string): boolean =>
      totals.every((total) => (total.get(key) ?? 0) * term.sign * (weights.get(key) ?? 0) > 0);
    return { state, term, loose: [...weights.keys()].filter(open) };
  });
}

function polynomial(coefficient: Expr): Polynomial {
  const expand = (expr: Expr, [a, b]: Polynomial[]): Polynomial => {
    const atom = new Map([[String(expr.id), 1]]);
    if (expr.op === "const") return new Map([["", expr.value]]);
    if (expr.op === "new") return a;
    if (expr.op === "neg") return plus(new Map(), a, -1);
    if (expr.op === "add" || expr.op === "sub") return plus(a, b, expr.op === "add" ? 1 : -1);
    if (expr.op === "div") {
      const [, divisor] = expr.args;
      return times(a, new Map([divisor.op === "const" ? ["", 1 / divisor.value] : [`/${divisor.id}`, 1]]));
    }
    const small =
      expr.op === "mul" &&
      a.size * b.size <= MAX_MONOMIALS &&
      [...a.keys(), ...b.keys()].every((key) => key.length < 200);
    return small ? times(a, b) : atom;
  };
  return fold([coefficient], expand)[0];
}

function plus(a: Polynomial, b: Polynomial, scale: number): Polynomial {
  const sum = new Map(a);
  for (const [key, weight] of b) {
    const total = (sum.get(key) ?? 0) + scale * weight;
    if (Math.abs(total) > 1e-12 * Math.abs(weight)) sum.set(key, total);
    else sum.delete(key);
  }
  return sum;
}

function times(a: Polynomial, b: Polynomial): Polynomial {
  let product: Polynomial = new Map();
  for (const [left, weight] of a) {
    const joined = (right: string): string => `${left} ${right}`.split(" ").filter(Boolean).sort().join(" ");
    product = plus(product, new Map([...b].map(([right, other]) => [joined(right), other])), weight);
  }
  return product;
}
