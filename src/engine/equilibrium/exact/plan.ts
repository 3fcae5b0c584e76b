// What algebra can say of a model's equilibria before any cell is computed, as routines for assembly/equilibrium/exact/.

import { PlaceRow, Regime, Role } from "../../../../assembly/abi.ts";
import { jacobian } from "../../../model/graph/derive.ts";
import { type Expr, statesIn } from "../../../model/graph/expr.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import type { Problem } from "../../problem.ts";
import { Irreducible } from "../algebra/coefficient.ts";
import { Parameters } from "../algebra/parameters.ts";
import { variableAt } from "../algebra/polynomial.ts";
import { type Frozen, notesOf } from "../frozen.ts";
import { diagramEquations, isOneInfection } from "./diagram.ts";
import { AlgebraicSystem, type Family } from "./families.ts";
import { type Dynamics, FaceEquations, type Linearised } from "./linearise.ts";
import { reproductionRows } from "./reproduction.ts";

/** See `Chain` in assembly/equilibrium/exact/plan.ts. */
export interface ChainPlan {
  readonly degree: number;
  readonly diagram?: readonly Expr[];
  readonly polynomial: readonly Expr[];
  readonly place: readonly Expr[];
  readonly linearised: Linearised;
  readonly members: readonly number[];
  readonly infected: number;
}

export interface EndemicPlan {
  readonly premises: Expr;
  readonly endemic: readonly ChainPlan[];
  readonly uninfected: readonly ChainPlan[];
  readonly withoutRest?: Regime;
}

export interface ExactPlan {
  readonly healthy: readonly ChainPlan[];
  readonly isAutonomous: readonly boolean[];
  readonly reproduction: { readonly rows: readonly Expr[]; readonly size: number };
  /** Absent where it is not wanted, or where the algebra gives R0 but not the endemic equilibria. */
  readonly levels?: EndemicPlan;
}

/** A coefficient this small may have lost digits to underflow on the way. */
const UNDERFLOW = 1e-200;
/** The emitted code grows with the square of the states. */
const MAX_STATES = 100;

/**
 * The plans for a model, each made when it is asked for: elimination, and then for the cells that it leaves
 * the bifurcation diagram or elimination in another order. Where neither applies, the one plan gives R0 alone. None does where algebra cannot find the disease-free state.
 */
export function* planExactly(problem: Problem, frozen: Frozen, withLevels: boolean): Generator<ExactPlan> {
  if (frozen.states.length > MAX_STATES) return;
  const planner = new Planner(problem, frozen);
  const plan = unlessIrreducible(() => planner.diseaseFree());
  if (!plan) return;
  let hasLevels = false;
  for (const levels of withLevels ? planner.endemic() : []) {
    hasLevels = true;
    yield { ...plan, levels };
  }
  if (!hasLevels) yield plan;
}

function unlessIrreducible<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Irreducible) return undefined;
    throw error;
  }
}

class Planner {
  private readonly g: Graph;
  private readonly parameters: Parameters;

  constructor(
    private readonly problem: Problem,
    private readonly frozen: Frozen,
  ) {
    this.g = problem.graph;
    this.parameters = new Parameters(problem);
  }

  diseaseFree(): ExactPlan {
    const { g, frozen, parameters } = this;
    const occupied = [...frozen.start.keys()].filter((state) => frozen.start[state] !== g.zero);
    const among = this.reachedFrom(occupied);
    const confined = (rates: readonly Expr[]): Expr[] =>
      g
        .withStates(rates, (state) => (among.has(state) ? undefined : g.zero))
        .map((rate, state) => (among.has(state) ? rate : g.state(state)));
    const system = new AlgebraicSystem(g, parameters, confined(frozen.named().rates), frozen.named().start);
    const { families, conditions } = system.solve();
    if (families.some(({ isContinuum }) => isContinuum)) throw new Irreducible();
    const rates = confined(frozen.rates);
    const dynamics = {
      among: [...among].sort((a, b) => a - b),
      rates,
      jacobian: jacobian(g, rates),
      laws: system.laws,
    };
    const starts = occupied.flatMap((state) => [
      g.apply("lt", g.zero, frozen.start[state]),
      g.apply("lt", frozen.start[state], g.constant(Number.POSITIVE_INFINITY)),
    ]);
    return {
      healthy: families.map((family) => this.chain(family, dynamics)),
      isAutonomous: rates.map((rate, state) => among.has(state) && statesIn(rate).every((other) => other === state)),
      reproduction: reproductionRows(
        g,
        frozen,
        [...starts, ...conditions, ...parameters.assumptions],
        notesOf(
          g,
          frozen,
          [...rates.keys()].filter((state) => system.laws.some(({ balance }) => balance.terms.has(variableAt(state)))),
        ),
      ),
    };
  }

  *endemic(): Generator<EndemicPlan> {
    const { g, frozen, parameters } = this;
    const system = unlessIrreducible(
      () => new AlgebraicSystem(g, parameters, frozen.named().rates, frozen.named().initial),
    );
    if (!system) return;
    const drains = system.drains(frozen.infected);
    if (drains) {
      yield { premises: this.all(drains), endemic: [], uninfected: [], withoutRest: Regime.Outbreak };
      return;
    }
    const { rates } = frozen;
    const dynamics = { among: [...rates.keys()], rates, jacobian: jacobian(g, rates), laws: system.laws };
    const eliminated = (kept: readonly number[]): EndemicPlan | undefined =>
      unlessIrreducible(() => this.byElimination(system, dynamics, kept));
    const isAlone = isOneInfection(this.problem, frozen, dynamics.jacobian);
    // One strain's size does not tell equilibria apart where strains are alike, but the susceptible that they share do.
    const shared = [...rates.keys()].filter((state) => frozen.roles[state] & Role.Susceptible).slice(0, 1);
    const first = eliminated(isAlone ? [] : shared);
    if (first) yield first;
    const second = isAlone ? this.byDiagram(dynamics) : first && eliminated([]);
    if (second) yield second;
  }

  private all(conditions: readonly Expr[]): Expr {
    return this.g.product([...new Set([...conditions, ...this.parameters.assumptions])]);
  }

  private byElimination(system: AlgebraicSystem, dynamics: Dynamics, kept: readonly number[]): EndemicPlan {
    const { families, conditions } = system.solve(kept);
    const isEndemic = ({ states }: Family): boolean => this.frozen.infected.some((state) => !states[state].isZero);
    if (families.some((family) => family.isContinuum && isEndemic(family))) throw new Irreducible();
    // An infection can end on a line of equilibria, or take its host to where the rates have no value.
    const goesOn = !families.some(({ isContinuum }) => isContinuum) && !system.isSingular(this.reachedFrom([]));
    const chains = (some: readonly Family[]): ChainPlan[] => some.map((family) => this.chain(family, dynamics));
    return {
      premises: this.all(conditions),
      endemic: chains(families.filter(isEndemic)),
      uninfected: goesOn ? chains(families.filter((family) => !isEndemic(family))) : [],
      withoutRest: goesOn ? Regime.Oscillating : undefined,
    };
  }

  /** For one infection, where no state but its host can come in or die out. */
  private byDiagram(dynamics: Dynamics): EndemicPlan | undefined {
    const { g, problem, frozen, parameters } = this;
    const { among, laws } = dynamics;
    const occupied = among.filter((state) => frozen.start[state] !== g.zero);
    const conserved = occupied.filter((state) => laws.some(({ balance }) => balance.terms.has(variableAt(state))));
    const sustained = this.reachedFrom(conserved);
    const hosts = occupied.filter((state) => !sustained.has(state) && frozen.roles[state] & Role.Susceptible);
    const reached = this.reachedFrom([...sustained, ...hosts, ...frozen.infected]);
    if (reached.size < among.length) return undefined;
    const members = this.ordered(among);
    const chain = {
      degree: 0,
      diagram: diagramEquations(problem, frozen, parameters, laws, members),
      polynomial: [],
      place: [],
      linearised: new FaceEquations(g, parameters, dynamics, members).linearised(frozen.entered),
      members,
      infected: frozen.infected.length,
    };
    return {
      premises: this.all([]),
      endemic: [chain],
      uninfected: [],
      withoutRest: hosts.length ? undefined : Regime.Oscillating,
    };
  }

  /** The infected first. A law is solved for the last member that it has, which is best one that starts occupied. */
  private ordered(states: readonly number[]): number[] {
    const { frozen, g } = this;
    const rank = (state: number): number =>
      frozen.infected.includes(state) ? 0 : frozen.start[state] === g.zero ? 1 : 2;
    return states.toSorted((a, b) => rank(a) - rank(b) || b - a);
  }

  /** These states and all the uninfected ones that come to be occupied from them. */
  private reachedFrom(states: readonly number[]): Set<number> {
    const { g, frozen } = this;
    const reached = new Set(states);
    for (let before = -1; reached.size > before; ) {
      before = reached.size;
      const rates = g.withStates(frozen.rates, (state) => (reached.has(state) ? undefined : g.zero));
      for (const [state, rate] of rates.entries()) {
        const isFed = rate !== g.zero && !(rate.op === "const" && Number.isNaN(rate.value));
        if (isFed && !frozen.infected.includes(state)) reached.add(state);
      }
    }
    return reached;
  }

  private chain({ polynomial, states, margins }: Family, dynamics: Dynamics): ChainPlan {
    const { g, frozen, parameters } = this;
    const members = this.ordered([...states.keys()].filter((state) => !states[state].isZero));
    const positive = [...members.map((state) => states[state]), ...margins];
    const place: Expr[] = [];
    place[PlaceRow.Inside] = g.product(positive.map((value) => parameters.surely(value, 1)));
    place[PlaceRow.Outside] = g.sum(
      positive.filter(({ sign }) => sign <= 0).map((value) => parameters.surely(value, -1)),
    );
    return {
      degree: Math.max(0, polynomial.length - 1),
      polynomial: polynomial.flatMap((coefficient) => [
        parameters.valueOf(coefficient),
        coefficient.isZero ? g.zero : g.add(parameters.doubtOf(coefficient), g.constant(UNDERFLOW)),
      ]),
      place: [...place, ...states.map((value) => parameters.valueOf(value))],
      linearised: new FaceEquations(g, parameters, dynamics, members).linearised(),
      members,
      infected: members.filter((state) => frozen.infected.includes(state)).length,
    };
  }
}
