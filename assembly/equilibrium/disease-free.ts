// The disease-free state: where the start, with its infected returned, settles without infection.

import { CellRow, Note, Outcome, Role, Verdict } from "../abi";
import { imaginary, real } from "../linear/eigen";
import { get, Reals } from "../memory";
import { Face } from "./face";
import { build, converge, Form, imbalance, setFloors, tidy } from "./newton";
import { settle } from "./settle";
import { dimension, judge, noise } from "./stability";
import { cell, evaluate, f, isInfected, n, roles } from "./system";

/** The disease-free state, or the start where the uninfected never settle. */
export let healthy = changetype<Reals>(0);
/** How many totals are conserved without infection. With any, the state depends on the start. */
export let healthyLaws = 0;

let start = changetype<Reals>(0);
let face = changetype<Face>(0);
let isLinear = false;

export function setUpDiseaseFree(linear: bool): void {
  healthy = Reals.of(n);
  start = Reals.of(n);
  face = new Face();
  isLinear = linear;
}

export function findDiseaseFree(): Outcome {
  for (let i = 0; i < n; i++) {
    start[i] = get(cell, CellRow.Start + i);
    if (!isFinite(start[i])) return Outcome.NotFinite;
  }
  healthy.copy(start, n);
  face.begin(start, true);
  face.spread(start);
  face.findLaws(start);
  healthyLaws = face.lawCount;
  build(face, healthy, Form.Plain);
  if (isNaN(imbalance)) return Outcome.NotFinite;
  if (imbalance > 1e-14 && !comeToRest()) {
    healthy.copy(start, n);
    return Outcome.NeverSettles;
  }
  evaluate(healthy, true);
  for (let i = 0; i < n; i++) if (isInfected(i) && abs(f[i]) > 0) return Outcome.InfectionArrives;
  return Outcome.Done;
}

function comeToRest(): bool {
  // Linear equations have one root for given totals, and the flow ends on it if it is stable.
  if (!isLinear && !settle(face, healthy)) return false;
  setFloors(face, start);
  if (!converge(face, healthy, 8, false)) return false;
  setFloors(face, healthy);
  tidy(healthy);
  const verdict = judge(face, healthy);
  if (verdict === Verdict.Unknown) return !isLinear;
  // Implicit steps damp an oscillation that the flow itself keeps up.
  for (let k = 0; k < dimension; k++) if (real[k] >= -noise && imaginary[k] !== 0) return false;
  return verdict !== Verdict.Unstable;
}

export function diseaseFreeNotes(): i32 {
  let notes = healthyLaws > 0 && get(cell, CellRow.ImmuneCounters) > 0 ? Note.StartsImmune : 0;
  let susceptible: f64 = -1;
  for (let i = 0; i < n; i++) {
    if (healthy[i] < 0) notes |= Note.NegativeAtRest;
    if (roles[i] & Role.Susceptible) susceptible = max(susceptible, abs(healthy[i]));
    if (roles[i] & Role.Immune && start[i] > 0 && healthy[i] > 0 && face.hasLaw[i]) notes |= Note.StartsImmune;
  }
  return susceptible === 0 ? notes | Note.NobodySusceptible : notes;
}
