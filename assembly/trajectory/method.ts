// The choice of method, and the continuous solution within the step just taken.

import { Method, Note, Role } from "../abi";
import { get, put, putPair, Reals } from "../memory";
import { h, next, now, TIME } from "./block";
import { interpolateClassical, setUpClassical, stepClassical } from "./classical";
import { interpolateEmbedded, setUpEmbedded, stepEmbedded } from "./embedded";
import { setUpErrors } from "./error";
import { Probe } from "./probe";
import { hasNote } from "./records";
import { interpolateRosenbrock, stepRosenbrock } from "./rosenbrock";
import { System } from "./system";
import { DORMAND_PRINCE, TSITOURAS } from "./tableaus";

export let method = Method.DormandPrince;
/** For each state, the coefficients of θ to θ⁴. */
let polynomials = changetype<Reals>(0);
/** The lane whose step has been cut short, so that its stages no longer give its polynomials. */
let cut = -1;

export function choose(chosen: Method): void {
  method = chosen;
  setUpErrors();
  polynomials = Reals.of(4 * System.n);
  if (method === Method.Classical) setUpClassical();
  else if (method !== Method.Rosenbrock) setUpEmbedded(method === Method.Tsitouras ? TSITOURAS : DORMAND_PRINCE);
}

export function step(): void {
  cut = -1;
  if (method === Method.Classical) stepClassical();
  else if (method === Method.Rosenbrock) stepRosenbrock();
  else stepEmbedded();
}

/** Readies `stateAt` and `moveProbe` for one lane. */
export function interpolate(at: usize): void {
  if (<i32>at === cut) return;
  for (let state = 0; state < System.n; state++) {
    const powers = polynomials.from(4 * state);
    if (method === Method.Classical) interpolateClassical(at, state, powers);
    else if (method === Method.Rosenbrock) interpolateRosenbrock(at, state, powers);
    else interpolateEmbedded(at, state, powers);
  }
}

export function stateAt(at: usize, state: i32, theta: f64): f64 {
  const p = polynomials.from(4 * state);
  return get(now + at, state) + theta * (p[0] + theta * (p[1] + theta * (p[2] + theta * p[3])));
}

/** Ends the lane's step a fraction `theta` into it. It follows `interpolate`, and leaves the rates to be refreshed. */
export function cutStep(at: usize, theta: f64): void {
  cut = <i32>at;
  for (let state = 0; state < System.n; state++) {
    put(next + at, state, stateAt(at, state, theta));
    const p = polynomials.from(4 * state);
    for (let power = 0, scale = theta; power < 4; power++, scale *= theta) p[power] *= scale;
  }
  put(h + at, 0, theta * get(h + at, 0));
  put(next + TIME + at, 0, get(now + TIME + at, 0) + get(h + at, 0));
}

/** A compartment below zero by no more than the tolerances is reported as empty. */
export function reported(at: usize, state: i32, value: f64): f64 {
  return value < 0 && System.roles[state] & Role.Compartment && !hasNote(at, Note.Negative) ? 0 : value;
}

/** Puts the states and their slopes, a fraction `theta` into the step, into the probe. */
export function moveProbe(at: usize, theta: f64, asReported: bool = true): void {
  const size = get(h + at, 0);
  const perStep = 1 / size;
  for (let state = 0; state < System.n; state++) {
    const p = polynomials.from(4 * state);
    const value = stateAt(at, state, theta);
    putPair(Probe.states, state, asReported ? reported(at, state, value) : value);
    putPair(
      Probe.states,
      System.n + state,
      (p[0] + theta * (2 * p[1] + theta * (3 * p[2] + theta * 4 * p[3]))) * perStep,
    );
  }
  putPair(Probe.time, 0, get(now + TIME + at, 0) + theta * size);
}
