// R0, the regime and the endemic levels of a list of cells, and the details of the last one.

import { CellRow, Note, Outcome, Regime, RestField, THRESHOLD_ROUNDING, Verdict } from "../abi";
import { imaginary, real, setUpEigenvalues } from "../linear/eigen";
import { get, Integers, laneOf, panel, Reals } from "../memory";
import { observe, prepare } from "../model";
import { diseaseFreeNotes, findDiseaseFree, healthy, setUpDiseaseFree } from "./disease-free";
import { setUpFaces } from "./face";
import { count, equilibrium, forget, mostInfected, overflowed, setUpFound, verdicts, whole } from "./found";
import { driven, setUpNewton } from "./newton";
import { isFedByUninfected, radius, reproduce, setUpReproduction } from "./reproduction";
import { setUpScan } from "./scan";
import { doubtful, search, setUpSearch } from "./search";
import { setUpSettling } from "./settle";
import { dimension, judge, noise, setUpStability } from "./stability";
import { answer, cell, isInfected, J, moveProbe, n, probe, setUpSystem, timeZero, useCell } from "./system";

let inputRows = 0;
let observables = 0;

export function setUpEquilibria(
  states: i32,
  roles: usize,
  entered: usize,
  inputs: i32,
  cellRows: i32,
  observed: i32,
  entries: i32,
  destinations: usize,
  linearWhenHealthy: bool,
): void {
  inputRows = inputs;
  observables = observed;
  setUpSystem(states, roles, entries, destinations, observed);
  useCell(panel(cellRows));
  setUpEigenvalues(states);
  setUpFaces();
  setUpNewton();
  setUpSettling();
  setUpStability();
  setUpReproduction();
  setUpDiseaseFree(linearWhenHealthy);
  setUpFound();
  setUpScan();
  setUpSearch(entered);
}

/** Fills the records of the `length` cells whose indices are at `cells`. Without `endemic`, with R0 alone. */
export function findEquilibria(cells: usize, length: i32, inputs: usize, records: usize, endemic: bool): void {
  for (let k = 0; k < length; k++) {
    const index = changetype<Integers>(cells)[k];
    prepare(laneOf(inputs, inputRows, index), cell, timeZero, cell, 16);
    solveCell(changetype<Reals>(records).from(index * (RestField.Values + observables)), endemic);
  }
}

/** Exported only so that it is not inlined, like `stepAll`. */
export function solveCell(record: Reals, endemic: bool): void {
  record.clear(RestField.Values);
  forget();
  const rest = get(cell, CellRow.Valid) === 0 ? Outcome.Invalid : findDiseaseFree();
  const exists = rest === Outcome.Done;
  const outcome = exists ? findR0() : rest;
  record[RestField.Outcome] = outcome;
  record[RestField.SearchOutcome] = outcome;
  record[RestField.LevelOutcome] = outcome;
  record[RestField.R0] = radius;
  record[RestField.Notes] = exists ? diseaseFreeNotes() : 0;
  if (!endemic || rest === Outcome.Invalid || rest === Outcome.NotFinite || outcome === Outcome.FedByUninfected) return;
  // Where R0 is infinite or undefined, an endemic state that is found still stands.
  const invadable = outcome !== Outcome.Done || radius > 1 + THRESHOLD_ROUNDING;
  search(exists, invadable);
  classify(record, outcome, invadable);
}

function findR0(): Outcome {
  for (let i = 0; i < n; i++) driven[i] = <i32>isInfected(i);
  const outcome = reproduce(healthy);
  return outcome === Outcome.Done && isFedByUninfected() ? Outcome.FedByUninfected : outcome;
}

function classify(record: Reals, r0Outcome: Outcome, invadable: bool): void {
  const stable = mostInfected(true);
  const chosen = stable >= 0 || !invadable ? stable : mostInfected(false);
  const unsure = doubtful || overflowed;
  const absent = r0Outcome === Outcome.InfectionArrives || r0Outcome === Outcome.NeverSettles;
  let outcome = chosen < 0 && !absent ? r0Outcome : Outcome.Done;
  for (let k = 0; k < count; k++) if (stable < 0 && verdicts[k] === Verdict.Unknown) outcome = Outcome.SearchFailed;
  if (unsure && stable < 0 && (overflowed || (invadable && chosen < 0))) outcome = Outcome.SearchFailed;
  if (unsure) record[RestField.Notes] = <f64>(<i32>record[RestField.Notes] | Note.SearchIncomplete);

  record[RestField.SearchOutcome] = outcome;
  record[RestField.LevelOutcome] = outcome === Outcome.Done && chosen < 0 ? r0Outcome : outcome;
  if (!invadable) record[RestField.Regime] = stable >= 0 ? Regime.Bistable : Regime.DiseaseFree;
  else record[RestField.Regime] = stable >= 0 ? Regime.Endemic : chosen >= 0 ? Regime.Oscillating : Regime.Outbreak;
  observeAt(chosen, record.from(RestField.Values));
}

function stateOf(index: i32): Reals {
  return index < 0 ? healthy : equilibrium(index);
}

function observeAt(index: i32, values: Reals): void {
  moveProbe(stateOf(index));
  observe(probe, answer, timeZero, cell, 16);
  for (let k = 0; k < observables; k++) values[k] = get(answer, k);
}

/** How many endemic equilibria the last cell has. */
export function equilibriumCount(): i32 {
  return count;
}

/** Writes the states, then the observables, of the last cell's equilibrium `index` (-1 is the disease-free one). */
export function equilibriumAt(index: i32, out: usize): Verdict {
  const values = changetype<Reals>(out);
  values.copy(stateOf(index), n);
  observeAt(index, values.from(n));
  return judge(whole, stateOf(index));
}

/** After `equilibriumAt`: writes the rounding level, the real and imaginary parts, and J, F and V in full. Returns how many eigenvalues. */
export function describe(out: usize): i32 {
  const values = changetype<Reals>(out);
  values[0] = noise;
  values.from(1).copy(real, dimension);
  values.from(1 + n).copy(imaginary, dimension);
  values.from(1 + 2 * n).copy(J, 3 * n * n);
  return dimension;
}
