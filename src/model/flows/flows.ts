import type { Equations } from "../graph/equations.ts";
import { type Expr, postorder, statesIn, symbolsIn } from "../graph/expr.ts";
import { signedValue, type Term, TermSplitter } from "./terms.ts";

export interface Infection {
  /** The infected compartment that it enters. */
  readonly into: number;
  readonly term: Term;
  /** The uninfected compartments that lose what it gains. */
  readonly drains: readonly number[];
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
  /** The compartments that some infection drains. */
  readonly susceptible: ReadonlySet<number>;
  private readonly byFlux = new Map<Expr, { state: number; term: Term }[]>();

  constructor(equations: Equations) {
    this.equations = equations;
    this.splitter = new TermSplitter(equations);
    this.terms = equations.rates.map((rate) => this.splitter.split(rate));
    this.infected = new Set(equations.infected);
    const used = new Set(statesIn(...equations.rates));
    this.counters = new Set([...equations.rates.keys()].filter((state) => !used.has(state)));
    for (const [state, terms] of this.terms.entries()) {
      for (const term of terms) {
        if (!this.byFlux.has(term.flux)) this.byFlux.set(term.flux, []);
        this.byFlux.get(term.flux)?.push({ state, term });
      }
    }
    this.infections = this.findInfections();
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
    const infections = new Set(this.infections.map(({ term }) => term));
    return this.terms.map((terms, state) =>
      (this.infected.has(state) ? terms : [])
        .filter((term) => !infections.has(term))
        .reduce((sum, term) => g.sub(sum, signedValue(g, term)), g.zero),
    );
  }

  /** Every term with this flux, wherever it stands. */
  alike(flux: Expr): readonly { state: number; term: Term }[] {
    return this.byFlux.get(flux) ?? [];
  }

  /** The other ends of a term of `state`: the same flux with the opposite sign and a parameter in common. */
  partners(state: number, term: Term): number[] {
    const own = symbolsIn(term.coefficient);
    const related = (other: Term): boolean => {
      const theirs = symbolsIn(other.coefficient);
      return own.length ? own.some((name) => theirs.includes(name)) : true;
    };
    return this.alike(term.flux)
      .filter((other) => other.state !== state && other.term.sign !== term.sign && related(other.term))
      .map((other) => other.state);
  }

  /** For each state, the compartments that the people in it were infected from. Empty for a pathogen reservoir. */
  homes(): number[][] {
    const homes = this.terms.map(() => new Set<number>());
    for (const { into, drains } of this.infections) for (const state of drains) homes[into].add(state);
    const transfers = [...this.infected].flatMap((into) =>
      this.terms[into]
        .flatMap((term) => (term.sign > 0 ? this.partners(into, term) : []))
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
    const protectedFrom = (state: number, term: Term): boolean =>
      term.sign > 0 &&
      !this.infections.some((infection) => infection.term.flux === term.flux) &&
      this.partners(state, term).length > 0;
    return [...this.terms.keys()].filter(
      (state) =>
        !this.infected.has(state) &&
        !this.susceptible.has(state) &&
        this.terms[state].some((term) => protectedFrom(state, term)),
    );
  }

  private findInfections(): Infection[] {
    const candidates = [...this.infected].flatMap((into) =>
      this.terms[into].map((term) => ({ into, term, drains: this.drainsOf(into, term) })),
    );
    if (postorder(this.equations.rates).some((expr) => expr.op === "new")) {
      return candidates.filter(({ term }) => term.marked);
    }
    const { splitter } = this;
    const contacts = candidates.filter(
      ({ term }) => splitter.hasInfected(term.flux) && splitter.hasUninfected(term.flux),
    );
    const inflows = contacts.filter(({ term }) => term.sign > 0);
    const drained = new Set(inflows.flatMap((inflow) => inflow.drains));
    const isTransfer = ({ into, term }: Infection): boolean =>
      this.partners(into, term).some((from) => this.infected.has(from));
    // In b*I*(1 - N/K) the susceptible appear only as competitors: these are infected births.
    const isCrowding = ({ term }: Infection): boolean =>
      term.over.every((factor) => !splitter.hasUninfected(factor) || factor.op === "sub") &&
      term.over.some((factor) => splitter.statesOf(factor).some((state) => drained.has(state)));
    const found = inflows.filter(
      (inflow) => this.takesFromUninfected(inflow) || !(isTransfer(inflow) || isCrowding(inflow)),
    );
    // beta*S*I - u*beta*S*I is one infection term with a control, written as two.
    const averts = ({ into, term }: Infection): boolean =>
      term.sign < 0 &&
      found.some(
        (other) =>
          other.into === into &&
          other.term.flux === term.flux &&
          this.partners(into, term).some((to) => other.drains.includes(to)),
      );
    return contacts.filter((contact) => found.includes(contact) || averts(contact));
  }

  private takesFromUninfected({ into, term }: Infection): boolean {
    return this.partners(into, term).some((from) => !this.infected.has(from));
  }

  private drainsOf(into: number, term: Term): number[] {
    const uninfected = (state: number): boolean => !this.infected.has(state);
    const exact = this.partners(into, term).filter(uninfected);
    if (exact.length || term.sign < 0) return exact;
    // The two ends may be written differently; then a factor that loses to the same contacts is the source.
    const contacts = this.splitter.statesOf(term.flux).filter((state) => !uninfected(state));
    const loses = (state: number): boolean =>
      this.terms[state].some(
        ({ sign, over }) => sign < 0 && statesIn(...over).some((other) => contacts.includes(other)),
      );
    return statesIn(...term.over).filter((state) => uninfected(state) && loses(state));
  }
}
