import { Reals } from "../memory";

/** The sum of `count` products, in four parts so that no addition waits for the last. */
export function dotOf(a: Reals, b: Reals, count: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    const x = changetype<usize>(a.from(j));
    const y = changetype<usize>(b.from(j));
    low = f64x2.add(low, f64x2.mul(v128.load(x), v128.load(y)));
    high = f64x2.add(high, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  const parts = f64x2.add(low, high);
  let dot = f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1);
  for (; j < count; j++) dot += a[j] * b[j];
  return dot;
}

/** a -= factor * b. */
export function subtractMultiple(a: Reals, factor: f64, b: Reals, count: i32): void {
  const both = f64x2.splat(factor);
  let j = 0;
  for (; j + 4 <= count; j += 4) {
    const x = changetype<usize>(a.from(j));
    const y = changetype<usize>(b.from(j));
    v128.store(x, f64x2.sub(v128.load(x), f64x2.mul(both, v128.load(y))));
    v128.store(x, f64x2.sub(v128.load(x, 16), f64x2.mul(both, v128.load(y, 16))), 16);
  }
  for (; j < count; j++) a[j] -= factor * b[j];
}
