// What is integrated, and how closely. The host sets both once, and nothing changes them.

import { Option } from "../abi";
import { Integers } from "../memory";

export class System {
  /** The number of states. */
  static n: i32 = 0;
  static roles: Integers = changetype<Integers>(0);
  static inputRows: i32 = 0;
  static cellRows: i32 = 0;
  static observables: i32 = 0;
  /** The number of quantities whose peak is wanted. */
  static peaks: i32 = 0;
  /** Of this many at the end of those, it is no matter when the peak comes. */
  static quiet: i32 = 0;
  /** The number of watched quantities: those, then the gaps whose signs decide the conditions of events. */
  static watched: i32 = 0;
  static events: i32 = 0;
}

export class Settings {
  static options: i32 = 0;
  /** Where the search for peaks starts. */
  static from: f64 = 0;
  static until: f64 = 0;
  static rtol: f64 = 0;
  /** Zero where the user gave none. */
  static atol: f64 = 0;
}

export function setUpSystem(states: i32, roles: usize, inputRows: i32, cellRows: i32, observables: i32): void {
  System.n = states;
  System.roles = changetype<Integers>(roles);
  System.inputRows = inputRows;
  System.cellRows = cellRows;
  System.observables = observables;
}

export function setUpWatch(peaks: i32, quiet: i32, gaps: i32, events: i32): void {
  System.peaks = peaks;
  System.quiet = quiet;
  System.watched = peaks + gaps;
  System.events = events;
}

export function setUpSettings(options: i32, from: f64, until: f64, rtol: f64, atol: f64): void {
  Settings.options = options;
  Settings.from = from;
  Settings.until = until;
  Settings.rtol = rtol;
  Settings.atol = atol;
}

export function has(option: Option): bool {
  return (Settings.options & option) !== 0;
}

/** A share of the run that stands in for t near the start, where t itself gives no scale. */
const EARLY = 1e-3;

/** What a share of the time `t` is a share of. */
export function timeScale(t: f64): f64 {
  return max(t, EARLY * Settings.until);
}

/** A share of t that is well above its rounding, and below any gap between two switches. */
const INSTANT = 1e-12;

/** Times that are closer to `t` than this are `t`. */
export function instant(t: f64): f64 {
  return INSTANT * timeScale(t);
}
