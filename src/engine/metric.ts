import { InputError } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import { nearestName, spelledName } from "../model/names.ts";

export type MetricKind = "r0" | "endemic" | "regime" | "peak" | "peak-time" | "final" | "total" | "misfit";

export interface Metric {
  /** As asked for, and as its column is headed: `peak:I`. */
  readonly name: string;
  readonly kind: MetricKind;
  /** A state or a definition, in its spelled form. Absent means the sum of the infected compartments. */
  readonly of?: string;
}

const KINDS: readonly MetricKind[] = ["r0", "endemic", "regime", "peak", "peak-time", "final", "total", "misfit"];
const WHOLE_MODEL: readonly MetricKind[] = ["r0", "regime", "misfit"];

export const needsEquilibria = ({ kind }: Pick<Metric, "kind">): boolean =>
  kind === "r0" || kind === "endemic" || kind === "regime";

export function parseMetric(model: Model, name: string): Metric {
  const colon = name.indexOf(":");
  const word = (colon < 0 ? name : name.slice(0, colon)).trim();
  const kind = KINDS.find((known) => known === word.toLowerCase());
  if (!kind) {
    const near = nearestName(word, KINDS);
    const fix = near ? `did you mean ${near}?` : `the metrics are ${KINDS.join(", ")}`;
    throw new InputError({ code: "unknown-metric", message: `unknown metric "${name}"`, fix });
  }
  if (WHOLE_MODEL.includes(kind)) {
    if (colon < 0) return { name, kind };
    throw new InputError({
      code: "bad-metric",
      message: `${kind} belongs to the whole model, so "${name}" has no meaning`,
      fix: `write ${kind}`,
    });
  }
  if (colon >= 0) return { name, kind, of: checkQuantity(model, name.slice(colon + 1)) };
  if (model.infected.length) return { name, kind };
  const message = `${kind} alone means the sum of the infected compartments, and this model names none`;
  throw new InputError({ code: "bad-metric", message, fix: `name a state, as in ${kind}:${model.states[0].name}` });
}

/** The spelled name of a state or a definition. */
export function checkQuantity(model: Model, text: string): string {
  const name = spelledName(text.trim());
  const known = [...model.states, ...model.definitions].map((quantity) => quantity.name);
  if (known.includes(name)) return name;
  const near = nearestName(name, known);
  const fix = near ? `did you mean ${near}?` : `the model has ${known.slice(0, 30).join(", ")}`;
  throw new InputError({
    code: "unknown-quantity",
    message: `"${text}" is neither a state nor a definition of the model`,
    fix,
  });
}
