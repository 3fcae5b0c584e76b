import { plainText } from "../../model/characters.ts";

/** The order of the day and the month in a date written in figures. */
export type Order = "day-first" | "month-first" | "year-first";

export const DAY = 86_400_000;

/** In English, Indonesian, German, Dutch, French, Spanish and Portuguese. Any start of three letters or more will do. */
const MONTHS = [
  "january januari janvier enero janeiro",
  "february februari pebruari fevrier febrero fevereiro",
  "march maret marz mrz maart mrt mars marzo marco",
  "april avril abril",
  "may mei mai mayo maio",
  "june juni juin junio junho",
  "july juli juillet julio julho",
  "august agustus agt ags augustus aout agosto",
  "september septembre septiembre setembro",
  "october oktober octobre octubre outubro",
  "november nopember novembre noviembre novembro",
  "december desember dezember decembre diciembre dezembro",
].map((names) => names.split(" "));

const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|senin|selasa|rabu|kamis|jum'?at|sabtu|minggu)\b[.,]* ?/;
const CLOCK = /(?:t|,? )(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(am|pm)? ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)?)?$/;
const LONGEST = 80;
/** Spreadsheets count days from 30 December 1899; these are the years 1927 to 2119. */
const SERIAL = { pattern: /^[1-7]\d{4}(?:[.,]\d+)?$/, epoch: Date.UTC(1899, 11, 30) };

/** Milliseconds since 1970, or NaN. `order` matters only where the text itself leaves it open. */
export function instantOf(typed: string, order: Order): number {
  if (typed.length > LONGEST) return Number.NaN;
  const text = plainText(typed).normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(WEEKDAY, "");
  if (SERIAL.pattern.test(text)) return SERIAL.epoch + Math.round(Number(text.replace(",", ".")) * DAY);
  const clock = CLOCK.exec(text);
  return dateOf(text.slice(0, clock?.index), order) + (clock ? timeOfDay(clock) : 0);
}

/** In some order. Not a spreadsheet's day number, which looks like any count. */
export const isDate = (text: string): boolean =>
  /\d/.test(text) &&
  !SERIAL.pattern.test(text) &&
  !(Number.isNaN(instantOf(text, "day-first")) && Number.isNaN(instantOf(text, "month-first")));

/** With the time of day only where it is not midnight. */
export const isoOf = (instant: number): string => new Date(instant).toISOString().replace(/T00:00:00\.000Z|\.000/, "");

/** ISO 8601: weeks start on Monday, and belong to the year that has their Thursday. */
function weekOf(year: number, week: number, weekday: number): number {
  const fourth = Date.UTC(year, 0, 4);
  const monday = fourth + (7 * (week - 1) - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY;
  return new Date(monday + 3 * DAY).getUTCFullYear() === year ? monday + (weekday - 1) * DAY : Number.NaN;
}

function timeOfDay([
  ,
  hour,
  minute,
  second = "0",
  half,
  sign,
  zoneHour = "0",
  zoneMinute = "0",
]: RegExpExecArray): number {
  if (Number(hour) > (half ? 12 : 24) || Number(minute) > 59 || Number(second) >= 61) return Number.NaN;
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  return ((hours * 60 + Number(minute) - zone) * 60 + Number(second)) * 1000;
}

function dateOf(text: string, order: Order): number {
  const week = /^(\d{4})[- ]?w(\d\d?)(?:-([1-7]))?$/.exec(text);
  if (week) return weekOf(Number(week[1]), Number(week[2]), Number(week[3] ?? 1));
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (compact) return utc(compact[1], Number(compact[2]), compact[3]);
  if (/[^a-z\d ,./-]/.test(text)) return Number.NaN;
  const parts = text.replace(/(?<=\d)(?:st|nd|rd|th)\b|\b(?:de|of)\b/g, " ").match(/\d+|[a-z]+/g) ?? [];
  const word = parts.find((part) => /\D/.test(part));
  if (word) {
    const [a, b, ...more] = parts.filter((part) => part !== word);
    if (a === undefined || more.length > 0) return Number.NaN;
    if (b === undefined) return a.length === 4 ? utc(a, monthOf(word), "1") : Number.NaN;
    return a.length === 4 ? utc(a, monthOf(word), b) : utc(b, monthOf(word), a);
  }
  const [a = "", b, c] = parts;
  if (parts.length === 2) return /^\d{4}[-/]\d\d$/.test(text) ? utc(a, Number(b), "1") : Number.NaN;
  if (parts.length !== 3) return Number.NaN;
  if (a.length === 4 || order === "year-first") return utc(a, Number(b), c);
  return order === "day-first" ? utc(c, Number(b), a) : utc(c, Number(a), b);
}

function monthOf(word: string): number {
  const fits = (names: string[]): boolean => word.length >= 3 && names.some((name) => name.startsWith(word));
  return MONTHS.filter(fits).length === 1 ? MONTHS.findIndex(fits) + 1 : Number.NaN;
}

/** As in POSIX, two-digit years run from 1969 to 2068. */
function utc(yearText: string, month: number, dayText: string): number {
  if (!/^(?:\d\d|[12]\d{3})$/.test(yearText) || dayText.length > 2) return Number.NaN;
  const written = Number(yearText);
  const year = yearText.length === 4 ? written : written + (written < 69 ? 2000 : 1900);
  const instant = Date.UTC(year, month - 1, Number(dayText));
  const date = new Date(instant);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === Number(dayText) ? instant : Number.NaN;
}

export const DAYS_IN: readonly [RegExp, number][] = [
  [/^(?:d|days?|hari)$/, 1],
  [/^(?:h|hrs?|hours?|jam)$/, 1 / 24],
  [/^(?:wks?|weeks?|minggu|pekan)$/, 7],
  [/^(?:months?|bulan)$/, 365.25 / 12],
  [/^(?:y|yrs?|years?|tahun)$/, 365.25],
];
