import { fromSuperscript, plainText, SUPERSCRIPT } from "./characters.ts";
import { type DecimalMark, readingsOf, shifted } from "./numeral.ts";

export interface NumberOptions {
  /** For a table's cells: the decimal mark, the other one being read as a thousands separator. */
  readonly decimalMark?: DecimalMark;
}

const POWER = `10(?: ?(?:\\^|\\*\\*) ?(?:([+-]?\\d+)|[({]([+-]?\\d+)[)}])|(${SUPERSCRIPT}))`;
const SCALED = new RegExp(`^([+-]?) ?(?:([\\d.,' ]*[\\d.])(?:[eE]([+-]?\\d+)| ?[*×·xX] ?${POWER})?|${POWER})( ?%)?$`);
const LONGEST = 400;

/**
 * A finite number as people type one: `−0.5`, `70%`, `3.57×10^-5`, `1/120`. Undefined for anything else,
 * which includes any number with a comma unless `decimalMark` says how to read it.
 */
export function parseNumber(text: string, { decimalMark }: NumberOptions = {}): number | undefined {
  if (text.length > LONGEST) return undefined;
  const parts = plainText(text).trim().replace(/ +/g, " ").split("/");
  if (parts.length > 2) return undefined;
  // Whether 1/2×10^3 is 500 or 0.0005 depends on who wrote it.
  if (parts.length === 2 && /\d ?[*×·xX] ?10/.test(parts[1])) return undefined;
  const [above, below = 1] = parts.map((part) => scaled(part.trim(), decimalMark));
  return Number.isFinite(below) && Number.isFinite(above / below) ? above / below : undefined;
}

function scaled(text: string, decimalMark: DecimalMark | undefined): number {
  const match = SCALED.exec(text);
  if (!match) return Number.NaN;
  const [, sign, digits = "1", ...rest] = match;
  const percent = rest.pop();
  const exponent = rest.find((part) => part !== undefined) ?? "0";
  if (!decimalMark && /[,' ]/.test(digits)) return Number.NaN;
  const reading = readingsOf(digits)[decimalMark ?? "."];
  const value = shifted(Number(reading), Number(fromSuperscript(exponent)) - (percent ? 2 : 0));
  return sign === "-" ? -value : value;
}
