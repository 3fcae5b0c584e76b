// Numbers as they are typed into fields, and as the page prints them.
import { badValue, readNumber } from "../src/io/option-values.ts";
import { parseNumber } from "../src/model/number.ts";

/**
 * A field holds one number, so a comma separates nothing: it is read wherever it can mean only one thing.
 * With a `base`, `0.8x` is 0.8 times that.
 */
export function readField(text: string, base?: number): number {
  const [, digits, times] = /^(.*?)(\s*[x×])?$/s.exec(text.trim()) as string[];
  if (parseNumber(digits) !== undefined) return readNumber(text, base);
  const [decimal, thousands] = ([",", "."] as const).map((decimalMark) => parseNumber(digits, { decimalMark }));
  if (decimal !== undefined && thousands !== undefined && decimal !== thousands)
    badValue(`"${digits}" could mean ${decimal} or ${thousands}`, "write the one that you mean");
  const value = decimal ?? thousands;
  if (value === undefined) return badValue(text.trim() ? `"${text}" is not a number` : "a number is missing");
  return readNumber(`${value}${times ?? ""}`, base);
}

/** With every digit. */
export function fieldText(value: number): string {
  const size = Math.abs(value);
  return value !== 0 && (size < 1e-4 || size >= 1e9) ? value.toExponential().replace("e+", "e") : String(value);
}

/** Rounded to what a field has room for, so that no exponent is ever out of sight. */
export function briefText(value: number): string {
  const room = 9;
  let text = fieldText(value);
  for (let digits = room; text.length > room && digits > 2; digits--)
    text = fieldText(Number(value.toPrecision(digits)));
  return text;
}

export function duration(ms: number): string {
  if (ms < 950) return `${Math.max(1, Math.round(ms))} ms`;
  if (ms < 90_000) return `${Number((ms / 1000).toPrecision(2))} s`;
  return ms < 5_400_000 ? `${Math.round(ms / 60_000)} min` : `${Number((ms / 3_600_000).toPrecision(2))} h`;
}

/** The number with the fewest digits that is within `slack` of `value`. */
export function roundest(value: number, slack: number): number {
  if (Math.abs(value) <= slack) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}
