import { type Metric, traitsOf } from "../../engine/metric.ts";
import { descriptionOf, scaledBy } from "../../model/elements.ts";
import type { Model } from "../../model/model.ts";
import { numberLabel } from "./numbers.ts";
import { joined, type Label, label, missingCharacters, plainText } from "./runs.ts";
import { symbol, userText } from "./symbols.ts";

/** The user's wording where there is one. */
export const chosen = (own: string | undefined, standard: Label): Label =>
  own === undefined ? standard : userText(own);

/** Empty where there is none, or none that the font can set. */
function description(model: Model, name: string): Label {
  const runs = userText(descriptionOf(model, name) ?? "");
  return missingCharacters(plainText(runs)).length ? [] : runs;
}

export function capitalized([first, ...rest]: Label): Label {
  // "pH" and a leading symbol keep their case.
  const text = first.face
    ? first.text
    : first.text.replace(/^(?!\p{Script=Greek})\p{Ll}(?!\p{Lu})/u, (letter) => letter.toUpperCase());
  return [{ ...first, text }, ...rest];
}

/** "Quarantine rate, α". */
export function nameLabel(model: Model, name: string): Label {
  const [initial, scaled] = [name.endsWith("(0)"), scaledBy(name)];
  const words = description(model, name);
  if (scaled)
    return label("Factor on ", words.length ? label(initial ? "initial " : "", words, ", ") : "", symbol(scaled));
  if (!words.length) return symbol(name);
  return label(initial ? label("Initial ", words) : capitalized(words), ", ", symbol(name));
}

/** "α = 0.1327", which never breaks across lines. */
export function valueLabel(name: string, value: number | Label, sign = "="): Label {
  return label(symbol(name), [{ text: `\u00a0${sign}\u00a0` }], typeof value === "number" ? numberLabel(value) : value);
}

export const valuesLabel = (values: readonly { name: string; value: number }[]): Label =>
  joined(
    values.map(({ name, value }) => valueLabel(name, value)),
    ", ",
  );

/** The unit of time as it follows this number, with its space. */
export function unitOf({ timeUnit: unit }: Model, count: number): string {
  if (!unit) return "";
  return ` ${unit}${count !== 1 && /^(second|minute|hour|day|week|month|year|generation)$/.test(unit) ? "s" : ""}`;
}

const timeUnit = (model: Model): string => (model.timeUnit ? ` (${unitOf(model, 2).slice(1)})` : "");

export const timeLabel = (model: Model): Label => label("Time, ", symbol("t"), timeUnit(model));

/** Puts the parts in the place of their names, each of which follows a dollar sign. */
const filled = (template: string, parts: Readonly<Record<string, string | Label>>): Label =>
  label(...template.split(/\$([a-zA-Z]+)/).map((piece, k) => (k % 2 ? parts[piece] : piece)));

export function metricLabel(model: Model, metric: Metric): Label {
  const [{ of }, traits] = [metric, traitsOf(metric)];
  if (metric.statistic === "above") return label("Chance that ", levelLabel(metric, ">"), " (%)");
  const X = of === undefined ? label("all infected") : symbol(of);
  const words = of === undefined ? [] : description(model, of);
  const described = words.length ? label(X, " (", words, ")") : X;
  return filled(traits.title, { X, described, unit: timeUnit(model), symbol: symbolOf(metric) });
}

export const symbolOf = (metric: Pick<Metric, "kind">): Label => symbol(traitsOf(metric).symbol ?? metric.kind);

/** As short as a metric can be named within a phrase: "peak I". */
export function metricSymbol(metric: Metric): Label {
  const [{ of }, [named, bare = named]] = [metric, traitsOf(metric).phrase];
  return filled(of === undefined ? bare : named, {
    X: of === undefined ? "infected" : symbol(of),
    symbol: symbolOf(metric),
  });
}

/** "peak I > 100". */
export const levelLabel = (metric: Metric, sign: string): Label =>
  label(metricSymbol(metric), [{ text: `\u00a0${sign}\u00a0` }], numberLabel(metric.level ?? Number.NaN));

/** "R₀ = 1". */
export function thresholdLabel(metric: Pick<Metric, "kind">): Label {
  const { symbol: name = metric.kind, threshold = Number.NaN } = traitsOf(metric);
  return valueLabel(name, threshold);
}
