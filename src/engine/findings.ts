import { Note, Outcome } from "../../assembly/abi.ts";
import type { Diagnostic } from "../model/diagnostic.ts";

/** Something to tell the user about one or more cells. */
export interface Finding {
  readonly code: string;
  readonly count: number;
  /** The first such cell, and what happened in it. */
  readonly cell: number;
  readonly message: string;
  readonly fix?: string;
}

type Wording = readonly [code: string, message: string, fix?: string];

/** `$state` and `$time` stand for the state at fault and the time. */
const OUTCOMES: Partial<Record<Outcome, Wording>> = {
  [Outcome.Invalid]: ["invalid", "a requirement of the model is broken"],
  [Outcome.NotFinite]: [
    "not-finite",
    "$state or its rate is not a finite number at t = $time",
    "look for a division by zero, or the root or logarithm of a negative number",
  ],
  [Outcome.BlowUp]: ["blow-up", "$state grows without bound at t = $time"],
  [Outcome.StepTooSmall]: [
    "step-too-small",
    "the step size shrank to nothing at t = $time",
    "look for a rate that becomes infinite or jumps back and forth there",
  ],
  [Outcome.TooManySteps]: [
    "too-many-steps",
    "the step budget ran out at t = $time",
    "shorten --until, use --solver auto, or smooth a condition on a state that keeps flipping",
  ],
  [Outcome.Underflow]: [
    "underflow",
    "$state fell below 1e-250 at t = $time, where a later wave can no longer be followed",
    "give --atol if so few infected count as none",
  ],
  [Outcome.InfectionArrives]: [
    "no-dfe",
    "there is no disease-free state and so no R0: infected people arrive even when nobody is infected",
  ],
  [Outcome.NeverSettles]: [
    "never-settles",
    "there is no disease-free state and so no R0: without infection the population never settles",
  ],
  [Outcome.NobodyLeaves]: [
    "r0-infinite",
    "R0 is not finite: even without new infections, some infected compartment does not empty",
    "if one coefficient holds both its growth and its loss, as (beta - gamma)*I does, write them as two terms",
  ],
  [Outcome.NoDerivative]: [
    "r0-undefined",
    "R0 is undefined: the equations of the infected have no finite slope at the disease-free state",
    "check that the population there is not zero, and that incidence is not a power below 1",
  ],
  [Outcome.FedByUninfected]: [
    "infected-left-out",
    "R0 is undefined: a compartment that is not listed as infected feeds the infected ones",
    "add it to the infected: line",
  ],
  [Outcome.NoEvidence]: [
    "no-regime",
    "there is no R0, and the infection does not grow from the model's own start, so no regime can be named",
  ],
  [Outcome.EventsPileUp]: [
    "events-pile-up",
    "events pile up at t = $time: each comes sooner than the last, or they set one another off without end",
    "leave room between the level that switches on and the one that switches off",
  ],
  [Outcome.NoEventTime]: [
    "no-event-time",
    "at t = $time the time of an event is not a number, or its interval is not above 0",
  ],
  [Outcome.NotPeriodic]: ["not-periodic", "the rates or the events do not repeat with the model's period"],
  [Outcome.PeriodFailed]: [
    "period-failed",
    "R0 is not known: the run over one period broke down",
    "simulate without infection to see why",
  ],
  [Outcome.NoCycle]: [
    "no-cycle",
    "the quantity does not repeat: it is at rest, irregular or still settling, or the window holds fewer than two cycles",
    "if it may still settle, give a later --from and --until",
  ],
  [Outcome.TooManyCycles]: ["too-many-cycles", "the window holds over 1,000 swings", "give a later --from"],
  [Outcome.SearchFailed]: ["search-failed", "the search for an endemic equilibrium broke down"],
};

const NOTES: Record<Note, Wording> = {
  [Note.Negative]: [
    "negative",
    "$state falls below zero at t = $time",
    "an outflow should stop when its compartment is empty; with rk4, try a smaller --step",
  ],
  [Note.PeakAtEnd]: [
    "peak-at-end",
    "the peak is at the end of the time span, so the run may be too short",
    "raise --until",
  ],
  [Note.Plateau]: [
    "plateau",
    "the quantity levels off at its highest value, so the time of its peak is the end of that plateau",
  ],
  [Note.CoarseStep]: [
    "coarse-step",
    "the fixed step is too long for this model: a single step errs by about 1% or more",
    "shorten --step, or use --solver auto",
  ],
  [Note.BelowAtol]: [
    "below-atol",
    "the infected, or a state that breeds, fall to the level of --atol, where their size is no longer controlled and a later wave may be missed",
    "leave out --atol",
  ],
  [Note.BelowDoubles]: [
    "below-doubles",
    "the infected, or a state that breeds, fall below 1e-308 and read as 0 there; they are still followed, and can return",
  ],
  [Note.StartsImmune]: [
    "starts-immune",
    "some people start immune in a closed population, so R0 is an effective reproduction number",
    "start everyone susceptible for the basic one",
  ],
  [Note.NobodySusceptible]: [
    "nobody-susceptible",
    "nobody is susceptible once the population has settled without infection, so R0 says nothing about an early outbreak",
  ],
  [Note.NegativeAtRest]: ["negative-at-rest", "the disease-free state has a negative compartment"],
  [Note.SearchIncomplete]: [
    "search-incomplete",
    "the search could not confirm that it found every equilibrium",
    "simulate to see where the model goes",
  ],
  [Note.RestsOnLine]: [
    "line-of-equilibria",
    "the run comes to rest on a line of equilibria, so the endemic level depends on the start and is only approximate",
    "use final: with a long --until for the exact level",
  ],
};

/** `$value` stands for a number of the first such cell. */
const REMARKS = {
  "epidemic-first": [
    "R0 is at most 1, but r-start, the number at the initial state, is $value: the infection grows before the population settles",
    "see how far with --metric r-start,peak and --until",
  ],
  "infected-returned": [
    "R0 counts the initially infected as susceptible again, and that raises it by over a tenth",
    "if they are an inoculum, or cannot return, use r-start",
  ],
  shares: [
    "the total changes at a rate of $value, so nothing rests in head counts: R0 and the equilibria are those of the shares, and levels are shares times the starting total",
  ],
  "budget-unmet": ["no schedule that was found meets the budgets"],
  "control-failed": [
    "optimal control found no run: the rates or the cost are not finite, or the model is too stiff for its passes",
    "simulate the model with each control at its bounds",
  ],
  "control-not-converged": [
    "optimal control has not converged: its conditions fail by $value of the cost, so a better schedule may exist",
    "a small quadratic cost on each control often helps",
  ],
  "control-negative": [
    "the optimal schedule takes a compartment below zero",
    "let a control act in proportion to its compartment",
  ],
  "local-optima": [
    "the starts ended at $value schedules with ridges between them, so there are probably several local optima; this is the best",
  ],
  "many-events": ["all events are run, but only the times of the first $value are listed"],
  "rt-undefined": ["Rt is not finite at some times: an infected compartment does not empty there"],
  "r-start-undefined": [
    "r-start is not finite: at the initial state some infected compartment does not empty, or the population is zero",
  ],
} as const satisfies Record<string, readonly [message: string, fix?: string]>;

const UNDEFINED: Wording = [
  "value-not-finite",
  "the value asked for is not a finite number",
  "look for a division by zero in its definition",
];
const UNDEFINED_AT_REST: Wording = [
  "not-finite",
  "the start or the rates without infection are not finite numbers",
  "look for a division by zero",
];

export interface Cause {
  readonly state: string;
  readonly time: number;
}

/** Counts cells by what happened in them, and words the first of each kind. */
export class Findings {
  private readonly byCode = new Map<string, { -readonly [K in keyof Finding]: Finding[K] } & { last: number }>();

  outcome(cell: number, outcome: Outcome, cause?: () => Cause): void {
    this.add(cell, outcome === Outcome.NotFinite && !cause ? UNDEFINED_AT_REST : (OUTCOMES[outcome] as Wording), cause);
  }

  notes(cell: number, bits: number, cause?: () => Cause): void {
    for (let left = bits; left; left &= left - 1) this.add(cell, NOTES[(left & -left) as Note], cause);
  }

  remark(cell: number, code: keyof typeof REMARKS, value = 0): void {
    if (this.count(cell, code)) return;
    const [message, fix]: readonly [string, string?] = REMARKS[code];
    this.add(cell, [code, message.replace("$value", String(Number(value.toPrecision(4)))), fix]);
  }

  undefinedValue(cell: number): void {
    this.add(cell, UNDEFINED);
  }

  list(): Finding[] {
    return [...this.byCode.values()].map(({ last: _, ...finding }) => finding);
  }

  /** Where there is one cell, so that none needs naming. */
  warnings(prefix = ""): Diagnostic[] {
    return this.list().map(({ code, message, fix }) => ({ code, message: prefix + message, ...(fix && { fix }) }));
  }

  /** False if this is the first of its kind, which is still to be worded. */
  private count(cell: number, code: string): boolean {
    const known = this.byCode.get(code);
    // Several metrics of one cell may report the same thing.
    if (known && cell > known.last) {
      known.count++;
      known.last = cell;
    }
    return known !== undefined;
  }

  private add(cell: number, [code, text, fix]: Wording, cause?: () => Cause): void {
    if (this.count(cell, code)) return;
    const { state = "", time = 0 } = cause?.() ?? {};
    const message = text.replace("$time", String(Number(time.toPrecision(6)))).replace("$state", () => state);
    this.byCode.set(code, { code, count: 1, cell, message, fix, last: cell });
  }
}

/** Adds findings whose cells count from `first`. The result does not depend on the order in which they come. */
export function mergeFindings(into: Map<string, Finding>, findings: readonly Finding[], first: number): void {
  for (const finding of findings) {
    const known = into.get(finding.code);
    const cell = first + finding.cell;
    const count = finding.count + (known?.count ?? 0);
    into.set(finding.code, known && known.cell <= cell ? { ...known, count } : { ...finding, cell, count });
  }
}
