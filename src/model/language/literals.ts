import { quoted } from "../characters.ts";
import { readingsOf } from "../numeral.ts";
import { isSymbol, type Token } from "./lexer.ts";
import { joined, type Report } from "./report.ts";
import type { Statement } from "./statements.ts";

/** The first number of a file that has a decimal comma or dotted thousands. */
export function commaEvidence(statements: readonly Statement[]): Token | undefined {
  const needsComma = ({ kind, text }: Token): boolean => {
    if (kind !== "number" || !/,|\..*\./.test(text)) return false;
    const readings = readingsOf(text.split(/e/i)[0]);
    return readings["."] === undefined && readings[","] !== undefined;
  };
  return statements.flatMap(({ tokens }) => tokens).find(needsComma);
}

/** The value of the number at `tokens[at]`. One that can be read in two ways is reported, never guessed. */
export function literalValue(
  tokens: readonly Token[],
  at: number,
  evidence: Token | undefined,
  report: Report,
): number {
  const { text, span } = tokens[at];
  // A matrix has thousands of these.
  if (!evidence && /^\d{1,9}\.\d+$/.test(text) && !isSymbol(tokens[at - 1], "/")) return Number(text);
  const [digits, exponent] = text.split(/e/i);
  const { ".": withPoint, ",": withComma } = readingsOf(digits);
  const [decimal, thousands] = digits.includes(",") ? [withComma, withPoint] : [withPoint, withComma];
  const reading = decimal ?? thousands;
  if (reading === undefined) {
    report.abandon("bad-number", span, `${quoted(text)} is not a number`, "write it like 1234.5, without separators");
  }
  const isMantissa = exponent !== undefined || isScaled(tokens, at);
  if (thousands !== undefined && reading !== thousands && !isMantissa && (digits.includes(",") || evidence)) {
    const context = digits.includes(",")
      ? ""
      : ` in a file that also has ${evidence?.text} (line ${evidence?.span.line})`;
    const message = `${text} is ambiguous${context}: the mark may separate thousands or decimals`;
    report.error("ambiguous-number", span, message, `write ${thousands} or ${decimal}0`);
  }
  checkLostSuperscript(tokens, at, report);
  if (isSymbol(tokens[at - 1], "/") && isScaled(tokens, at) && isTypeset(tokens[at + 1], report)) {
    const message = `it is not clear whether the power of ten after ${text} belongs to the divisor`;
    report.error("ambiguous-number", span, message, "put the divisor, or the fraction, in parentheses");
  }
  const value = Number(`${reading}e${exponent ?? 0}`);
  if (!Number.isFinite(value)) report.abandon("bad-number", span, `${quoted(text)} is too large a number`);
  return value;
}

/** Followed by `× 10^`. */
function isScaled(tokens: readonly Token[], at: number): boolean {
  const [times, ten, power] = tokens.slice(at + 1, at + 4);
  return isSymbol(times, "*") && ten?.text === "10" && (isSymbol(power, "^") || power?.kind === "superscript");
}

/** A sign from print, where a program would have `*` or `-`. */
function isTypeset(token: Token, report: Report): boolean {
  return !["*", "-", ".*"].includes(report.textAt(token.span));
}

export function touches(left: Token, right: Token): boolean {
  return left.span.line === right.span.line && left.span.column + left.span.length === right.span.column;
}

/** Copied from a PDF, 3×10⁻⁵ arrives as 3×10−5 and 3×10⁵ as 3×105: both valid arithmetic, and both wrong. */
function checkLostSuperscript(tokens: readonly Token[], at: number, report: Report): void {
  const [ten, minus, power] = tokens.slice(at, at + 3);
  if (!ten.text.startsWith("10")) return;
  const times = isSymbol(tokens[at - 1], "*") && tokens[at - 2]?.kind === "number" ? tokens[at - 1] : undefined;
  const afterTypesetTimes = times !== undefined && isTypeset(times, report);
  const refuse = (last: Token, exponent: string, arithmetic: string): void => {
    const span = joined(ten.span, last.span);
    const message = `${report.textAt(span)} looks like a power of ten that lost its superscript`;
    report.error("lost-superscript", span, message, `write 10^${exponent}, or ${arithmetic} if that is meant`);
  };
  if (afterTypesetTimes && /^10[1-9]\d?$/.test(ten.text)) refuse(ten, ten.text.slice(2), `(${ten.text})`);
  if (ten.text !== "10" || !isSymbol(minus, "-") || !/^\d+$/.test(power?.text ?? "")) return;
  const isTight = touches(minus, power);
  if (isTight && (afterTypesetTimes || isTypeset(minus, report))) refuse(power, `-${power.text}`, `10 - ${power.text}`);
}
