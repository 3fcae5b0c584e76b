// Axes for a model that names none: the two parameters that matter most to R0, over ranges in which it crosses 1.

import { host } from "#host";
import { Evaluator } from "../../engine/evaluator.ts";
import { R0 } from "../../engine/metric.ts";
import { Problem } from "../../engine/problem.ts";
import { reviewEquilibria } from "../../engine/review.ts";
import { arrayOf } from "../../model/elements.ts";
import { settableValues } from "../../model/evaluate.ts";
import type { Term } from "../../model/flows/terms.ts";
import { postorder } from "../../model/graph/expr.ts";
import type { Model } from "../../model/model.ts";
import { resized } from "../../model/parse.ts";
import { headCountTest } from "../../model/population.ts";
import { log, pow } from "../../model/portable-math.ts";
import { wholeParameters } from "../../model/settable.ts";
import { type Axis, DEFAULT_COUNT, declaredAxis, declaredRange, rough } from "../../run/axes.ts";
import { checkSet } from "../../run/settings.ts";

/** R0 is looked at from a thousandth to a thousand times each value, at this many values to a factor of ten. */
const DECADES = 3;
const PER_DECADE = 8;
const STEPS = DECADES * PER_DECADE;
/** Compiling grows with the parameters that vary, so only the likeliest are tried. */
const MOST_TRIED = 24;
/** A range reaches this factor beyond the model's own value and the crossing. */
const MARGIN = 2;
/** Ends further apart than this factor get a logarithmic axis. */
const WIDE = 30;

/** Births and deaths often move R0 as much as transmission does, but they are not what a study is about. */
function interestOf({ flows }: Problem, name: string): number {
  const isIn = (terms: readonly Term[]): boolean =>
    postorder(terms.map((term) => term.coefficient)).some((expr) => arrayOf(expr.name) === name);
  if (isIn(flows.infections.map(({ term }) => term))) return 1;
  const isVital = (state: number): boolean =>
    isIn(flows.terms[state].filter((term) => !flows.partners(state, term).length));
  return [...flows.susceptible].some(isVital) ? 0.2 : 0.9;
}

/** A parameter that is written in 1 - p is a share. */
const isShare = ({ equations: { graph: g, rates } }: Problem, name: string): boolean =>
  postorder(rates).some(({ op, args }) => op === "sub" && args[0] === g.one && arrayOf(args[1].name) === name);

interface Scan {
  readonly name: string;
  readonly value: number;
  /** Its elasticity, weighted by its interest. */
  readonly weight: number;
  /** The nearest value at which R0 is on the other side of 1. */
  readonly crossing?: number;
}

async function scan(model: Model, plain: Problem, set: ReadonlyMap<string, number>): Promise<Scan[]> {
  const values = settableValues(model, set);
  const isHeadCount = headCountTest(model, values);
  // An array whose elements differ is data, and seldom what a study is about.
  const tried = wholeParameters(model)
    .filter((name) => (values.get(name) as number) > 0 && !set.has(name) && !isHeadCount(name))
    .map((name) => ({ name, value: values.get(name) as number, interest: interestOf(plain, name) }))
    .sort((a, b) => b.interest - a.interest)
    .slice(0, MOST_TRIED);
  const count = 2 * STEPS + 1;
  const problem = new Problem(
    model,
    set,
    tried.map(({ name }) => name),
  );
  const evaluator = await Evaluator.of(await host.runtime(), problem, { metrics: [R0] }, count);
  return tried.map(({ name, value, interest }, k) => {
    const most = isShare(plain, name) ? 1 : Number.POSITIVE_INFINITY;
    const along = new Float64Array(count).map((_, step) =>
      Math.min(most, value * pow(10, (step - STEPS) / PER_DECADE)),
    );
    const columns = tried.map((other, j) => (j === k ? along : new Float64Array(count).fill(other.value)));
    const r0 = new Float64Array(count);
    evaluator.evaluate({ count, columns }, [{ values: r0, status: new Uint8Array(count) }]);
    const elasticity = log(r0[STEPS + 1] / r0[STEPS - 1]) / log(along[STEPS + 1] / along[STEPS - 1]);
    const [nearest] = [...r0.keys()]
      .filter((step) => (r0[step] - 1) * (r0[STEPS] - 1) <= 0)
      .sort((a, b) => Math.abs(a - STEPS) - Math.abs(b - STEPS));
    // Rounded, so that of two that matter alike the first in the file wins.
    return { name, value, weight: rough(interest * Math.min(1, Math.abs(elasticity) || 0)), crossing: along[nearest] };
  });
}

function axisFor(plain: Problem, { name, value, crossing }: Scan, mustCross: boolean): Axis {
  const range = declaredRange(plain.model, name);
  const isDeclared =
    range && (!mustCross || crossing === undefined || (crossing - range.from) * (crossing - range.to) <= 0);
  if (isDeclared) return declaredAxis(plain.model, name);
  const ends = [value, mustCross ? (crossing ?? value) : value];
  const from = rough(Math.min(...ends) / MARGIN);
  const to = rough(Math.min(isShare(plain, name) ? 1 : Number.POSITIVE_INFINITY, MARGIN * Math.max(...ends)));
  return { name, from, to, count: DEFAULT_COUNT, ...(to > WIDE * from && { log: true }) };
}

/** Empty where the model has no R0, or nothing moves it. */
export async function chooseAxes(written: Model, given: Readonly<Record<string, number>> = {}): Promise<Axis[]> {
  if (!written.infected.length) return [];
  const model = resized(written, Object.entries(given));
  const set = checkSet(model, given);
  const plain = new Problem(model, set, []);
  reviewEquilibria(plain, [R0]);
  const scans = (await scan(model, plain, set)).filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const first = scans.find(({ crossing }) => crossing !== undefined) ?? scans[0];
  // Two factors of one product would give a plane with nothing to see but a hyperbola.
  const isFactor = ({ name }: Scan): boolean => interestOf(plain, name) === 1;
  const others = scans.filter((each) => each !== first);
  const second =
    others.find((each) => isFactor(each) !== isFactor(first) && MARGIN * each.weight >= others[0].weight) ?? others[0];
  return [first, second].flatMap((each) => (each ? axisFor(plain, each, each === first) : []));
}
