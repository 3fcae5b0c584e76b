// The chart and the tables of a sensitivity analysis.

import type { JSX } from "preact";
import { METRIC_KINDS, traitsOf } from "../../src/engine/metric.ts";
import {
  describeInput,
  describeRuns,
  describeSummary,
  headingsOf,
  indexText,
  METHOD_NAMES,
} from "../../src/studies/sensitivity/report.ts";
import { ranked } from "../../src/studies/sensitivity/result.ts";
import { screen } from "../state/run.ts";
import { proceed, type ShownIndices, shown, status, stop } from "../state/sensitivity.ts";
import { changeFigure, sampling } from "../state/store.ts";
import { Chip } from "./fields.tsx";
import { PictureView, useScreen, WIDEST } from "./picture.tsx";
import { Gate, Hint, ModelHeading, Progress } from "./result.tsx";
import { Amount, Name, Problems } from "./text.tsx";

function Table({ of: { summary: assessment }, metric }: { of: ShownIndices; metric: string }): JSX.Element {
  const { method, results, inputs, values, distributions } = assessment;
  const symbol = METRIC_KINDS.filter((kind) => kind === metric).map((kind) => traitsOf({ kind }).symbol)[0];
  const summary = distributions?.[metric];
  return (
    <div class="scrolls">
      <table class="indices">
        <caption>
          <strong>{symbol ? <Name of={symbol} /> : metric}</strong>{" "}
          {summary ? (
            describeSummary(summary)
          ) : (
            <>
              = <Amount of={values?.[metric] ?? Number.NaN} digits={7} />
            </>
          )}
        </caption>
        <thead>
          <tr>
            <th scope="col">input</th>
            <th scope="col">{distributions ? "drawn from" : "value"}</th>
            {headingsOf(method).map((heading, k) => (
              <th key={k} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ranked(results[metric]).map(([name, indices]) => (
            <tr key={name}>
              <th scope="row">
                <Name of={name} />
              </th>
              <td>
                {inputs
                  .filter((input) => input.name === name)
                  .map((input) => describeInput(input) || <Amount key={name} of={input.value} />)}
              </td>
              {Object.entries(indices).map(([key, value]) => (
                <td key={key}>{indexText(method, key, value).replace(/-(?=\d)/g, "−")}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Indices(): JSX.Element {
  const room = useScreen<HTMLElement>((measured) => {
    screen.value = measured;
  }, WIDEST);
  const [now, last, { method, figure }] = [status.value, shown.value, sampling.value];
  const picture = last?.picture.value;
  const stale = now.phase === "done" ? undefined : "stale";
  return (
    <section class="card plane" aria-label="Result">
      <header>
        <ModelHeading />
        {method !== "local" && (
          <Chip
            label="Draw the samples"
            on={Boolean(figure?.scatter)}
            onToggle={(on) => changeFigure({ scatter: on || undefined })}
          >
            Samples
          </Chip>
        )}
      </header>
      <figure ref={room} aria-label="Sensitivity" aria-busy={now.phase === "computing"} class={stale}>
        {picture ? <PictureView of={picture} /> : <div class="blank" />}
        <Gate now={now} unit="run" onProceed={proceed} />
      </figure>
      <footer>
        <Hint>
          {last && !stale && `${METHOD_NAMES[last.study.method]} ${describeRuns(last.study, last.summary.runs)}.`}
        </Hint>
        <Progress now={now} unit="run" onStop={stop} onProceed={proceed} />
      </footer>
      <Problems severity="error" title="This cannot be computed" of={now.phase === "failed" ? now.problems : []} />
      <Problems severity="error" title="This cannot be drawn" of={last?.picture.problems} />
      {last && (
        <div class={`tables ${stale ?? ""}`}>
          <Problems
            severity="warning"
            of={[
              ...last.summary.warnings.filter(({ code }) => code !== "default-inputs"),
              ...(picture?.warnings ?? []),
            ]}
          />
          {Object.keys(last.summary.results).map((metric) => (
            <Table key={metric} of={last} metric={metric} />
          ))}
        </div>
      )}
    </section>
  );
}
