import { host } from "#host";
import { EquilibriumField, Outcome } from "../../assembly/abi.ts";
import { Equilibria } from "../engine/equilibrium/equilibria.ts";
import { Findings } from "../engine/findings.ts";
import { R0 } from "../engine/metric.ts";
import { PeriodicNumber } from "../engine/periodic/number.ts";
import { Problem } from "../engine/problem.ts";
import { reviewEquilibria, reviewModel } from "../engine/review.ts";
import { Start } from "../engine/start.ts";
import { REGIMES, type Regime, type Stability } from "../engine/status.ts";
import { type Diagnostic, InputError, place } from "../model/diagnostic.ts";
import { subscriptsOf } from "../model/elements.ts";
import { evaluator, settableValues } from "../model/evaluate.ts";
import { signedValue } from "../model/flows/terms.ts";
import { printExpr } from "../model/graph/to-syntax.ts";
import type { Model } from "../model/model.ts";
import { resized } from "../model/parse.ts";
import { checkCall, checkSet } from "../run/settings.ts";
import type { FormulaSection, Formulas } from "./formulas/section.ts";
import { inspect, type Judged } from "./inspect.ts";
import { type Complex, polynomialOf, routhTable, signChanges } from "./routh.ts";
import { byGroup, sharesOf } from "./shares.ts";

export interface Equilibrium {
  readonly kind: "disease-free" | "endemic";
  /** A counter is null. */
  readonly state: Readonly<Record<string, number | null>>;
  /** Null where the Jacobian is not finite. */
  readonly stability: Stability | null;
  /** By falling real part, then falling imaginary part. Counters and conserved totals have none. */
  readonly eigenvalues: readonly Complex[];
  /** Monic, highest power first. This and the Routh table are empty where doubles cannot hold them. */
  readonly characteristicPolynomial: readonly number[];
  readonly routhFirstColumn: readonly number[];
  readonly routhTable: readonly (readonly number[])[];
  /** Rows and columns follow the analysis's `states`. Like F and V, it is empty with over 500 states. */
  readonly jacobian: readonly (readonly number[])[];
}

export interface NextGeneration {
  /** The rows and columns of F and V. */
  readonly infected: readonly string[];
  readonly F: readonly (readonly number[])[];
  readonly V: readonly (readonly number[])[];
  /** The infections caused from each compartment, which add up to R0. Null where R0 is no such sum. */
  readonly shares: Readonly<Record<string, number>> | null;
  /** In a model with arrays, those shares added up for each combination of subscripts, such as `3` or `old,vaccinated`. */
  readonly groups?: readonly { readonly group: string; readonly share: number }[];
}

export interface Analysis extends Numbers {
  readonly formulas: Formulas;
  /** @internal The same for typesetting. It is not enumerable, so that JSON leaves it out. */
  readonly sections: readonly FormulaSection[];
}

export interface Numbers {
  readonly parameters: Readonly<Record<string, number>>;
  /** By names such as `S(0)`. */
  readonly initial: Readonly<Record<string, number>>;
  /** Null where there is no disease-free state, or R0 is not finite. */
  readonly r0: number | null;
  /** For a model with a period, whose `r0` is the periodic one and which has no equilibria. */
  readonly periodic?: {
    readonly period: number;
    /** The spectral radius of F V⁻¹ with each averaged over the period. It is no threshold. */
    readonly averagedR0: number | null;
  };
  readonly regime: Regime | null;
  /** The states that are not counters. */
  readonly states: readonly string[];
  readonly newInfections: readonly { readonly into: string; readonly term: string }[];
  readonly nextGeneration: NextGeneration | null;
  /** The non-negative ones: the disease-free one first, then the most infected first. */
  readonly equilibria: readonly Equilibrium[];
  readonly warnings: readonly Diagnostic[];
}

export interface AnalyzeOptions {
  /** Values that replace the model's own. */
  readonly set?: Readonly<Record<string, number>>;
}

/** Beyond this many states, a matrix as JSON is tens of megabytes. */
const LARGEST_LISTED = 500;

const ONE_CELL = { count: 1, columns: [] };

const r0In = (record: Float64Array): number | null =>
  record[EquilibriumField.Outcome] === Outcome.Done ? record[EquilibriumField.R0] : null;

/** R0, every equilibrium and its stability, and their formulas. */
export async function analyze(written: Model, options: AnalyzeOptions = {}): Promise<Analysis> {
  const numbers = await analyzeNumbers(written, options);
  const model = resized(written, Object.entries(options.set ?? {}));
  const { formulasOf } = await import("./formulas/formulas.ts");
  const [formulas, sections] = formulasOf(await host.runtime(), model, checkSet(model, options.set));
  return Object.defineProperty({ ...numbers, formulas, sections }, "sections", { enumerable: false });
}

/** By the same search as a sweep's. */
export async function analyzeNumbers(written: Model, options: AnalyzeOptions = {}): Promise<Numbers> {
  const { set: given, ...unknown } = options;
  checkCall(written, unknown);
  const model = resized(written, Object.entries(given ?? {}));
  const set = checkSet(model, given);
  const values = settableValues(model, set);
  checkRequirements(model, set);
  const problem = new Problem(model, set, []);
  const warnings = [...reviewModel(problem), ...reviewEquilibria(problem, [R0])];
  const runtime = await host.runtime();
  const { flows, graph, equations } = problem;
  const parameters = Object.fromEntries(model.parameters.map(({ name }) => [name, values.get(name) as number]));
  const initial = Object.fromEntries(
    model.states.map(({ name }) => [`${name}(0)`, values.get(`${name}(0)`) as number]),
  );
  const states = [...problem.rates.keys()].flatMap((state) => (flows.counters.has(state) ? [] : flows.name(state)));
  const newInfections = flows.infections.map(({ into, term }) => ({
    into: flows.name(into),
    term: printExpr(equations, signedValue(graph, term)),
  }));
  if (model.period) {
    const number = new PeriodicNumber(runtime, problem, 1);
    const record = number.run(ONE_CELL);
    warnings.push(...remarks(model, record, number.growthIn(record, 0), new Findings()));
    const r0 = r0In(record);
    const averaged = r0 === null ? Number.NaN : number.averaged(ONE_CELL);
    const periodic = {
      period: evaluator(model, set)(model.period),
      averagedR0: Number.isFinite(averaged) ? averaged : null,
    };
    return {
      parameters,
      initial,
      r0,
      periodic,
      regime: null,
      states,
      newInfections,
      nextGeneration: null,
      equilibria: [],
      warnings,
    };
  }
  const search = new Equilibria(runtime, problem, [], 1);
  const { record, roots } = inspect(search, []);
  const findings = new Findings();
  new Start(runtime, problem, 1).review(ONE_CELL, record, findings);
  warnings.push(...remarks(model, record, search.growthIn(record, 0), findings));

  const r0 = r0In(record);
  return {
    parameters,
    initial,
    r0,
    regime: record[EquilibriumField.SearchOutcome] === Outcome.Done ? REGIMES[record[EquilibriumField.Regime]] : null,
    states,
    newInfections,
    nextGeneration: r0 === null ? null : nextGeneration(roots[0], search.frozen.infected, states, r0),
    equilibria: roots.map((root) => describe(root, model, states, warnings)),
    warnings,
  };
}

function checkRequirements(model: Model, set: ReadonlyMap<string, number>): void {
  const at = evaluator(model, set);
  const all = model.requirements.filter(({ condition }) => at(condition) === 0);
  const broken = all.filter(({ text }, k) => text !== all[k - 1]?.text);
  if (!broken.length) return;
  throw new InputError(
    ...broken.map(({ condition, text }) => ({
      code: "invalid",
      message: `these values break the requirement ${text}`,
      ...place(model, condition.span),
    })),
  );
}

function remarks(model: Model, record: Float64Array, growth: number, findings: Findings): Diagnostic[] {
  if (growth) findings.remark(0, "shares", growth);
  for (const outcome of [record[EquilibriumField.Outcome], record[EquilibriumField.SearchOutcome]]) {
    if (outcome !== Outcome.Done) findings.outcome(0, outcome);
  }
  findings.notes(0, record[EquilibriumField.Notes]);
  const list = findings.warnings();
  if (record[EquilibriumField.Outcome] !== Outcome.FedByUninfected) return list;
  throw new InputError({ ...list[0], ...(model.infectedSpan && place(model, model.infectedSpan)) });
}

function nextGeneration(
  healthy: Judged,
  infected: readonly number[],
  states: readonly string[],
  r0: number,
): NextGeneration {
  const block = (matrix: number[][]): number[][] =>
    infected.map((row) => infected.map((column) => matrix[row][column]));
  const [F, V] = [block(healthy.F), block(healthy.V)];
  const names = infected.map((state) => states[state]);
  const shares = sharesOf(F, V, names, r0);
  const groups = shares && names.some((name) => subscriptsOf(name).length) ? { groups: byGroup(shares) } : {};
  const isListed = states.length <= LARGEST_LISTED;
  return { infected: names, F: isListed ? F : [], V: isListed ? V : [], shares, ...groups };
}

function describe(root: Judged, model: Model, states: readonly string[], warnings: Diagnostic[]): Equilibrium {
  const kind = root.endemic ? "endemic" : "disease-free";
  const eigenvalues = (root.stability ? root.eigenvalues : [])
    .map(({ re, im }) => ({ re: Math.abs(re) <= root.noise ? 0 : re, im: im + 0 }))
    .sort((a, b) => b.re - a.re || b.im - a.im);
  const polynomial = polynomialOf(eigenvalues);
  const table = routhTable(polynomial);
  const isSound = root.stability !== undefined && agrees(table, eigenvalues);
  if (!root.stability) {
    warnings.push({
      code: "no-jacobian",
      message: `the Jacobian at the ${kind} equilibrium is not finite, so its stability is unknown`,
    });
  } else if (!isSound && !model.arrays.length) {
    const message = `rounding spoils the characteristic polynomial or Routh table of the ${kind} equilibrium, so they are left out; its verdict rests on the eigenvalues`;
    warnings.push({ code: "no-routh-table", message });
  }
  const values = new Map(states.map((name, k) => [name, root.state[k] + 0]));
  return {
    kind,
    state: Object.fromEntries(model.states.map(({ name }) => [name, values.get(name) ?? null])),
    stability: root.stability ?? null,
    eigenvalues,
    characteristicPolynomial: isSound ? polynomial : [],
    routhFirstColumn: isSound ? table.map(([first]) => first) : [],
    routhTable: isSound ? table : [],
    jacobian: states.length <= LARGEST_LISTED ? root.jacobian : [],
  };
}

function agrees(table: number[][], eigenvalues: readonly Complex[]): boolean {
  if (!table.flat().every((entry) => entry === 0 || (Math.abs(entry) > 1e-290 && Math.abs(entry) < 1e290)))
    return false;
  const column = table.map(([first]) => first);
  if (column.includes(0)) return eigenvalues.some(({ re }) => re >= 0);
  return (
    eigenvalues.every(({ re }) => re !== 0) && signChanges(column) === eigenvalues.filter(({ re }) => re > 0).length
  );
}
