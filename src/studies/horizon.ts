// How long a time course should run, where nobody has said.

import { evaluator } from "../model/evaluate.ts";
import type { Model } from "../model/model.ts";
import { runStudy } from "./kinds.ts";
import type { Simulation } from "./simulate/study.ts";
import { studyFor } from "./study-for.ts";

/** Enough to show a cycle of several periods. */
const PERIODS = 10;
/** The ends that are tried, in each decade. */
const ROUND = [1, 2, 5];
/** Five decades beyond the fastest rate. */
const MOST_TRIES = 15;
/** A curve has settled if, over the last part of the run, it moves by less than a share of its whole range. */
const LAST_PART = 0.25;
const STILL = 0.03;
/** A curve that has turned this often shows its oscillation. */
const MOST_TURNS = 8;
/** Where nothing settles, a run lasts this many of the fastest time scales. */
const UNSETTLED = 20;
/** A run goes on for this factor beyond the last event that has a time. */
const PAST_EVENTS = 1.5;

/** The least of 1, 2, 5, 10, 20 and so on that is above `time`. */
function roundAbove(time: number): number {
  const decade = Number(time.toExponential().split("e")[1]);
  return [...ROUND, 10].map((digit) => Number(`${digit}e${decade}`)).find((end) => end > time) as number;
}

function hasShownItself(values: Float64Array): boolean {
  const range = (some: Float64Array): number => Math.max(...some) - Math.min(...some);
  const turns = values.filter((value, k) => (value - values[k - 1]) * (values[k + 1] - value) < 0).length;
  return turns >= MOST_TURNS || range(values.subarray(-Math.ceil(LAST_PART * values.length))) <= STILL * range(values);
}

/** The first round time by which the infected, or else all states, have settled or shown their oscillation. */
export async function horizonOf(model: Model, set: ReadonlyMap<string, number>): Promise<number> {
  const at = evaluator(model, set);
  if (model.period) return PERIODS * at(model.period);
  const scales = model.states
    .map(({ name, span, rate }) => Math.abs(at({ kind: "state", name, span }) / at(rate)))
    .filter((scale) => scale > 0 && Number.isFinite(scale));
  const events = model.events.flatMap(({ kind, trigger }) => (kind === "when" ? [] : trigger.map(at)));
  const fastest = scales.length ? scales.reduce((a, b) => Math.min(a, b)) : 1;
  const least = events.filter(Number.isFinite).reduce((end, time) => Math.max(end, PAST_EVENTS * time), fastest);
  const study = await studyFor("simulate", model, { set: Object.fromEntries(set) });
  let until = least;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    until = roundAbove(until);
    const { names, curves } = (await runStudy(model, { ...study, until })) as Simulation;
    const columns = curves[0].columns.slice(0, model.states.length);
    if (columns.some((column) => !column.every(Number.isFinite))) break;
    const infected = columns.filter((column, k) => model.infected.includes(names[k]) && column.some(Boolean));
    if ((infected.length ? infected : columns).every(hasShownItself)) return until;
  }
  return Math.min(until, roundAbove(Math.max(least, UNSETTLED * fastest)));
}
