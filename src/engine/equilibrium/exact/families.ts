import type { Expr } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { type Coefficient, Irreducible } from "../algebra/coefficient.ts";
import { drainConditions } from "../algebra/drain.ts";
import { type Chain, decompose } from "../algebra/eliminate.ts";
import { conservationLaws, type Law } from "../algebra/laws.ts";
import type { Parameters } from "../algebra/parameters.ts";
import { piecesOf } from "../algebra/pieces.ts";
import { indexOf, type Polynomial, type Variable, variableAt } from "../algebra/polynomial.ts";
import { Ring } from "../algebra/rational.ts";

/** Equilibria on one face, as functions of a root: state 0 stands for the root, and state 1 for its error. */
export interface Family {
  /** Lowest power first. Empty where there is one equilibrium, in closed form. */
  readonly polynomial: readonly Coefficient[];
  readonly states: readonly Coefficient[];
  /** Positive where the equilibrium lies in the piece of the rates that it was derived from. */
  readonly margins: readonly Coefficient[];
  /** Its equilibria form a line or more, so that `states` says only which are zero. */
  readonly isContinuum: boolean;
}

interface RationalPiece {
  readonly ring: Ring;
  readonly rates: Polynomial[];
  readonly margins: Polynomial[];
}

/** Rates with named parameters, as an algebraic system. Throws `Irreducible` where algebra cannot answer. */
export class AlgebraicSystem {
  readonly laws: readonly Law[];
  private readonly pieces: readonly RationalPiece[];

  constructor(
    private readonly g: Graph,
    private readonly parameters: Parameters,
    rates: readonly Expr[],
    start: readonly Expr[],
  ) {
    const rational = (exprs: readonly Expr[]): RationalPiece => {
      const ring = new Ring(parameters, rates.length);
      const polynomials = ring.polynomialsOf(exprs);
      return { ring, rates: polynomials.slice(0, rates.length), margins: polynomials.slice(rates.length) };
    };
    this.pieces = piecesOf(g, rates).map((piece) => rational([...piece.rates, ...piece.margins]));
    const whole = this.pieces.length > 1 ? rational(rates) : this.pieces[0];
    this.laws = conservationLaws(
      whole.rates,
      start.map((value) => parameters.coefficientOf(value)),
    );
  }

  /** The conditions under which none of these states is occupied at any equilibrium, if that can be shown simply. */
  drains(states: readonly number[]): Expr[] | undefined {
    const proofs = this.pieces.map(({ ring, rates }) => drainConditions(this.g, this.parameters, ring, rates, states));
    return proofs.every((proof) => proof !== undefined) ? proofs.flat() : undefined;
  }

  /** Whether a divisor goes to zero with some states that may all die out, where the rates then have no value. */
  isSingular(sustained: ReadonlySet<number>): boolean {
    const lasts = (variable: Variable): boolean =>
      sustained.has(indexOf(variable)) || this.laws.some(({ balance }) => balance.terms.has(variable));
    const canVanish = ({ terms }: Polynomial): boolean =>
      ![...terms.keys()].some((monomial) => [...monomial].every(lasts));
    return this.pieces.some(({ ring }) => ring.divisors.some(canVanish));
  }

  /** Every non-negative equilibrium, in the cells that meet the conditions. */
  solve(kept: readonly number[] = []): { families: Family[]; conditions: Expr[] } {
    const families: Family[] = [];
    const conditions: Expr[] = [];
    for (const piece of this.pieces) {
      const equations = [...piece.rates, ...piece.ring.definitions];
      const isOpaque = ({ variables }: Polynomial): boolean =>
        [...piece.ring.opaque].some((each) => variables.includes(each));
      if ([...equations, ...piece.margins].some(isOpaque)) throw new Irreducible();
      for (const { state, balance } of this.laws) equations[indexOf(state)] = balance;
      const { chains, premises } = decompose(piece.ring, equations, kept.map(variableAt).join(""));
      families.push(...chains.flatMap((chain) => this.backSubstitute(piece, chain) ?? []));
      conditions.push(...premises.map((premise) => this.parameters.surely(premise, 0)));
    }
    return { families, conditions };
  }

  private backSubstitute({ ring, rates, margins }: RationalPiece, { steps, last }: Chain): Family | undefined {
    const { g, parameters } = this;
    if (last && ring.signed.includes(last.variables)) throw new Irreducible();
    const free = ring.variables.filter((each) => !steps.some(({ variable }) => variable === each));
    const values = new Map(free.map((variable) => [variable, parameters.unknown(g.state(0), g.state(1), 1)]));
    for (const { variable, numerator, denominator } of steps.toReversed()) {
      const divisor = denominator.valueAt(values);
      if (divisor.isZero) return undefined;
      values.set(variable, numerator.valueAt(values).times(divisor.inverse()));
    }
    return {
      polynomial: last?.inPowersOf(last.variables).map((part) => part.coefficient("")) ?? [],
      states: rates.map((_, state) => values.get(variableAt(state)) as Coefficient),
      margins: margins.map((margin) => margin.valueAt(values)).filter(({ isZero }) => !isZero),
      isContinuum: free.some((variable) => variable !== last?.variables && !ring.opaque.includes(variable)),
    };
  }
}
