// What an emitted model provides. A program leaves empty the functions that its job does not need.

/** From a cell's inputs, in the place of states, to its cell panel. */
export declare function prepare(inputs: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
export declare function rates(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
/** The rates at `states + reach * direction`, where `reach` is a row. */
export declare function ratesAlong(
  states: usize,
  out: usize,
  time: usize,
  cell: usize,
  bytes: i32,
  direction: usize,
  reach: usize,
): void;
/** The rate of new infections into each state. */
export declare function incidence(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
export declare function observe(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
/** From the states followed by their rates, to the value and slope of each quantity whose peak is wanted. */
export declare function watch(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
/** The first time after `time` at which the rates may jump. */
export declare function nextSwitch(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
/** The rates and their derivatives, in the order that the caller's setup describes. */
export declare function linearise(states: usize, out: usize, time: usize, cell: usize, bytes: i32): void;
/** One of any number of further functions. */
export declare function routine(states: usize, out: usize, time: usize, cell: usize, bytes: i32, index: i32): void;
