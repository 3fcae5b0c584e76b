// Sobol' sequences. Words hold their binary digits backwards: bit 0 is the first digit after the point.
import choices from "./choices.json";
import { keyOf, unit } from "./random.ts";

const DIGITS = 32;
const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** Whether x has the longest possible order modulo this polynomial over GF(2). */
function isPrimitive(polynomial: number): boolean {
  const size = 1 << degreeOf(polynomial);
  let power = 1;
  for (let order = 1; order < size; order++) {
    power <<= 1;
    if (power & size) power ^= polynomial;
    if (power === 1) return order === size - 1;
  }
  return false;
}

const polynomials = [3];

/** The primitive polynomials in rising order serve the dimensions from 1 on. */
function polynomialOf(dimension: number): number {
  for (let next = polynomials[polynomials.length - 1] + 2; polynomials.length < dimension; next += 2)
    if (isPrimitive(next)) polynomials.push(next);
  return polynomials[dimension - 1];
}

/** A dimension's direction numbers. Any `choice` of the free initial ones is valid; some spread pairs more evenly. */
export function directionsOf(dimension: number, choice: number): Int32Array {
  const directions = Int32Array.from({ length: DIGITS }, (_, k) => 1 << k);
  if (dimension === 0) return directions;
  const polynomial = polynomialOf(dimension);
  const degree = degreeOf(polynomial);
  for (let k = 0; k < degree; k++) directions[k] |= keyOf(dimension, choice, k) & ((1 << k) - 1);
  for (let k = degree; k < DIGITS; k++) {
    directions[k] = directions[k - degree] << degree;
    for (let back = 1; back <= degree; back++)
      if ((polynomial >> (degree - back)) & 1) directions[k] ^= directions[k - back];
  }
  return directions;
}

export function pointOf(directions: Int32Array, index: number): number {
  let word = 0;
  for (let left = index; left; left &= left - 1) word ^= directions[31 - Math.clz32(left & -left)];
  return word;
}

/**
 * A nested scramble, with the digits put in their usual order. Sums and products carry only upwards, so whether a
 * digit flips depends on the keys and on the digits before it alone, and a net stays a net.
 */
export function scramble(word: number, offset: number, factor: number): number {
  let x = ((word ^ Math.imul(word, 0x6c8e9cf6)) + offset) | 0;
  x = Math.imul(x, factor | 1);
  x = ((x ^ Math.imul(x, 0xb5297a4e)) + (factor >>> 11)) | 0;
  x ^= Math.imul(x, 0x1b56c4ea);
  x = ((x >>> 1) & 0x55555555) | ((x & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** One dimension of a scrambled sequence, strictly between 0 and 1. */
export function coordinate(dimension: number, seed: number): (row: number) => number {
  const directions = directionsOf(dimension, choices[dimension] ?? 0);
  const [offset, factor] = [keyOf(seed, dimension, 2), keyOf(seed, dimension, 3)];
  return (row) => unit(scramble(pointOf(directions, row), offset, factor));
}
