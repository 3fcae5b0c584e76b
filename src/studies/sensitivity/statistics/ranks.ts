/** Values that differ by less than this share differ by rounding. */
export const ROUNDING = 1e-13;

/** The indices of `values` from the least to the greatest, by a radix sort on their leading bits and then by comparison. */
export function orderOf(values: Float64Array): Int32Array {
  const count = values.length;
  const view = new DataView(new ArrayBuffer(8));
  let [keys, order] = [new Int32Array(count), new Int32Array(count)];
  for (let k = 0; k < count; k++) {
    view.setFloat64(0, values[k]);
    const word = view.getInt32(0);
    keys[k] = word < 0 ? ~word : word ^ (1 << 31);
    order[k] = k;
  }
  let [nextKeys, nextOrder] = [new Int32Array(count), new Int32Array(count)];
  for (const shift of [0, 11, 22]) {
    const starts = new Int32Array(2049);
    for (let k = 0; k < count; k++) starts[((keys[k] >>> shift) & 2047) + 1]++;
    for (let digit = 1; digit < 2048; digit++) starts[digit] += starts[digit - 1];
    for (let k = 0; k < count; k++) {
      const to = starts[(keys[k] >>> shift) & 2047]++;
      nextKeys[to] = keys[k];
      nextOrder[to] = order[k];
    }
    [keys, order, nextKeys, nextOrder] = [nextKeys, nextOrder, keys, order];
  }
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && keys[end] === keys[first]) end++;
    if (end - first > 16) order.subarray(first, end).sort((a, b) => values[a] - values[b]);
    else insertionSort(order, first, end, values);
  }
  return order;
}

function insertionSort(order: Int32Array, first: number, end: number, values: Float64Array): void {
  for (let k = first + 1; k < end; k++) {
    const index = order[k];
    let to = k;
    for (; to > first && values[order[to - 1]] > values[index]; to--) order[to] = order[to - 1];
    order[to] = index;
  }
}

/** Ranks from 0. Values that are equal but for rounding share the mean of theirs. */
export function ranksOf(values: Float64Array, order: Int32Array): Float64Array {
  const ranks = new Float64Array(values.length);
  for (let first = 0, end = 1; first < order.length; first = end++) {
    const limit = values[order[first]] + ROUNDING * Math.abs(values[order[first]]);
    while (end < order.length && values[order[end]] <= limit) end++;
    for (let k = first; k < end; k++) ranks[order[k]] = (first + end - 1) / 2;
  }
  return ranks;
}

/** The ranks among themselves of the entries `kept` of a permutation. */
export function ranksWithin(permutation: Int32Array, kept: Int32Array): Int32Array {
  if (kept.length === permutation.length) return permutation;
  const below = new Int32Array(permutation.length + 1);
  for (let k = 0; k < kept.length; k++) below[permutation[kept[k]] + 1] = 1;
  for (let k = 1; k < below.length; k++) below[k] += below[k - 1];
  return kept.map((sample) => below[permutation[sample]]);
}
