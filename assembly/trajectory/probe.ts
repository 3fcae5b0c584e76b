// Scratch pairs for calling the model on one lane. It works on two at a time, and must leave the neighbour alone.

import { panel } from "../memory";
import { System } from "./system";

export class Probe {
  /** The states, then their slopes. */
  static states: usize = 0;
  static answer: usize = 0;
  static readonly time: usize = panel(1);
}

/** The bytes of a row that such a call covers. */
export const PAIR = 16;

export function setUpProbe(): void {
  Probe.states = panel(2 * System.n);
  Probe.answer = panel(System.cellRows + System.observables + 2 * System.watched + System.events);
}
