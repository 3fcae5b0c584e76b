// R0, the regime and the endemic levels of one cell by the numerical search, and the details of its equilibria.

import { CellRow, EquilibriumField, Note, Outcome, THRESHOLD_ROUNDING, Verdict } from "../../abi";
import { Reals } from "../../memory";
import { DiseaseFree } from "./disease-free";
import { Explorer } from "./explorer";
import { Found } from "./found";
import { Newton } from "./newton";
import { Classifier } from "./regime";
import { Reproduction } from "./reproduction";
import { Settler } from "./settle";
import { Stability } from "./stability";
import { Layout, System } from "./system";

/** A share of the population, a thousand times what an R0 that counts as 1 can keep infected. */
const NEGLIGIBLE = 1000 * THRESHOLD_ROUNDING;

@final
@unmanaged
export class Search {
  system: System;
  newton: Newton;
  stability: Stability;
  diseaseFree: DiseaseFree;
  found: Found;

  private reproduction: Reproduction;
  private explorer: Explorer;
  private classifier: Classifier;
  private initial: Reals;

  constructor(layout: Layout) {
    const system = new System(layout);
    const newton = new Newton(system);
    const stability = new Stability(system);
    const settler = new Settler(system, newton);
    const diseaseFree = new DiseaseFree(system, newton, settler, stability);
    const found = new Found(system, stability);
    const explorer = new Explorer(system, newton, settler, stability, found);
    this.system = system;
    this.newton = newton;
    this.stability = stability;
    this.diseaseFree = diseaseFree;
    this.found = found;
    this.reproduction = new Reproduction(system);
    this.explorer = explorer;
    this.classifier = new Classifier(system, diseaseFree, found, explorer);
    this.initial = Reals.of(system.n);
  }

  solve(record: Reals, endemic: bool): void {
    const diseaseFree = this.diseaseFree;
    this.found.count = 0;
    const rest = this.system.cellRow(CellRow.Valid) === 0 ? Outcome.Invalid : diseaseFree.find();
    const outcome = rest === Outcome.Done ? this.reproduction.find(diseaseFree.state) : rest;
    record[EquilibriumField.Outcome] = outcome;
    record[EquilibriumField.SearchOutcome] = outcome;
    record[EquilibriumField.LevelOutcome] = outcome;
    record[EquilibriumField.R0] = this.reproduction.r0;
    record[EquilibriumField.Notes] = rest === Outcome.Done ? diseaseFree.notes() : 0;
    if (!endemic || rest === Outcome.Invalid || rest === Outcome.NotFinite || outcome === Outcome.FedByUninfected)
      return;
    this.beginList();
    const isAtThreshold = outcome === Outcome.Done && abs(this.reproduction.r0 - 1) <= THRESHOLD_ROUNDING;
    this.found.negligible = isAtThreshold ? NEGLIGIBLE * this.system.total(diseaseFree.state) : 0;
    const isComplete = this.explorer.explore(diseaseFree.state, diseaseFree.face, rest === Outcome.Done);
    this.classify(record, outcome, isComplete);
  }

  beginList(): void {
    this.system.readInitial(this.initial);
    this.found.begin(this.initial);
  }

  private classify(record: Reals, r0Outcome: Outcome, isComplete: bool): void {
    const classifier = this.classifier;
    const isJudged = r0Outcome === Outcome.Done || r0Outcome === Outcome.NobodyLeaves;
    const invades =
      r0Outcome === Outcome.NobodyLeaves
        ? this.reproduction.grows()
        : !isJudged || this.reproduction.r0 > 1 + THRESHOLD_ROUNDING;
    // Infected people who keep arriving are an infection that lasts.
    const outcome = classifier.classify(invades, isJudged || r0Outcome === Outcome.InfectionArrives);
    const state = classifier.state;
    const isBaseless = state === this.diseaseFree.state && !isJudged;
    record[EquilibriumField.SearchOutcome] = outcome;
    record[EquilibriumField.LevelOutcome] =
      outcome !== Outcome.Done ? outcome : isBaseless ? r0Outcome : state ? outcome : Outcome.SearchFailed;
    record[EquilibriumField.Regime] = classifier.regime;
    record[EquilibriumField.Notes] = <f64>(
      (<i32>record[EquilibriumField.Notes] | classifier.notes | (isComplete ? 0 : Note.SearchIncomplete))
    );
    if (state) this.system.observeAt(state, record.from(EquilibriumField.Values));
  }
}

export function createSearch(layout: usize): Search {
  return new Search(changetype<Layout>(layout));
}

/** Fills a record. Without `endemic`, with R0 alone. */
export function searchCell(search: Search, inputs: usize, record: usize, endemic: bool): void {
  search.system.enter(inputs);
  search.solve(changetype<Reals>(record), endemic);
}

/** Writes the last cell's disease-free state, then its endemic equilibria. Returns how many states that is. */
export function listFound(search: Search, out: usize): i32 {
  const n = search.system.n;
  const states = changetype<Reals>(out);
  states.copy(search.diseaseFree.state, n);
  let count = 1;
  for (let k = 0; k < search.found.count; k++) {
    if (search.found.isEndemic(k)) states.from(n * count++).copy(search.found.state(k), n);
  }
  return count;
}

/**
 * Of an equilibrium of the last cell, writes the rounding level, the number of eigenvalues, their real and imaginary
 * parts, J, F and V in full, and the observables.
 */
export function describe(search: Search, state: usize, out: usize): Verdict {
  const system = search.system;
  const spectrum = search.stability.spectrum;
  const n = system.n;
  const x = changetype<Reals>(state);
  const values = changetype<Reals>(out);
  search.beginList();
  const verdict = search.stability.judge(search.found.whole, x);
  system.evaluateGeneration(x);
  values[0] = search.stability.noise;
  values[1] = spectrum.size;
  values.from(2).copy(spectrum.real, n);
  values.from(2 + n).copy(spectrum.imaginary, n);
  for (let i = 0; i < n; i++) {
    const row = values.from(2 + (2 + i) * n);
    row.copy(system.slopes(i), n);
    row.from(n * n).copy(system.incidenceSlopes(i), n);
    row.from(2 * n * n).copy(system.removalSlopes(i), n);
  }
  system.observeAt(x, values.from(2 + 2 * n + 3 * n * n));
  return verdict;
}

export function stepsTaken(search: Search): i32 {
  return search.newton.steps;
}
