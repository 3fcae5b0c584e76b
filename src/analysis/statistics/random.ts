// Random numbers by hashing, so that any sample can be drawn without those before it.

/** A bijection of 32-bit words in which each bit of the input flips about half of the output. */
export function mix(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** One word for each list of whole numbers, such as a seed, an input and a purpose. */
export const keyOf = (...parts: number[]): number => parts.reduce((key, part) => mix(mix(key + 0x9e3779b9) ^ part), 0);

/** Strictly between 0 and 1, and rising with the word read as unsigned. */
export const unit = (word: number): number => ((word >>> 0) + 0.5) / 4294967296;

/** Uniform numbers by their index. The key enters twice, so that no stream is another one shifted. */
export function streamOf(key: number): (index: number) => number {
  const second = mix(key);
  return (index) => unit(mix(mix(index + key) ^ second));
}
