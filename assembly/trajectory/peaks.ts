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
/** In units of rtol: values this close are the same, for all that the run can tell. Its error swings by a few. */
const AS_HIGH = 30.0;
/** The share of the run from which a stretch at one height is a plateau. A rounded peak is flat for a fiftieth of its width. */
const PLATEAU = 0.1;

/** The rows that are kept for each quantity. */
enum Kept {
  /** Its highest value so far, and when. */
  Best,
  BestTime,
  /** What a later peak must pass to count as higher, once the quantity has fallen from this one. Until then -∞. */
  Bar,
  /** A recent value, which is renewed when the quantity is no longer as high, and when that was. */
  Level,
  LevelTime,
  /** Since when it has stayed at its height. */
  FlatSince,
  /** The last time at which it stood on a plateau at its highest. */
  PlateauTime,
  Count,
}

let kept: usize = 0;

function keptFor(peak: i32, at: usize): usize {
  return kept + peak * Kept.Count * ROW + at;
}

export function setUpPeaks(): void {
  kept = panel(Kept.Count * System.peaks);
}

/** Before the window is open, nothing can be higher than the best. */
export function resetPeaks(at: usize, isOpen: bool): void {
  for (let peak = 0; peak < System.peaks; peak++) {
    const own = keptFor(peak, at);
    put(own, Kept.Best, isOpen ? -Infinity : Infinity);
    put(own, Kept.Bar, -Infinity);
    put(own, Kept.Level, NaN);
    put(own, Kept.PlateauTime, NaN);
  }
}

/** The lanes whose step may hold a maximum above the best so far. */
export function watchStep(): i32 {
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
      const high = f64x2.gt(f64x2.add(f64x2.pmax(v0, v1), reach), v128.load(keptFor(peak, at)));
      lanes |= i64x2.bitmask(v128.and(v128.and(risesFirst, fallsLast), high)) << (<i32>(at >> 3));
    }
  }
  return lanes;
}

function storeWhere(mask: v128, row: usize, value: v128): void {
  v128.store(row, v128.bitselect(value, v128.load(row), mask));
}

/**
 * Counts a value in the lanes of `mask`. On a plateau only the integration error would choose the time of the
 * highest value, so that is the plateau's end, which a quantity that still creeps upwards has too. One that has been
 * flat from the start peaks there, and of peaks that are as high as each other the first counts.
 */
function count(own: usize, mask: v128, value: v128, time: v128): void {
  const band = f64x2.mul(f64x2.splat(AS_HIGH * Settings.rtol), f64x2.abs(value));
  const gap = f64x2.abs(f64x2.sub(value, v128.load(own, Kept.Level * ROW)));
  const moved = v128.andnot(mask, f64x2.le(gap, band));
  const crept = f64x2.le(gap, f64x2.add(band, band));
  storeWhere(moved, own + Kept.FlatSince * ROW, v128.bitselect(v128.load(own, Kept.LevelTime * ROW), time, crept));
  storeWhere(moved, own + Kept.Level * ROW, value);
  storeWhere(moved, own + Kept.LevelTime * ROW, time);

  const higher = v128.and(mask, f64x2.gt(value, v128.load(own)));
  const bar = v128.load(own, Kept.Bar * ROW);
  const open = f64x2.splat(-Infinity);
  const leads = v128.and(higher, f64x2.gt(value, bar));
  const hasFallen = v128.and(v128.and(mask, f64x2.eq(bar, open)), f64x2.lt(f64x2.add(value, band), v128.load(own)));
  storeWhere(higher, own, value);
  storeWhere(leads, own + Kept.BestTime * ROW, time);
  const best = v128.load(own);
  const raised = f64x2.add(best, f64x2.mul(f64x2.splat(AS_HIGH * Settings.rtol), f64x2.abs(best)));
  v128.store(own, v128.bitselect(open, v128.bitselect(raised, bar, hasFallen), leads), Kept.Bar * ROW);
  const isLong = f64x2.gt(
    f64x2.sub(time, v128.load(own, Kept.FlatSince * ROW)),
    f64x2.splat(PLATEAU * (Settings.until - Settings.from)),
  );
  const onPlateau = v128.and(v128.and(mask, isLong), f64x2.ge(f64x2.add(value, band), v128.load(own)));
  if (!v128.any_true(onPlateau)) return;
  const start = f64x2.splat(Settings.from);
  const hasRisen = f64x2.gt(v128.load(own, Kept.LevelTime * ROW), start);
  // A slow fall from the start is no plateau.
  const isLate = v128.and(hasRisen, f64x2.gt(v128.load(own, Kept.BestTime * ROW), start));
  storeWhere(onPlateau, own + Kept.BestTime * ROW, v128.bitselect(time, start, isLate));
  storeWhere(v128.and(onPlateau, isLate), own + Kept.PlateauTime * ROW, time);
}

/** Counts the start of each step, which a lane has accepted, as a candidate. */
export function keepHighest(): void {
  for (let peak = 0; peak < System.peaks; peak++) {
    for (let at: usize = 0; at < <usize>Block.width; at += 16) {
      count(
        keptFor(peak, at),
        i64x2.splat(-1),
        v128.load(now + WATCHED + 2 * peak * ROW + at),
        v128.load(now + TIME + at),
      );
    }
  }
}

function offer(at: usize, peak: i32, value: f64, time: f64): void {
  const own = keptFor(peak, at);
  if (!(value > get(own, Kept.Best))) return;
  put(own, Kept.Best, value);
  if (!(value > get(own, Kept.Bar))) return;
  put(own, Kept.BestTime, time);
  put(own, Kept.Bar, -Infinity);
}

/** Counts the end of a lane's step, before a switch or the end of the run changes it. */
export function offerEnd(at: usize): void {
  for (let peak = 0; peak < System.peaks; peak++) {
    count(
      keptFor(peak, at),
      i64x2(-1, 0),
      v128.load(next + WATCHED + 2 * peak * ROW + at),
      v128.load(next + TIME + at),
    );
  }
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
    const own = keptFor(peak, at);
    const time = get(own, Kept.BestTime);
    if (peak < System.peaks - System.quiet) {
      if (time === get(own, Kept.PlateauTime)) note(at, Note.Plateau);
      else if (time === Settings.until) note(at, Note.PeakAtEnd);
    }
    results[2 * peak] = isNaN(last) ? last : get(own, Kept.Best);
    results[2 * peak + 1] = time;
  }
}
