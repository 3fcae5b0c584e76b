import type { Equations } from "../graph/equations.ts";
import { type Expr, statesIn, symbolsIn, Table } from "../graph/expr.ts";
import { LARGE_MODEL } from "../limits.ts";
import { findInfections, type Infection } from "./infections.ts";
import { signedValue, type Term, TermSplitter } from "./terms.ts";

/** A gain of this many times its loss is no transfer. Below 2, so that it takes in a cell that divides. */
export const BURST = 1.5;

interface End {
  readonly state: number;
  readonly term: Term;
}

/** What a model's equations say about who moves where. States are given by index. */
export class Flows {
  readonly equations: Equations;
  readonly splitter: TermSplitter;
  /** The terms of each state's rate. */
  readonly terms: readonly (readonly Term[])[];
  /** States that no rate depends on. */
  readonly counters: ReadonlySet<number>;
  readonly infected: ReadonlySet<number>;
  readonly infections: readonly Infection[];
  readonly infectionTerms: ReadonlySet<Term>;
  /** The compartments that some infection drains. */
  readonly susceptible: ReadonlySet<number>;
  private readonly byFlux = new Map<Expr, End[]>();
  private readonly losses = new Map<Expr, End[]>();
  private readonly symbols = new Table<ReadonlySet<string>>();

  static of(equations: Equations): Flows {
    if (equations.rates.length <= LARGE_MODEL) return new Flows(equations, false);
    const flows = new Flows(equations, true);
    // Where the two ends of an infection are written differently, only their products multiplied out can be matched.
    const isMatched = flows.infections.every(
      ({ into, term, drains }) => !drains.length || flows.partners(into, term).length,
    );
    return isMatched ? flows : new Flows(equations, false);
  }

  private constructor(equations: Equations, keepsSums: boolean) {
    this.equations = equations;
    this.splitter = new TermSplitter(equations, keepsSums);
    this.terms = equations.rates.map((rate) => this.splitter.split(rate));
    this.infected = new Set(equations.infected);
    const used = new Set(statesIn(equations.rates));
    this.counters = new Set([...equations.rates.keys()].filter((state) => !used.has(state)));
    for (const [state, terms] of this.terms.entries()) {
      for (const term of terms) {
        for (const ends of term.sign < 0 ? [this.byFlux, this.losses] : [this.byFlux]) {
          if (!ends.get(term.flux)?.push({ state, term })) ends.set(term.flux, [{ state, term }]);
        }
      }
    }
    this.infections = findInfections(this);
    this.infectionTerms = new Set(this.infections.map(({ term }) => term));
    this.susceptible = new Set(this.infections.flatMap((infection) => infection.drains));
  }

  name(state: number): string {
    return this.equations.model.states[state].name;
  }

  /** The rate of new infections into each state: F of the next-generation matrix. */
  incidence(): Expr[] {
    const g = this.equations.graph;
    const sums = this.terms.map(() => g.zero);
    for (const { into, term } of this.infections) sums[into] = g.add(sums[into], signedValue(g, term));
    return sums;
  }

  /** All else that changes the infected, as a loss: V. Summed from its own terms, since F - f would lose digits where R0 is large. */
  removal(): Expr[] {
    const g = this.equations.graph;
    return this.terms.map((terms, state) =>
      (this.infected.has(state) ? terms : [])
        .filter((term) => !this.infectionTerms.has(term))
        .reduce((sum, term) => g.sub(sum, signedValue(g, term)), g.zero),
    );
  }

  /** Every term with this flux, wherever it stands. */
  alike(flux: Expr): readonly End[] {
    return this.byFlux.get(flux) ?? [];
  }

  /** The other ends of a term of `state`: the same flux with the opposite sign and a parameter in common. */
  partners(state: number, term: Term): number[] {
    const related = (other: Term): boolean => {
      if (other.coefficient === term.coefficient) return true;
      const [own, theirs] = [this.symbolsOf(term), this.symbolsOf(other)];
      const [fewer, more] = own.size < theirs.size ? [own, theirs] : [theirs, own];
      return !own.size || [...fewer].some((name) => more.has(name));
    };
    return ((term.sign > 0 ? this.losses : this.byFlux).get(term.flux) ?? [])
      .filter((other) => other.state !== state && other.term.sign !== term.sign && related(other.term))
      .map((other) => other.state);
  }

  /** The compartments that the people of an inflow come from. A burst of virus is more than its cell loses, and has none. */
  sources(state: number, term: Term): number[] {
    const size = ({ coefficient }: Term): number => this.splitter.estimate(coefficient);
    const isBurst = (from: number): boolean =>
      (this.losses.get(term.flux) ?? []).every((loss) => loss.state !== from || size(term) >= BURST * size(loss.term));
    return term.sign > 0 ? this.partners(state, term).filter((from) => !isBurst(from)) : [];
  }

  /** For each state, the compartments that the people in it were infected from. Empty for a pathogen reservoir. */
  homes(): number[][] {
    const homes = this.terms.map(() => new Set<number>());
    for (const { into, drains } of this.infections) for (const state of drains) homes[into].add(state);
    const transfers = [...this.infected].flatMap((into) =>
      this.terms[into]
        .flatMap((term) => (this.infectionTerms.has(term) ? [] : this.sources(into, term)))
        .filter((from) => this.infected.has(from))
        .map((from) => [from, into]),
    );
    for (let grown = true; grown; ) {
      grown = false;
      for (const [from, into] of transfers) {
        const before = homes[into].size;
        for (const home of homes[from]) homes[into].add(home);
        grown ||= homes[into].size > before;
      }
    }
    return homes.map((states) => [...states].sort((a, b) => a - b));
  }

  /** Uninfected compartments that people enter after infection or from a susceptible one, and that no infection drains. */
  immune(): number[] {
    const contacts = new Set(this.infections.map(({ term }) => term.flux));
    const protectedFrom = (state: number, term: Term): boolean =>
      term.sign > 0 && !contacts.has(term.flux) && this.partners(state, term).length > 0;
    // Free beds are taken by the infected, and given back.
    const isResource = (state: number): boolean =>
      this.terms[state].some(
        ({ sign, over }) => sign < 0 && over.some((factor) => this.splitter.needsInfected(factor)),
      );
    return [...this.terms.keys()].filter(
      (state) =>
        !this.infected.has(state) &&
        !this.susceptible.has(state) &&
        !isResource(state) &&
        this.terms[state].some((term) => protectedFrom(state, term)),
    );
  }

  /** Whether a term may add to its state, whatever its sign says. */
  mayGain({ sign, over }: Term): boolean {
    return sign > 0 || !over.every((factor) => this.splitter.isAmount(factor));
  }

  private symbolsOf({ coefficient }: Term): ReadonlySet<string> {
    const symbols = this.symbols.get(coefficient) ?? new Set(symbolsIn(coefficient));
    this.symbols.set(coefficient, symbols);
    return symbols;
  }
}
