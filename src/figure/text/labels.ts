import type { Metric } from "../../engine/metric.ts";
import type { Model } from "../../model/model.ts";
import { numberLabel } from "./numbers.ts";
import { joined, type Label, label, missingCharacters, plainText } from "./runs.ts";
import { symbol, userText } from "./symbols.ts";

export const R0 = symbol("R0");

/** The user's wording where there is one. */
export const chosen = (own: string | undefined, standard: Label): Label =>
  own === undefined ? standard : userText(own);

/** Empty where there is none, or none that the font can set. */
function description(model: Model, name: string): Label {
  const named = [...model.parameters, ...model.states, ...model.definitions].find((each) => each.name === name);
  const runs = userText(named?.description ?? "");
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
  const initial = name.endsWith("(0)");
  const words = description(model, initial ? name.slice(0, -3) : name);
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

function timeUnit({ timeUnit: unit }: Model): string {
  if (!unit) return "";
  return ` (${unit}${/^(second|minute|hour|day|week|month|year|generation)$/.test(unit) ? "s" : ""})`;
}

export const timeLabel = (model: Model): Label => label("Time, ", symbol("t"), timeUnit(model));

export function metricLabel(model: Model, { kind, of }: Metric): Label {
  const subject = of === undefined ? label("all infected") : symbol(of);
  const words = of === undefined ? [] : description(model, of);
  const described = words.length ? label(subject, " (", words, ")") : subject;
  switch (kind) {
    case "r0":
      return label("Basic reproduction number, ", R0);
    case "regime":
      return label("Long-term regime");
    case "misfit":
      return label("Root mean square misfit");
    case "endemic":
      return label("Endemic level of ", described);
    case "peak":
      return label("Peak of ", described);
    case "peak-time":
      return label("Time of the peak of ", subject, timeUnit(model));
    case "final":
      return label("Final value of ", described);
    case "total":
      return label("Time integral of ", described);
  }
}

/** As short as a metric can be named within a phrase: "peak I". */
export function metricSymbol({ kind, of }: Metric): Label {
  if (kind === "r0") return R0;
  if (kind === "misfit" || kind === "regime") return label(kind);
  if (kind === "endemic" && of === undefined) return label("endemic level");
  const words = kind === "peak-time" ? "time of peak" : kind === "total" ? "integral of" : kind;
  return label(`${words} `, of === undefined ? "infected" : symbol(of));
}
