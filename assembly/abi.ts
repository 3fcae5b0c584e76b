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
  StretchTime,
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
  /** Able to come back from any trough: infected and able to start a new wave, or breeding with no other source. */
  Spreading = 4,
  /** The logarithm of the size of a group of infected states. */
  Logarithm = 8,
  Susceptible = 16,
  Immune = 32,
  /** Infected, and a source of new infections. */
  Infectious = 64,
  /** Uninfected, and able to keep itself going: a host that breeds, a predator, an immune response. */
  Renewing = 128,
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
  /** There is no R0, and nothing shows that the infection grows or lasts. */
  NoEvidence,
  /** The cell is left to the next, more general method. */
  Undecided,
  EventsPileUp,
  /** The time of an event is not a number, or its interval is not above zero. */
  NoEventTime,
  NotPeriodic,
  PeriodFailed,
  NoCycle,
  TooManyCycles,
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
  RestsOnLine = 512,
  Plateau = 1024,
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

/** The numbered routines of a system with events. Those that give each event's new values follow. */
export enum EventRoutine {
  /** For each event its first time after `time`, or infinity. */
  Times,
  /** From the value and slope of each gap, in the place of states: for each event, whether its condition holds. */
  Conditions,
  Jumps,
}

/** What the kernel is told of each event. */
export enum EventField {
  Routine,
  /** How many values it gives, and where the list of their targets is: a state, or after those an assigned parameter. */
  Count,
  Targets,
  IsLogged,
  Length,
}

/** A cell's log starts with the number of its entries, kept or not. Each has a time and the first observable just after it. */
export const LOG_ENTRY = 2;

/** A cell's record after the search for equilibria. Each observable's endemic value follows. */
export enum EquilibriumField {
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
  Collapse,
}

export enum Verdict {
  Stable,
  Unstable,
  Neutral,
  Unknown,
}

/** The numbered routines of a model that is compiled for the numerical search. */
export enum SearchRoutine {
  /** The rates, the sizes of their terms, and the Jacobian. */
  Linearise,
  /** The same with the infected taken out of the formulas, so that an empty population gives no 0/0. */
  LineariseHealthy,
  /** F and V of the next-generation matrix. */
  Generation,
}

/** The most that the numerical search keeps for one cell: seven strains that can all coexist. */
export const MAX_EQUILIBRIA = 128;

/** Of the polynomial whose roots are a model's equilibria. Beyond it, rounding leaves the signs in doubt. */
export const MAX_DEGREE = 8;

/** The rows that a chain's `place` routine writes from a root and its error. The states follow. */
export enum PlaceRow {
  /** Not zero where every state is surely positive. */
  Inside,
  /** Not zero where some state is surely negative. */
  Outside,
  States,
}

/** Two folds of a bifurcation diagram make three. A cell with more is left to the numerical search. */
export const MAX_CROSSINGS = 3;

/** The rows that follow the states where the bifurcation diagram is followed. A step pins `(κ or 1) * infectious` at a target. */
export enum DiagramRow {
  /** κ, the factor on every contact. */
  Scale,
  Target,
  /** 1 where κ counts in what is pinned, else 0. */
  PinsScale,
  /** The same for the infectious. */
  PinsSize,
  Count,
}

/** The rows that the `reproduction` routine writes from the disease-free state. A square matrix follows. */
export enum ReproductionRow {
  /** Not zero where the other rows can be trusted. */
  Holds,
  InfectionArrives,
  Notes,
  /** R0 is the larger of this and the spectral radius of the matrix. */
  Radius,
  Matrix,
}

/** This close to R0 = 1 the numerical search decides. */
export const NEAR_THRESHOLD = 1e-9;

/** R0 within this of 1 is 1, to rounding. */
export const THRESHOLD_ROUNDING = 1e-12;

/**
 * A function that is too long to compile well is a tape, which the kernel interprets for a whole block at once.
 * An instruction is its code, where its result goes, and two operands; `Sum` has a count and that many pairs of factors.
 */
// biome-ignore format: by their number of operands
export enum Instruction {
  End, Sum, Select,
  Add, Sub, Mul, Div, Min, Max, Lt, Le, Eq, Ne, Pow,
  Copy, Neg, Abs, Sqrt, Floor, Exp, Log, Sin, Cos, Atan, Tanh,
}

/** The most terms in one `Sum`. */
export const LONGEST_SUM = 64;

/** An operand is a multiple of 8 bytes into one of these, which its three low bits name. */
export enum Area {
  States,
  Out,
  Time,
  Cell,
  Direction,
  Reach,
  Scratch,
  /** Each holds its value twice, and stands for a whole row. */
  Constants,
}

/** The numbered routines of a large model. */
export enum SparseRoutine {
  /** The rows of `HealthyRow`. */
  Healthy,
  /** From the disease-free state, the rows of `GenerationRow`. */
  Generation,
  /** From the members and the rows of `DiagramRow`: their rates, the pinning equation, and the entries of the Jacobian. */
  Diagram,
}

export enum HealthyRow {
  /** Not zero where the start is at rest as it is. */
  AtRest,
  /** Not zero where the plan's premises hold. */
  Holds,
  /** Not zero where nobody is ever infected. */
  NoContacts,
  /** The right side of the linear equations of the uninfected, and then the entries of their matrix. */
  Sides,
}

export enum GenerationRow {
  Notes,
  /** Those of -V and of the sums, then those of F. */
  Entries,
}

/** The numbered routines of a control problem. They read the states, with the cost so far as the last, then the controls, then the adjoints. */
export enum ControlRoutine {
  Rates,
  /** The gradient of the Hamiltonian in the states and the controls. */
  Gradient,
  /** For each control the fields of `Condition`. */
  Conditions,
  /** The final cost and the excess of each budget, each followed by its size and its gradient. */
  End,
}

/** What the Hamiltonian says of one control at one time. */
export enum Condition {
  Slope,
  Curvature,
  /** How much lower it is with the control at the better of its bounds. */
  Gain,
  Length,
}

/** A control problem on a grid, as sizes and pointers. Values at the grid's times lie one time after another. */
export enum ControlField {
  States,
  Controls,
  Intervals,
  /** Panels. */
  Cell,
  In,
  Out,
  Time,
  Times,
  /** The steps that each interval takes. */
  Steps,
  Schedule,
  Course,
  Adjoints,
  /** Of the cost, in the schedule. */
  Gradient,
  Conditions,
  /** Room for four states for each step, and for nine more. */
  Stages,
  Scratch,
  Length,
}
