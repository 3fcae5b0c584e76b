import { LANES, ROW } from "./abi";

/** Zeroed memory on a cache line. Nothing is ever freed: an instance serves one program. */
export function allocate(bytes: i32): usize {
  // The spare bytes let a two-lane read start at the last lane of the last row.
  return (heap.alloc(<usize>bytes + 128) + 63) & ~63;
}

@final
@unmanaged
export class Reals {
  static of(count: i32): Reals {
    return changetype<Reals>(allocate(count << 3));
  }

  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline
  from(index: i32): Reals {
    return changetype<Reals>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  copy(source: Reals, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = source[i];
  }

  clear(count: i32): void {
    for (let i = 0; i < count; i++) this[i] = 0;
  }
}

@final
@unmanaged
export class Integers {
  static of(count: i32): Integers {
    return changetype<Integers>(allocate(count << 2));
  }

  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  @inline
  from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + ((<usize>index) << 2));
  }
}

/** Two lanes to an entry. */
@final
@unmanaged
export class Pairs {
  static of(count: i32): Pairs {
    return changetype<Pairs>(allocate(count << 4));
  }

  @inline
  @operator("[]")
  get(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 4));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 4), value);
  }

  @inline
  from(index: i32): Pairs {
    return changetype<Pairs>(changetype<usize>(this) + ((<usize>index) << 4));
  }

  /** From as many rows of a panel, at the pair that `lane` points to. */
  gather(lane: usize, count: i32): void {
    for (let k = 0; k < count; k++) this[k] = v128.load(lane + k * ROW);
  }
}

export function panel(rows: i32): usize {
  return allocate(rows * ROW);
}

/** Row `row` of the lane that `lane` points into. */
export function get(lane: usize, row: i32): f64 {
  return load<f64>(lane + row * ROW);
}

export function put(lane: usize, row: i32, value: f64): void {
  store<f64>(lane + row * ROW, value);
}

/** Fills both lanes of a scratch pair, so that a model function finds no stale value in the second. */
export function putPair(pair: usize, row: i32, value: f64): void {
  v128.store(pair + row * ROW, f64x2.splat(value));
}

export function copyLane(to: usize, from: usize, rows: i32): void {
  for (let row = 0; row < rows; row++) put(to, row, get(from, row));
}

/** Where cell `index` lies in a run of panels of `rows` rows each. */
export function laneOf(panels: usize, rows: i32, index: i32): usize {
  return panels + (index / LANES) * rows * ROW + ((index % LANES) << 3);
}
