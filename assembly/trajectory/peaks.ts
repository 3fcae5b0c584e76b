// The maximum of each watched quantity, located between steps.

import { Note, ROW, RunField } from "../abi";
import { get, panel, put } from "../memory";
import { watch } from "../model";
import { Block, h, next, now, TIME, WATCHED } from "./block";
import { interpolate, moveProbe } from "./method";
import { PAIR, Probe } from "./probe";
import { note, record } from "./records";
import { Settings, System } from "./system";

/** A step whose ends show no turn is searched in this many pieces: its slope, a cubic, turns at most three times. */
const PIECES = 4;
/** The share of a step to which a peak is located, and more rounds than even bisection needs for that. */
const RESOLUTION = 1e-9;
const MOST_ROUNDS = 60;
/** In units of rtol: an end this close to the peak is the peak, for all that the run can tell. */
const AS_HIGH = 3.0;
/** The share of the run from which a stretch at the peak's height is a plateau. */
const PLATEAU = 0.01;

/** Two rows for each quantity: its highest value so far, and when. */
let best: usize = 0;

export function setUpPeaks(): void {
  best = panel(2 * System.peaks);
}

export function resetPeaks(at: usize): void {
  for (let peak = 0; peak < System.peaks; peak++) put(best + at, 2 * peak, -Infinity);
}

/** The lanes whose step may hold a maximum above the best so far. */
export function watchStep(): i32 {
  watch(next, next + WATCHED, next + TIME, Block.cell, Block.width);
  const zero = f64x2.splat(0);
  let lanes = 0;
  for (let peak = 0; peak < System.peaks; peak++) {
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      const i = 2 * peak * ROW + at;
      const v0 = v128.load(now + WATCHED + i);
      const s0 = v128.load(now + WATCHED + i, ROW);
      const v1 = v128.load(next + WATCHED + i);
      const s1 = v128.load(next + WATCHED + i, ROW);
      const risesFirst = v128.or(f64x2.gt(s0, zero), f64x2.gt(v1, v0));
      const fallsLast = v128.or(f64x2.le(s1, zero), f64x2.lt(v1, v0));
      const reach = f64x2.mul(v128.load(h + at), f64x2.pmax(f64x2.abs(s0), f64x2.abs(s1)));
      const high = f64x2.gt(f64x2.add(f64x2.pmax(v0, v1), reach), v128.load(best + i));
      lanes |= i64x2.bitmask(v128.and(v128.and(risesFirst, fallsLast), high)) << (<i32>(at >> 3));
    }
  }
  return lanes;
}

/** Counts the start of each step, which a lane has accepted, as a candidate. */
export function keepHighest(): void {
  for (let peak = 0; peak < System.peaks; peak++) {
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      const i = 2 * peak * ROW + at;
      const value = v128.load(now + WATCHED + i);
      const higher = f64x2.gt(value, v128.load(best + i));
      v128.store(best + i, v128.bitselect(value, v128.load(best + i), higher));
      v128.store(best + i, v128.bitselect(v128.load(now + TIME + at), v128.load(best + i, ROW), higher), ROW);
    }
  }
}

function offer(at: usize, peak: i32, value: f64, time: f64): void {
  if (!(value > get(best + at, 2 * peak))) return;
  put(best + at, 2 * peak, value);
  put(best + at, 2 * peak + 1, time);
}

/** Counts the end of a lane's step, before a switch or the end of the run changes it. */
export function offerEnd(at: usize): void {
  for (let peak = 0; peak < System.peaks; peak++)
    offer(at, peak, get(next + WATCHED + at, 2 * peak), get(next + TIME + at, 0));
}

function slopeAt(at: usize, peak: i32, theta: f64): f64 {
  moveProbe(at, theta);
  watch(Probe.states, Probe.answer, Probe.time, Block.cell + at, PAIR);
  return get(Probe.answer, 2 * peak + 1);
}

export function locatePeaks(at: usize): void {
  interpolate(at);
  for (let peak = 0; peak < System.peaks; peak++) {
    const turns = get(now + WATCHED + at, 2 * peak + 1) > 0 && get(next + WATCHED + at, 2 * peak + 1) <= 0;
    const pieces = turns ? 1 : PIECES;
    let before = slopeAt(at, peak, 0);
    for (let piece = 0; piece < pieces; piece++) {
      const end = <f64>(piece + 1) / pieces;
      const after = slopeAt(at, peak, end);
      if (before > 0 && after <= 0) climb(at, peak, <f64>piece / pieces, before, end, after);
      before = after;
    }
  }
}

/** Finds where the slope turns, by the Illinois variant of regula falsi. */
function climb(at: usize, peak: i32, a: f64, slopeA: f64, b: f64, slopeB: f64): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const theta = b - (slopeB * (b - a)) / (slopeB - slopeA);
    const slope = slopeAt(at, peak, theta);
    if (!(abs(theta - b) > RESOLUTION) || slope === 0) break;
    if (slope > 0 === slopeB > 0) slopeA *= 0.5;
    else {
      a = b;
      slopeA = slopeB;
    }
    b = theta;
    slopeB = slope;
  }
  offer(at, peak, get(Probe.answer, 2 * peak), get(Probe.time, 0));
}

export function reportPeaks(at: usize): void {
  const results = record(at).from(RunField.Values + System.observables);
  for (let peak = 0; peak < System.peaks; peak++) {
    const last = get(next + WATCHED + at, 2 * peak);
    const value = isNaN(last) ? last : get(best + at, 2 * peak);
    const time = get(best + at, 2 * peak + 1);
    const atEnd = time > 0 && last >= value - AS_HIGH * Settings.rtol * abs(value);
    if (atEnd) note(at, Note.PeakAtEnd);
    results[2 * peak] = value;
    // On a long plateau only the integration error would choose the time.
    results[2 * peak + 1] = atEnd && Settings.until - time > PLATEAU * Settings.until ? Settings.until : time;
  }
}
