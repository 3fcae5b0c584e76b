// The contract between the kernel, an emitted model and the host. Both AssemblyScript and TypeScript compile this file.
//
// Numbers lie in panels: a row for each quantity, and in each row a lane for each cell of a block.
// Every model function is `f(states, out, time, cell, bytes)`. It reads the panels `states` and `cell` and the
// row `time`, and writes the panel `out`, two lanes at a time over the first `bytes` of each row.

export const LANES = 32;
/** Bytes from one row of a panel to the next. */
export const ROW = 256;

/** The rows of the cell panel, which `prepare` fills. The start state and the model's hoisted terms follow. */
export enum CellRow {
  /** A time inside the present stretch between two switches. The kernel writes it. */
  Regime,
  /** Zero where a requirement is broken. */
  Valid,
  MaxStep,
  /** People who start in an immune compartment that is a counter. */
  ImmuneCounters,
  Start,
}

/** Bits that describe a state. */
export enum Role {
  Compartment = 1,
  Infected = 2,
  /** Infected, and able to start a new wave. */
  Spreading = 4,
  /** The logarithm of the size of a group of infected states. */
  Logarithm = 8,
  Susceptible = 16,
  Immune = 32,
}

export enum Method {
  DormandPrince,
  Tsitouras,
  Classical,
  Rosenbrock,
}

/** Bits that tell the integrator what it may do. */
export enum Option {
  TimeDependent = 1,
  Switches = 2,
  /** Give up a stiff cell, which the host then runs with the Rosenbrock method. */
  HandOverStiff = 4,
  /** Give up a cell in a deep trough, which the host then runs on a logarithmic scale. */
  HandOverDeep = 8,
}

export enum Outcome {
  Done,
  Invalid,
  NotFinite,
  BlowUp,
  StepTooSmall,
  TooManySteps,
  Underflow,
  Stiff,
  Deep,
  InfectionArrives,
  NeverSettles,
  NobodyLeaves,
  NoDerivative,
  FedByUninfected,
  SearchFailed,
}

/** Bits for what is worth telling about a cell that has its values. */
export enum Note {
  Negative = 1,
  PeakAtEnd = 2,
  CoarseStep = 4,
  BelowAtol = 8,
  BelowDoubles = 16,
  StartsImmune = 32,
  NobodySusceptible = 64,
  NegativeAtRest = 128,
  SearchIncomplete = 256,
}

/** A cell's record after a run. Each observable's last value follows, then each peak and its time. */
export enum RunField {
  Outcome,
  Notes,
  /** When the run failed or a compartment went negative, and which state did. */
  Time,
  State,
  Steps,
  SquaredMisfit,
  Values,
}

/** A cell's record after the search for equilibria. Each observable's endemic value follows. */
export enum RestField {
  /** Of R0. */
  Outcome,
  Notes,
  R0,
  /** Of the regime. */
  SearchOutcome,
  Regime,
  /** Of the endemic values. */
  LevelOutcome,
  Values,
}

export enum Regime {
  DiseaseFree,
  Bistable,
  Endemic,
  Oscillating,
  Outbreak,
}

export enum Verdict {
  Stable,
  Unstable,
  Neutral,
  Unknown,
}

/** R0 within this of 1 is 1, to rounding. */
export const THRESHOLD_ROUNDING = 1e-12;
