// A zlib stream (RFC 1950 and 1951) that looks for one kind of repeat only: a pixel like the one before it. After PNG's
// filter a figure is nearly all such runs, and this takes a fifth of the time of a general search.
import { concatenate, uint32 } from "./bytes.ts";

const PIXEL = 3;
const END = 256;
const [SHORTEST, LONGEST] = [3, 258];
const LONGEST_CODE = 15;
/** The order in which a block's header gives the lengths of the codes for code lengths. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const SYMBOLS = 286;
/** Adler's sums stay below 2^31 for this many bytes. */
const ADLER_BLOCK = 3800;
const ADLER_PRIME = 65521;

/** A byte, or END plus the length of a run. */
function tokensOf(data: Uint8Array): Uint16Array {
  const tokens = new Uint16Array(data.length + 1);
  let count = 0;
  for (let at = 0; at < data.length; ) {
    const length = at < PIXEL ? 0 : runFrom(data, at);
    tokens[count++] = length < SHORTEST ? data[at] : END + length;
    at += length < SHORTEST ? 1 : length;
  }
  tokens[count++] = END;
  return tokens.subarray(0, count);
}

function runFrom(data: Uint8Array, from: number): number {
  const end = Math.min(data.length, from + LONGEST);
  let at = from;
  while (at < end && data[at] === data[at - PIXEL]) at++;
  return at - from;
}

/** A token's symbol, and the extra bits that follow it. */
function symbolOf(token: number): [symbol: number, bits: number, extra: number] {
  if (token <= END) return [token, 0, 0];
  if (token === END + LONGEST) return [SYMBOLS - 1, 0, 0];
  const excess = token - END - SHORTEST;
  const bits = Math.max(0, 29 - Math.clz32(excess));
  return [END + 1 + 4 * bits + (excess >> bits), bits, excess & ((1 << bits) - 1)];
}

/** Huffman's method, on counts that are flattened until no code is too long. */
function codeLengths(counts: readonly number[]): number[] {
  const lengths = counts.map(() => 0);
  const trees = counts.flatMap((weight, symbol) => (weight ? { weight, symbols: [symbol] } : []));
  while (trees.length > 1) {
    const [a, b] = trees.sort((x, y) => x.weight - y.weight).splice(0, 2);
    const symbols = [...a.symbols, ...b.symbols];
    for (const symbol of symbols) lengths[symbol]++;
    trees.push({ weight: a.weight + b.weight, symbols });
  }
  return Math.max(...lengths) <= LONGEST_CODE ? lengths : codeLengths(counts.map((count) => Math.ceil(count / 4)));
}

/** A code is packed from its highest bit, and all else from the lowest. */
function reversed(code: number, length: number): number {
  let bits = 0;
  for (let k = 0; k < length; k++) bits = (bits << 1) | ((code >> k) & 1);
  return bits;
}

function canonicalCodes(lengths: readonly number[]): number[] {
  const codes = lengths.map(() => 0);
  for (let length = 1, next = 0; length <= LONGEST_CODE; length++, next *= 2) {
    for (const symbol of lengths.keys()) if (lengths[symbol] === length) codes[symbol] = reversed(next++, length);
  }
  return codes;
}

function adler32(data: Uint8Array): number {
  const sums = [1, 0];
  const add = (from: number, end: number): void => {
    let a = sums[0];
    let b = sums[1];
    for (let at = from; at < end; at++) {
      a = (a + data[at]) | 0;
      b = (b + a) | 0;
    }
    sums[0] = a % ADLER_PRIME;
    sums[1] = (b >>> 0) % ADLER_PRIME;
  };
  for (let from = 0; from < data.length; from += ADLER_BLOCK) add(from, Math.min(data.length, from + ADLER_BLOCK));
  return (sums[1] << 16) | sums[0];
}

/** `data` must not be empty. */
export function deflateRuns(data: Uint8Array): Uint8Array {
  const tokens = tokensOf(data);
  const uses = new Int32Array(END + LONGEST + 1);
  for (let k = 0; k < tokens.length; k++) uses[tokens[k]]++;
  const symbols = Array.from(uses, (_, token) => symbolOf(token));
  const counts = new Array<number>(SYMBOLS).fill(0);
  for (const [token, count] of uses.entries()) if (count) counts[symbols[token][0]] += count;
  const lengths = codeLengths(counts);
  const codes = canonicalCodes(lengths);

  // No token takes more than three bytes, nor the header more than a byte for each symbol.
  const out = new Uint8Array(3 * tokens.length + SYMBOLS);
  let [size, pending, filled] = [0, 0, 0];
  const put = (bits: number, count: number): void => {
    pending |= bits << filled;
    for (filled += count; filled >= 8; filled -= 8, pending >>>= 8) out[size++] = pending;
  };
  // Deflate with a 32 kB window; then the last block, with its own codes for these symbols and for distances up to a pixel.
  put(0x0178, 16);
  put(0b101, 3);
  put(SYMBOLS - 257, 5);
  put(PIXEL - 1, 5);
  put(HEADER_ORDER.length - 4, 4);
  // Each code length is written as itself, in four bits.
  for (const length of HEADER_ORDER) put(length <= LONGEST_CODE ? 4 : 0, 3);
  // Two distances get a code of one bit, so that the code is complete. That of a pixel is 1.
  for (const length of [...lengths, 0, 1, 1]) put(reversed(length, 4), 4);
  const words = symbols.map(([symbol, bits, extra], token) =>
    token > END ? codes[symbol] | ((extra | (1 << bits)) << lengths[symbol]) : codes[symbol],
  );
  const widths = symbols.map(([symbol, bits], token) => lengths[symbol] + (token > END ? bits + 1 : 0));
  for (let k = 0; k < tokens.length; k++) put(words[tokens[k]], widths[tokens[k]]);
  put(0, 7);
  return concatenate([out.subarray(0, size), uint32(adler32(data))]);
}
