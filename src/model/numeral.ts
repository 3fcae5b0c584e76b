export type DecimalMark = "." | ",";

/** The ways to read digits with marks among them, each as JavaScript would write it. */
export type Readings = { readonly [mark in DecimalMark]?: string };

const grouped = (separator: string): string =>
  `[1-9]\\d{0,2}(?:${separator}\\d{3})+|[1-9]\\d?(?:${separator}\\d\\d)+${separator}\\d{3}`;
const form = (decimal: string, separator: string): RegExp =>
  new RegExp(`^(?=${decimal}?\\d)(\\d*|${grouped(separator)}|${grouped("[ ']")})(?:${decimal}(\\d*))?$`);
const FORMS = { ".": form("\\.", ","), ",": form(",", "\\.") };

/** `0,02` can only be read with a decimal comma and `1,234,567` only with a point; `5,923` has two values. */
export function readingsOf(digits: string): Readings {
  const read = (mark: DecimalMark): string | undefined => {
    const [, whole, fraction] = FORMS[mark].exec(digits) ?? [];
    return whole === undefined ? undefined : (whole.replace(/\D/g, "") || "0") + (fraction ? `.${fraction}` : "");
  };
  return { ".": read("."), ",": read(",") };
}

/** `value` times a power of ten, rounded once, so that `3.57 × 10^-5` is the same number as `3.57e-5`. */
export function shifted(value: number, places: number): number {
  if (!Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + Math.max(-1000, Math.min(1000, places))}`);
}

/** In a file with decimal commas, 1.234 would be ambiguous. */
export const unambiguous = (value: number): string => String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0");
