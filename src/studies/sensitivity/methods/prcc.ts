// Partial rank correlation coefficients.

import { normalQuantile, studentTails } from "../../../analysis/statistics/probability.ts";
import type { Diagnostic } from "../../../model/diagnostic.ts";
import { log, tanh } from "../../../model/portable-math.ts";
import { listed } from "../../../model/settable.ts";
import type { Hypercube } from "../design/hypercube.ts";
import type { Indices } from "../result.ts";
import { rankCorrelations, regress } from "../statistics/correlation.ts";
import { ranksWithin } from "../statistics/ranks.ts";
import { type Estimate, noIndices, type Response, tooFew, wideIntervals } from "./method.ts";

const BINS = 10;
/** More samples than this add nothing to a judgement of what is plain. */
const MOST_BINNED = 100_000;

/** Whether the mean rank of the response both rises and falls along an input, by more than chance and by enough to matter. */
function turns(input: Int32Array, response: Float64Array): boolean {
  const [all, count] = [input.length, Math.min(input.length, MOST_BINNED)];
  const [sums, counts] = [new Float64Array(BINS), new Float64Array(BINS)];
  for (let k = 0; k < count; k++) {
    const bin = Math.floor((input[k] * BINS) / all);
    sums[bin] += response[k] / all;
    counts[bin]++;
  }
  const means = [...sums].map((sum, bin) => sum / counts[bin]);
  const changes = means.flatMap((mean, bin) => means.slice(bin + 1).map((later) => later - mean));
  const error = Math.sqrt((2 * BINS) / 12 / count);
  return Math.min(Math.max(...changes), -Math.min(...changes)) > Math.max(4 * error, 0.03);
}

/** Fisher's interval, widened for ranks as Bonett and Wright (2000) propose, and Student's test. */
function judged(prcc: number, freedom: number): Indices["prcc"] {
  const z = log((1 + prcc) / (1 - prcc)) / 2;
  const reach = normalQuantile(0.975) * Math.sqrt((1 + (prcc * prcc) / 2) / (freedom - 1));
  return {
    prcc,
    interval: [tanh(z - reach), tanh(z + reach)],
    p: studentTails(prcc * Math.sqrt(freedom / (1 - prcc * prcc)), freedom),
  };
}

/** `names` lacks the inputs that are constant. `ranks` are the response's in the samples `kept`. */
export function prccIndices(
  design: Hypercube,
  names: readonly (string | undefined)[],
  response: Response,
  kept: Int32Array,
  ranks: Float64Array,
): Estimate<Indices["prcc"]> {
  const varying = [...names.keys()].filter((k) => names[k] !== undefined);
  if (kept.length < varying.length + 3) return tooFew(response, kept.length, varying.length + 3);
  if (ranks.every((rank) => rank === ranks[0]))
    return noIndices("constant-output", `${response.name} is constant but for rounding`);
  const columns = varying.map((k) => ranksWithin(design.strata(k), kept));
  const { partial, rank, explained } = regress(rankCorrelations([...columns, ranks]));
  const indices = names.map((_, k) => {
    const prcc = partial[varying.indexOf(k)] ?? null;
    return prcc === null ? undefined : judged(prcc, kept.length - 1 - rank);
  });

  const named = (holds: (column: number) => boolean): string =>
    listed(varying.filter((_, column) => holds(column)).map((k) => names[k] as string));
  const [collinear, turning] = [
    named((column) => partial[column] === null),
    named((column) => turns(columns[column], ranks)),
  ];
  const warnings: Diagnostic[] = [];
  const fix = "use --method sobol, and look at the samples with --scatter";
  if (collinear) {
    const cause = rank < varying.length ? "their ranks are collinear" : "the other inputs fix its ranks completely";
    warnings.push({ code: "collinear", message: `${response.name} has no PRCC with ${collinear}: ${cause}` });
  }
  if (turning) {
    warnings.push({
      code: "not-monotone",
      message: `${response.name} is not monotone in ${turning}, so PRCC misleads there`,
      fix,
    });
  } else if (explained < 0.5 && kept.length >= 100) {
    const message = `monotone trends explain only ${Math.round(100 * explained)}% of the ranks of ${response.name}, so PRCC may miss what matters`;
    warnings.push({ code: "weak-trends", message, fix });
  }
  const intervals = indices.map((each) => each?.interval);
  return { indices, warnings: [...warnings, ...wideIntervals(response, intervals, 0.1, design.cells)] };
}
