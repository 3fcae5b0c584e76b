import type { Range } from "../../../model/model.ts";
import type { Layout } from "./layout.ts";

/** Each step is this many times the one before. */
export const RATIO = 4;

/** Ever longer steps from an input's value, in one direction. */
export interface Ladder {
  /** The run of its first step. */
  readonly first: number;
  /** With their sign. */
  readonly steps: readonly number[];
}

export interface Probe {
  readonly value: number;
  /** What counts as a large change. */
  readonly scale: number;
  /** Two, or one at zero and at an end of the declared range. */
  readonly ladders: readonly Ladder[];
}

/** A power of two, so that steps add to a value exactly. */
function powerBelow(size: number): number {
  let power = 1;
  while (power > size) power /= 2;
  while (2 * power <= size) power *= 2;
  return power;
}

function stepsOf(unit: number, below: number, above: number): number[] {
  let step = unit;
  for (let k = 0; k <= below; k++) step /= RATIO;
  return Array.from({ length: below + above + 1 }, () => {
    step *= RATIO;
    return step;
  });
}

/** The model's own values, then each input alone stepped away from its value. */
export class Ladders implements Layout {
  readonly probes: readonly Probe[];
  readonly cells: number;

  constructor(inputs: readonly { readonly value: number; readonly range?: Range }[]) {
    let cells = 1;
    this.probes = inputs.map(({ value, range }) => {
      const ends = range ? [range.from, range.to] : [];
      const scale = Math.abs(value) || Math.max(0, ...ends.map(Math.abs)) || 1;
      const inwards = ends.includes(value) ? Math.sign(ends[0] + ends[1] - 2 * value) : 0;
      const signs = inwards ? [inwards] : value === 0 ? [1] : [1, -1];
      const ladders = signs.map((sign) => {
        // Steps beyond the value's own size resolve a faint effect, but must not change its sign. Zero has no size.
        const [below, above] = value === 0 ? [40, 12] : [17, sign * value > 0 ? 6 : -1];
        const steps = stepsOf(sign * powerBelow(scale), below, above);
        cells += steps.length;
        return { first: cells - steps.length, steps };
      });
      return { value, scale, ladders };
    });
    this.cells = cells;
  }

  fill(input: number, first: number, values: Float64Array): void {
    const { value, ladders } = this.probes[input];
    values.fill(value);
    for (const ladder of ladders) {
      for (const [k, step] of ladder.steps.entries()) {
        const at = ladder.first + k - first;
        if (at >= 0 && at < values.length) values[at] += step;
      }
    }
  }
}
