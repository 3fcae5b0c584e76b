// A sensitivity analysis in words, for a terminal and for the page.
import { aligned, short } from "../../analysis/text.ts";
import { withCommas } from "../../model/limits.ts";
import type { Input } from "../../run/distribution.ts";
import { type Assessment, type Interval, isInterval, ranked, type Summary, UNDEFINED } from "./result.ts";
import type { Method, SensitivityStudy } from "./study.ts";

export const METHOD_NAMES: Record<Method, string> = {
  local: "Derivatives and elasticities",
  prcc: "Partial rank correlation coefficients",
  sobol: "Sobol indices",
  morris: "Morris elementary effects",
};

export const headingsOf = (method: Method): string[] =>
  Object.keys(UNDEFINED[method]).map((key) => (isInterval(key) ? "95% interval" : key));

export function indexText(method: Method, key: string, value: number | Interval | null): string {
  if (value === null) return isInterval(key) ? "" : "undefined";
  if (typeof value !== "number") return `[${value.map((end) => indexText(method, "end", end)).join(", ")}]`;
  if (key === "p") return value < 1e-300 ? "<1e-300" : short(value, 2);
  if (method === "local" || method === "morris") return short(value, method === "local" ? 6 : 4);
  return value.toFixed(4).replace(/^-(?=[0.]+$)/, "");
}

export function describeInput(input: Input): string {
  if (input.distribution === "normal") return `normal, mean ${short(input.mean)}, sd ${short(input.sd)}`;
  if (input.distribution === "log-normal")
    return `log-normal, meanlog ${short(input.meanlog)}, sdlog ${short(input.sdlog)}`;
  if (!input.distribution) return "";
  return `${input.distribution} from ${short(input.from)} to ${short(input.to)}${"mode" in input ? `, mode ${short(input.mode)}` : ""}`;
}

export function describeSummary({ mean, sd, quantiles, aboveOne }: Summary): string {
  const [low, median, high] = ["0.025", "0.5", "0.975"].map((p) => short(quantiles[p], 4));
  const chance = aboveOne === undefined ? "" : `; P(R0 > 1) = ${short(aboveOne, 4)}`;
  return `median ${median}, 95% from ${low} to ${high}; mean ${short(mean, 4)}, sd ${short(sd, 4)}${chance}`;
}

export const describeRuns = ({ method, samples = 0, seed }: SensitivityStudy, runs: number): string =>
  method === "local"
    ? "at the model's own values"
    : `from ${withCommas(samples)} ${method === "prcc" ? "samples" : `base samples (${withCommas(runs)} runs)`}, seed ${seed}`;

export function sensitivityReport(study: SensitivityStudy, assessment: Assessment): string {
  const { method, inputs, runs, results, values, distributions } = assessment;
  const width = Math.max(...inputs.map(({ name }) => name.length));
  const drawn = inputs.map((input) => `    ${input.name.padEnd(width)}  ${describeInput(input)}`);
  const header = ["", ...headingsOf(method)];
  const sections = Object.entries(results).flatMap(([metric, byInput]) => {
    const [value, summary] = [values?.[metric] ?? null, distributions?.[metric]];
    const rows = ranked(byInput).map(([name, indices]) => [
      name,
      ...Object.entries(indices).map(([key, each]) => indexText(method, key, each)),
    ]);
    const heading = summary
      ? `: ${describeSummary(summary)}`
      : value === null
        ? " has no value"
        : ` = ${short(value, 10)}`;
    return ["", metric + heading, ...aligned([header, ...rows])];
  });
  return [
    `${METHOD_NAMES[method]} ${describeRuns(study, runs)}`,
    ...(distributions ? drawn : []),
    ...sections,
    "",
  ].join("\n");
}
