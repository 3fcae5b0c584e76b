// The disease-free state and the endemic one, as formulas.

import { Coefficient, Irreducible } from "../../engine/equilibrium/algebra/coefficient.ts";
import { conservationLaws } from "../../engine/equilibrium/algebra/laws.ts";
import { Polynomial, variableAt } from "../../engine/equilibrium/algebra/polynomial.ts";
import { withInfectedReturned } from "../../engine/equilibrium/frozen.ts";
import { sharesOf, thinned } from "../../engine/equilibrium/shares.ts";
import { signedValue, type Term } from "../../model/flows/terms.ts";
import type { Expr } from "../../model/graph/expr.ts";
import {
  type Atom,
  commonTo,
  constant,
  type Form,
  formOf,
  isZero,
  leavesOf,
  negated,
  over,
  sizeOf,
  times,
  ZERO,
} from "./form.ts";
import type { Point } from "./point.ts";
import { deflated } from "./powers.ts";
import { quadraticRoot, Solver, type Step } from "./solve.ts";
import type { Symbols } from "./symbols.ts";
import { ABBREVIATIONS, denominatorOf, expanded, polished } from "./tidy.ts";

/** By the index of each state that is no counter. A formula may name another's `alias`. */
export type Levels = ReadonlyMap<number, { readonly form: Form; readonly alias: Form }>;
export const formsIn = (levels?: Levels): Form[] => [...(levels?.values() ?? [])].map(({ form }) => form);

/** A formula in parameters alone is worth this many more names than one that refers to other states. */
const WORTH = { 0: 12, star: 4 };

const restingStates = ({ problem }: Symbols): number[] =>
  [...problem.rates.keys()].filter((state) => !problem.flows.counters.has(state));

/** For each total that the rates conserve, the total less its value at the start. */
function balancesOf(
  symbols: Symbols,
  rates: readonly Form[],
  states: readonly number[],
  start: readonly Expr[],
): Form[] {
  const { algebra } = symbols;
  const variables = new Map<bigint, string>();
  const polynomials = rates.map((rate) =>
    (expanded(algebra, rate, ABBREVIATIONS) ?? [rate]).reduce((sum, { monomial, scale }) => {
      if (!variables.has(monomial.residue)) variables.set(monomial.residue, variableAt(variables.size));
      return sum.plus(Polynomial.term(variables.get(monomial.residue) as string, scale));
    }, Polynomial.zero),
  );
  return conservationLaws(
    polynomials,
    rates.map(() => Coefficient.zero),
  ).map(({ balance }) => {
    const weighted = (value: (state: number) => Form): Form =>
      algebra.sum(
        ...states.map((state, k) => {
          const weight = constant(balance.coefficient(variableAt(k)));
          return isZero(weight) ? ZERO : times(weight, value(state));
        }),
      );
    const total = polished(
      algebra,
      weighted((state) => symbols.formsOf([start[state]])[0]),
    );
    return algebra.minus(
      weighted((state) => formOf(symbols.states[state])),
      total,
    );
  });
}

/** From the last step to the first. `written` are values that are known already, each also written out. */
function backSubstituted(
  symbols: Symbols,
  steps: readonly Step[],
  mark: "0" | "star",
  shorten: (form: Form) => Form,
  written: [unknown: Atom, alias: Form, whole: Form][] = [],
): Levels {
  const { algebra } = symbols;
  const levels = new Map<number, { form: Form; alias: Form }>();
  for (const [x, value] of steps.toReversed()) {
    const put = (which: 1 | 2): Form =>
      polished(
        algebra,
        written.reduce((form, each) => algebra.substituted(form, each[0], each[which]), value),
      );
    const plain = put(2);
    const [brief, whole] = [shorten(put(1)), shorten(plain)];
    const form = sizeOf(whole) <= sizeOf(brief) + WORTH[mark] ? whole : brief;
    const alias = sizeOf(form) > 1 ? algebra.alias("result", symbols.nameOf(x.name, mark), form) : form;
    written.push([x, alias, sizeOf(plain) <= LONGEST_WRITTEN ? plain : alias]);
    levels.set(symbols.states.indexOf(x), { form, alias });
  }
  return levels;
}

/** A longer formula is never put into another. */
const LONGEST_WRITTEN = 30;

/** `point` is the disease-free state at some values. */
export function diseaseFreeOf(symbols: Symbols, point: Point): Levels {
  const { problem, algebra } = symbols;
  const { graph: g, flows, equations } = problem;
  const states = restingStates(symbols).filter((state) => !flows.infected.has(state));
  const all = thinned(problem, sharesOf(problem)).rates;
  const rates = symbols.formsOf(
    g.withStates(
      states.map((state) => all[state]),
      (state) => (flows.infected.has(state) ? g.zero : undefined),
    ),
  );
  const balances = balancesOf(symbols, rates, states, withInfectedReturned(problem, equations.initial));
  const empty = states.map((state) => symbols.states[state]).filter((x) => point.vanishes(x));
  const unknowns = states.map((state) => symbols.states[state]);
  const { steps } = new Solver(
    algebra,
    [...rates, ...empty.map((x) => formOf(x)), ...balances],
    unknowns,
    point,
  ).solve();
  const levels = backSubstituted(symbols, steps, "0", (form) => form);
  return new Map(restingStates(symbols).map((state) => [state, levels.get(state) ?? { form: ZERO, alias: ZERO }]));
}

export interface Endemic {
  /** The force of infection, in the states. */
  readonly force?: Form;
  /** In that force at rest, lowest power first. Only where it is not linear. */
  readonly coefficients?: readonly Form[];
  readonly levels?: Levels;
}

/** The rates with one name for every multiple of the force of infection on the first susceptible state that has one. */
function withForce(
  symbols: Symbols,
  states: readonly number[],
  name: Atom,
): { force: Form; rates: Form[] } | undefined {
  const { problem, algebra } = symbols;
  const { graph: g, flows } = problem;
  const totalOf = (terms: readonly Term[]): Form =>
    algebra.sum(...symbols.formsOf(terms.map((term) => signedValue(g, term))));
  const [target] = flows.susceptible;
  if (target === undefined || sharesOf(problem)) return undefined;
  const onTarget = flows.infections.filter(({ drains }) => drains.includes(target)).map(({ term }) => term);
  const contactOf = (term: Term, state: number): bigint | undefined =>
    term.over.includes(g.state(state))
      ? over(symbols.formsOf([term.flux])[0], formOf(symbols.states[state])).monomial.residue
      : undefined;
  const contacts = new Set(onTarget.flatMap((term) => contactOf(term, target) ?? []));
  const force = polished(algebra, over(totalOf(onTarget), formOf(symbols.states[target])));
  const rates = states.map((state) => {
    let rest = flows.terms[state];
    const driven = [target, ...states].flatMap((carrier) => {
      const terms = rest.filter((term) => contacts.has(contactOf(term, carrier) ?? 0n));
      const ratio = terms.length ? polished(algebra, over(totalOf(terms), force)) : ZERO;
      if (
        isZero(ratio) ||
        [...leavesOf(ratio)].some((leaf) => symbols.states.includes(leaf) && leaf !== symbols.states[carrier])
      )
        return [];
      rest = rest.filter((term) => !terms.includes(term));
      return times(ratio, formOf(name));
    });
    return algebra.sum(...driven, totalOf(rest));
  });
  return { force, rates };
}

/** `point` is an endemic state at some values. `shorten` may bring in R0. */
export function endemicOf(symbols: Symbols, point: Point, shorten: (form: Form) => Form): Endemic {
  const { problem, algebra } = symbols;
  const states = restingStates(symbols);
  const unknowns = states.map((state) => symbols.states[state]);
  const all = thinned(problem, sharesOf(problem)).rates;
  const plain = symbols.formsOf(states.map((state) => all[state]));
  const given = [
    ...unknowns.filter((x) => point.vanishes(x)).map((x) => formOf(x)),
    ...balancesOf(symbols, plain, states, problem.equations.initial),
  ];
  const lambda = algebra.name("", 1);
  const { force, rates } = withForce(symbols, states, lambda) ?? {};
  if (!force || !rates || !(point.of(force) > 0)) {
    const { steps } = new Solver(algebra, [...plain, ...given], unknowns, point).solve();
    return { levels: backSubstituted(symbols, steps, "star", shorten) };
  }
  const at = point.with([[lambda.name, point.of(force)]]);
  const solver = new Solver(algebra, [...rates, ...given], [...unknowns, lambda], at).solve(
    lambda,
    algebra.minus(formOf(lambda), force),
  );
  const [powers] = solver.equations
    .flatMap(({ form: equation }) =>
      solver.essence(
        polished(
          algebra,
          equation,
          solver.steps.map(([, value]) => value),
        ),
      ),
    )
    .map((equation) => deflated(algebra, solver.polynomial(equation, lambda) ?? [], lambda, solver.divisors))
    .filter(({ length }) => length > 1)
    .sort((a, b) => a.length - b.length);
  if (!powers) throw new Irreducible();
  const name = symbols.nameOf("lambda", "star");
  const levelsAt = (root: Form): Levels => {
    const alias = algebra.alias("result", name, shorten(root));
    return backSubstituted(symbols, solver.steps, "star", shorten, [[lambda, alias, powers.length > 2 ? alias : root]]);
  };
  if (powers.length === 2) return { force, levels: levelsAt(polished(algebra, negated(over(powers[0], powers[1])))) };
  const short = powers.map((each) => polished(algebra, each));
  const scale = times(
    over(
      denominatorOf(short),
      commonTo(short.filter((each) => !isZero(each)).map((each) => times(each, denominatorOf(short)))),
    ),
    constant(at.of(short[short.length - 1]) < 0 ? Coefficient.one.negated() : Coefficient.one),
  );
  const coefficients = short.map((each, k) =>
    algebra.alias("result", symbols.fresh(`a${k}`), shorten(times(each, scale))),
  );
  return {
    force,
    coefficients,
    levels: powers.length === 3 ? levelsAt(quadraticRoot(algebra, coefficients, 1)) : undefined,
  };
}
