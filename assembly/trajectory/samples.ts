// Values at given times, taken from the continuous solution: a trajectory's rows, or its distance from observations.

import { LANES, RunField } from "../abi";
import { get, Integers, panel, put, putPair, Reals } from "../memory";
import { observe } from "../model";
import { Block, h, next, now, TIME } from "./block";
import { interpolate, moveProbe, reported } from "./method";
import { PAIR, Probe } from "./probe";
import { record } from "./records";
import { System } from "./system";

let count = 0;
let times = changetype<Reals>(0);
/** The first `series` observables are compared with `observed`, which has NaN where nothing was seen. */
let series = 0;
let observed = changetype<Reals>(0);
let isIncrease = changetype<Integers>(0);
let previous: usize = 0;

const taken = Integers.of(LANES);
/** Where each lane's rows go, or 0. */
const traces = Integers.of(LANES);

export function setUpSamples(length: i32, at: usize, columns: i32, values: usize, increases: usize): void {
  count = length;
  times = changetype<Reals>(at);
  series = columns;
  observed = changetype<Reals>(values);
  isIncrease = changetype<Integers>(increases);
  previous = panel(series);
}

export function traceBytes(): usize {
  return (<usize>(count * System.observables)) << 3;
}

export function nextSample(at: usize): f64 {
  const index = taken[<i32>(at >> 3)];
  return index < count ? times[index] : Infinity;
}

/** Leaves the observables at the lane's new state in `answer`. */
export function observeEnd(at: usize): void {
  for (let state = 0; state < System.n; state++)
    putPair(Probe.states, state, reported(at, state, get(next + at, state)));
  observe(Probe.states, Probe.answer, next + TIME + at, Block.cell + at, PAIR);
}

export function startSamples(at: usize, trace: usize): void {
  const lane = <i32>(at >> 3);
  taken[lane] = 0;
  if (count === 0) return;
  traces[lane] = <i32>trace;
  observeEnd(at);
  for (let k = 0; k < series; k++) put(previous + at, k, get(Probe.answer, k));
}

/** Takes the samples up to `latest` at the lane's new state. */
export function sampleEnd(at: usize, latest: f64): void {
  if (nextSample(at) <= latest) observeEnd(at);
  while (nextSample(at) <= latest) keep(at);
}

/** Takes the samples up to `latest`, which lies within the step. */
export function takeSamples(at: usize, latest: f64): void {
  const end = get(next + TIME + at, 0);
  if (nextSample(at) < end) interpolate(at);
  for (let time = nextSample(at); time <= latest; time = nextSample(at)) {
    if (time === end) observeEnd(at);
    else {
      moveProbe(at, (time - get(now + TIME + at, 0)) / get(h + at, 0));
      putPair(Probe.time, 0, time);
      observe(Probe.states, Probe.answer, Probe.time, Block.cell + at, PAIR);
    }
    keep(at);
  }
}

function keep(at: usize): void {
  const lane = <i32>(at >> 3);
  const index = taken[lane];
  taken[lane] = index + 1;
  if (traces[lane]) {
    const row = changetype<Reals>(traces[lane]).from(index * System.observables);
    for (let k = 0; k < System.observables; k++) row[k] = get(Probe.answer, k);
  }
  const results = record(at);
  for (let k = 0; k < series; k++) {
    const value = get(Probe.answer, k);
    const seen = observed[index * series + k];
    const miss = (isIncrease[k] ? value - get(previous + at, k) : value) - seen;
    if (!isNaN(seen)) results[RunField.SquaredMisfit] += miss * miss;
    put(previous + at, k, value);
  }
}
