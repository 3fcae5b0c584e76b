import { format, precisionFixed } from "d3-format";
import { type Label, label } from "./runs.ts";

const exponentOf = (value: number): number => Number(value.toExponential(12).split("e")[1]);

export function powerOfTen(exponent: number): Label {
  return label("10", [{ text: format("d")(exponent), script: "sup" }]);
}

/** Whether numbers of this order of magnitude read well without a power of ten. */
const isModest = (exponent: number): boolean => exponent >= -3 && exponent <= 4;

/** One number, to at most `digits` significant digits, though whole numbers of modest size keep all theirs. */
export function numberLabel(value: number, digits = 4): Label {
  if (value === 0) return label("0");
  const near = Number(value.toPrecision(digits));
  const exponent = exponentOf(near);
  if (isModest(exponent)) return label(format(`.${Math.max(digits, exponent + 1)}~r`)(value));
  const mantissa = format(`.${digits}~r`)(Number(near.toExponential().split("e")[0]));
  return label(mantissa === "1" ? "" : `${mantissa}×`, powerOfTen(exponent));
}

/** Labels with enough digits to tell all the different values apart. */
export function distinctLabels(values: readonly number[]): Label[] {
  const different = new Set(values).size;
  let digits = 4;
  while (digits < 17 && new Set(values.map((value) => value.toPrecision(digits))).size < different) digits++;
  return values.map((value) => numberLabel(value, digits));
}

/** Labels for multiples of `step`, with one power of ten and one number of decimals. */
export function evenLabels(values: readonly number[], step: number): Label[] {
  const largest = exponentOf(Math.max(...values.map(Math.abs)));
  const exponent = isModest(largest) ? 0 : largest;
  const scaled = (value: number): number => value / Number(`1e${exponent}`);
  const digits = format(`.${precisionFixed(Number(scaled(step).toPrecision(3))) || 0}f`);
  return values.map((value) =>
    value === 0 ? label("0") : label(digits(scaled(value)), exponent ? label("×", powerOfTen(exponent)) : ""),
  );
}
