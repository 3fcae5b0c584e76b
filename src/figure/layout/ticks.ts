import { range, tickStep, ticks } from "d3-array";
import { evenLabels, numberLabel, powerOfTen } from "../text/numbers.ts";
import { type Label, textWidth, wrap } from "../text/runs.ts";
import { type Axis, scaleOf } from "./axis.ts";
import { dateChoices } from "./calendar.ts";

export interface Tick {
  /** From 0 at the start of the domain to 1 at its end. */
  readonly at: number;
  /** Empty for a minor tick. */
  readonly label: Label;
}

interface Choice {
  readonly values: readonly number[];
  readonly labels: readonly Label[];
  readonly minor?: readonly number[];
}

/** From many ticks to few. */
function* linearChoices(low: number, high: number, most: number): Generator<Choice> {
  for (let count = most; count >= 1; count -= 0.5) {
    const values = ticks(low, high, count);
    if (values.length) yield { values, labels: evenLabels(values, tickStep(low, high, count)) };
  }
}

function* logChoices(low: number, high: number, most: number): Generator<Choice> {
  const decades = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  const inside = (value: number): boolean => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9);
  const multiples = (factors: number[], exponents = decades): number[] =>
    exponents.flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`))).filter(inside);
  const minor = decades.length <= 9 ? multiples(range(1, 10)) : decades.length <= 30 ? multiples([1]) : [];
  if (multiples([1, 2, 5]).length < 3) {
    yield* linearChoices(low, high, most);
    return;
  }
  if (multiples([1]).length < 3) {
    for (const values of [multiples([1, 2, 5]), multiples([1, 3])]) {
      yield { values, labels: values.map((value) => numberLabel(value)), minor };
    }
  }
  for (const stride of [1, 2, 3, 5, 10, 20, 50, 100, 200]) {
    const values = multiples(
      [1],
      decades.filter((exponent) => exponent % stride === 0),
    );
    const decimal = values.every((value) => value >= 0.01 && value <= 1000);
    const labels = values.map((value) => (decimal ? numberLabel(value) : powerOfTen(Math.round(Math.log10(value)))));
    if (values.length) yield { values, labels, minor };
  }
}

function* indexChoices(entries: readonly Label[], room: number, widthLimit: number): Generator<Choice> {
  for (let stride = Math.ceil(entries.length / Math.max(1, room)); stride <= entries.length; stride++) {
    const values = range(0, entries.length, stride);
    const labels = values.map((i) => wrap(entries[i], widthLimit, 1)[0] ?? []);
    yield { values, labels, minor: entries.length <= 2 * room ? range(entries.length) : [] };
  }
}

/** As many round values as `length` ems have room for. */
export function chooseTicks(axis: Axis, length: number, horizontal: boolean, widthLimit = 16): Tick[] {
  const [low, high] = [Math.min(...axis.domain), Math.max(...axis.domain)];
  const position = scaleOf(axis, 0, 1);
  const extent = (label: Label): number => (horizontal ? textWidth(label) + 0.7 : axis.entries ? 1.1 : 1.5);
  const apart = (a: Tick, b: Tick): boolean =>
    Math.abs(a.at - b.at) * length >= (extent(a.label) + extent(b.label)) / 2;
  const ticksOf = ({ values, labels }: Choice): Tick[] =>
    values.map((value, i) => ({ at: position(value), label: labels[i] }));
  const most = Math.max(4, Math.min(8, Math.round(length / (horizontal ? 3.6 : 3))));
  const choices = axis.entries
    ? indexChoices(axis.entries, length, widthLimit)
    : axis.calendar
      ? dateChoices(axis.calendar, low, high, most)
      : (axis.scale === "log" ? logChoices : linearChoices)(low, high, most);

  let choice: Choice = { values: [], labels: [] };
  let fits = false;
  for (choice of choices) {
    fits = ticksOf(choice).every((tick, i, all) => i === 0 || apart(tick, all[i - 1]));
    if (fits && (axis.entries || choice.values.length <= most + 1)) break;
  }
  let major = ticksOf(choice).slice(0, fits ? undefined : 1);
  const { landmark } = axis;
  if (landmark !== undefined && landmark >= low && landmark <= high && !choice.values.includes(landmark)) {
    const tick = { at: position(landmark), label: numberLabel(landmark) };
    major = [...major.filter((other) => apart(tick, other)), tick];
  }
  const minor = (choice.minor ?? []).filter((value) => !choice.values.includes(value));
  return [...major, ...minor.map((value) => ({ at: position(value), label: [] }))];
}
