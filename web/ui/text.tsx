// Names, numbers and messages, set as the figures set them.

import type { JSX } from "preact";
import { type Metric, traitsOf } from "../../src/engine/metric.ts";
import { levelLabel, symbolOf } from "../../src/figure/text/labels.ts";
import { numberLabel } from "../../src/figure/text/numbers.ts";
import { type Label, label, plainText } from "../../src/figure/text/runs.ts";
import { symbol } from "../../src/figure/text/symbols.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { descriptionOf } from "../../src/model/elements.ts";
import type { Model } from "../../src/model/model.ts";
import { SAMPLED_DIGITS } from "../../src/run/spread.ts";
import { wording } from "../problems.ts";
import { variableNames } from "../state/studies.ts";
import type { Reading } from "../studio/readout.ts";

export function Runs({ of }: { of: Label }): JSX.Element {
  const runs = of.map(({ text, face, script }, k) => {
    const Tag = script ?? "span";
    return (
      <Tag key={k} class={face}>
        {text}
      </Tag>
    );
  });
  return <span>{runs}</span>;
}

export const Name = ({ of }: { of: string }): JSX.Element => (
  <span class="name">
    <Runs of={symbol(of)} />
  </span>
);

export const Amount = ({ of, digits = 5 }: { of: number; digits?: number }): JSX.Element =>
  Number.isFinite(of) ? <Runs of={numberLabel(of, digits)} /> : <span>–</span>;

/** What can be varied, for a list to choose from. */
export const nameOptions = (model: Model): [string, string][] =>
  variableNames(model).map((name): [string, string] => {
    const letters = /^[a-zA-Z]+$/.test(name) ? plainText(symbol(name)) : name;
    return [name, [letters, descriptionOf(model, name)].filter(Boolean).join("  ·  ")];
  });

const headingOf = (metric: Metric): Label =>
  traitsOf(metric).symbol ? symbolOf(metric) : label(traitsOf(metric).choice);

function termOf(metric: Metric): Label {
  if (metric.statistic === "above") return label("Chance that ", levelLabel(metric, ">"));
  const term = metric.of ? label(headingOf(metric), " of ", symbol(metric.of)) : headingOf(metric);
  return metric.statistic ? label(term, metric.statistic === "median" ? ", median (95%)" : ", samples without") : term;
}

function Value({ of: { value, interval, ...metric }, digits }: { of: Reading; digits?: number }): JSX.Element {
  const { categories } = traitsOf(metric);
  if (categories) return <>{categories[value] ?? "–"}</>;
  if (!metric.statistic || Number.isNaN(value)) return <Amount of={value} digits={digits} />;
  const [middle, low, high] = [interval ? value : 100 * value, ...(interval ?? [])].map((each, k) => (
    <Amount key={k} of={each} digits={SAMPLED_DIGITS} />
  ));
  return interval ? (
    <>
      {middle} ({low} to {high})
    </>
  ) : (
    <>{middle}%</>
  );
}

/** The rows of a description list. */
export const Readings = ({ of, digits }: { of: readonly Reading[]; digits?: number }): JSX.Element[] =>
  of.map((reading) => (
    <div key={reading.name}>
      <dt>
        <Runs of={termOf(reading)} />
      </dt>
      <dd>
        <Value of={reading} digits={digits} />
        {reading.status !== "ok" && <span class="badge caution">{reading.status}</span>}
      </dd>
    </div>
  ));

export function Problem({ of }: { of: Diagnostic }): JSX.Element {
  const { message, fix } = wording(of);
  const line = of.span && `line ${of.span.line}`;
  const where = [of.file === "model" ? undefined : of.file, line].filter(Boolean).join(", ");
  return (
    <>
      {where && <span class="where">{where}: </span>}
      {message}
      {fix && <span class="fix"> Fix: {fix}</span>}
    </>
  );
}

interface ProblemsProps {
  readonly of: readonly Diagnostic[] | undefined;
  readonly severity: "error" | "warning";
  readonly title?: string;
  readonly children?: JSX.Element;
}

export function Problems({ of, severity, title, children }: ProblemsProps): JSX.Element | null {
  if (!of?.length) return null;
  return (
    <div class={`problems ${severity}`} role={severity === "error" ? "alert" : "note"}>
      <div>
        {title && <strong>{title}</strong>}
        <ul>
          {of.map((diagnostic, k) => (
            <li key={k}>
              <Problem of={diagnostic} />
            </li>
          ))}
        </ul>
      </div>
      {children}
    </div>
  );
}
