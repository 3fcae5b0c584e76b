// Dates along a time axis. All in UTC and in English, so that every host draws the same figure.
import { range } from "d3-array";
import { DAY, DAYS_IN, instantOf } from "../../io/sheet/calendar.ts";
import { type Label, label } from "../text/runs.ts";

/** In milliseconds: when t = 0 was, since 1970, and how long a unit of t is. */
export interface Calendar {
  readonly start: number;
  readonly unit: number;
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
/** 5 January 1970: weeks start on a Monday, as in ISO 8601. */
const MONDAY = 4 * DAY;
/** Beyond four figures a year says less than t does. */
const LAST = Date.UTC(9999, 0);

/** Undefined where dates cannot be had, or where the span is too short to be sure of two midnights. */
export function calendarOf(
  date: string | undefined,
  timeUnit: string | undefined,
  [low, high]: readonly [number, number],
): Calendar | undefined {
  const days = DAYS_IN.find(([pattern]) => pattern.test((timeUnit ?? "day").toLowerCase()))?.[1];
  if (date === undefined || days === undefined) return undefined;
  const [start, unit] = [instantOf(date, "year-first"), days * DAY];
  return (high - low) * days >= 2 && start + high * unit < LAST ? { start, unit } : undefined;
}

const dateAt = ({ start, unit }: Calendar, time: number): Date => new Date(Math.round(start + time * unit));

/** "Date (2020)", since ticks that name a day leave out its year. */
export function dateLabel(calendar: Calendar, from: number, to: number): Label {
  const [first, last] = [from, to].map((time) => dateAt(calendar, time).getUTCFullYear());
  return label(`Date (${first === last ? first : `${first}–${last}`})`);
}

/** From many ticks to few: days, Mondays, and the firsts of months and years. None has more than `most` intervals. */
export function* dateChoices(
  calendar: Calendar,
  low: number,
  high: number,
  most: number,
): Generator<{ values: number[]; labels: Label[] }> {
  const [from, to] = [dateAt(calendar, low), dateAt(calendar, high)];
  const choice = (instants: number[], words: (date: Date) => string) => {
    const inside = instants.filter((instant) => instant >= +from && instant <= +to);
    return {
      values: inside.map((instant) => (instant - calendar.start) / calendar.unit),
      labels: inside.map((instant) => label(words(new Date(instant)))),
    };
  };
  const day = (date: Date): string => `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
  const month = (date: Date): string => `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  const year = (date: Date): string => `${date.getUTCFullYear()}`;
  for (const step of [1, 2, 3, 4, 7, 14, 21].map((days) => days * DAY)) {
    if (+to - +from > (most + 1) * step) continue;
    const found = choice(range(MONDAY + Math.ceil((+from - MONDAY) / step) * step, +to + 1, step), day);
    if (found.values.length) yield found;
  }
  const [first, last] = [from, to].map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth());
  for (const step of [1, 2, 3, 4, 6, ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000].map((years) => 12 * years)]) {
    if (last - first > (most + 1) * step) continue;
    const firsts = range(Math.ceil(first / step) * step, last + 1, step).map((k) =>
      Date.UTC(Math.floor(k / 12), k % 12),
    );
    // Within a year no day comes twice.
    const found = choice(firsts, step >= 12 ? year : last - first < 12 ? day : month);
    if (found.values.length) yield found;
  }
}
