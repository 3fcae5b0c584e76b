import { computed } from "@preact/signals";
import type { JSX } from "preact";
import {
  isControlled,
  METRIC_KINDS,
  type Metric,
  type MetricKind,
  needsEquilibria,
  parseMetric,
  traitsOf,
} from "../../src/engine/metric.ts";
import { timeLabel } from "../../src/figure/text/labels.ts";
import { plainText } from "../../src/figure/text/runs.ts";
import { gathered } from "../../src/model/elements.ts";
import type { Model } from "../../src/model/model.ts";
import { attempt } from "../problems.ts";
import { openObservations } from "../state/files.ts";
import { change, changeStudy, isSampled, model, study } from "../state/store.ts";
import { integrates, withMetrics } from "../state/studies.ts";
import { Button, Choice, FileButton, NumberField, Section } from "./fields.tsx";
import { Loaded, observedText } from "./loaded.tsx";
import { Optional } from "./optional.tsx";

const metrics = computed(() => study.value.metrics);
const data = computed(() => study.value.data);
const from = computed(() => study.value.from);
const until = computed(() => study.value.until);

const choose = (names: readonly string[]): void =>
  change({ study: withMetrics(model.value, study.value, [...new Set(names)]) });

const parsed = (of: Model, name: string): Metric | undefined => attempt(() => parseMetric(of, name)).value;
const takesQuantity = (of: Model, kind: MetricKind): boolean => Boolean(parsed(of, `${kind}:${of.states[0].name}`));

function metricName(of: Model, kind: MetricKind, quantity?: string): string {
  const subject = quantity || (of.infected.length ? "" : of.states[0].name);
  return subject && takesQuantity(of, kind) ? `${kind}:${subject}` : kind;
}

const offered = (): MetricKind[] =>
  METRIC_KINDS.filter((kind) => {
    const { needsData, categories } = traitsOf({ kind });
    if (isControlled({ kind })) return model.value.objective;
    // A category has no median.
    if (categories && isSampled.value) return false;
    return needsData ? data.value : model.value.infected.length || !needsEquilibria({ kind });
  });

function MetricEditor({ all, place }: { all: readonly string[]; place: number }): JSX.Element {
  const of = model.value;
  const metric = parsed(of, all[place]);
  const kinds = [...new Set([...offered(), ...(metric ? [metric.kind] : [])])];
  const quantities = [
    ...new Set([...gathered([...of.states, ...of.definitions]), ...of.states.map(({ name }) => name)]),
  ].map((name): [string, string] => [name, name]);
  const set = (kind: MetricKind, quantity?: string): void => choose(all.with(place, metricName(of, kind, quantity)));
  return (
    <div class="row metric">
      <Choice
        label={`Metric ${place + 1}`}
        value={metric?.kind as MetricKind}
        options={kinds.map((kind) => [kind, traitsOf({ kind }).choice])}
        onChoose={(kind) => set(kind, metric?.of)}
      />
      {metric && takesQuantity(of, metric.kind) && (
        <Choice
          label={`Quantity of metric ${place + 1}`}
          value={metric.of ?? ""}
          options={of.infected.length ? [["", "all infected"], ...quantities] : quantities}
          onChoose={(quantity) => set(metric.kind, quantity)}
        />
      )}
      {all.length > 1 && (
        <Button icon="close" label={`Remove metric ${place + 1}`} onClick={() => choose(all.toSpliced(place, 1))} />
      )}
    </div>
  );
}

function removeObservations(): void {
  const kept = metrics.value.filter(
    (name) => !attempt(() => traitsOf(parseMetric(model.value, name))).value?.needsData,
  );
  const names = kept.length ? kept : [metricName(model.value, "final")];
  change({ study: withMetrics(model.value, { ...study.value, data: undefined }, names) });
}

export function Metrics(): JSX.Element {
  const [all, of] = [metrics.value, model.value];
  const candidates = [undefined, ...of.states.map(({ name }) => name)].flatMap((quantity) =>
    offered().map((kind) => (quantity ? `${kind}:${quantity}` : metricName(of, kind))),
  );
  const next = candidates.find((name) => !all.includes(name) && parsed(of, name));
  return (
    <Section title="Metrics">
      {all.map((_, place) => (
        <MetricEditor key={place} all={all} place={place} />
      ))}
      {!of.infected.length && (
        <p class="hint">For R₀ and equilibria, give the model a line such as “infected: E, I”.</p>
      )}
      {integrates(of, all) && (
        <div class="row inline">
          <Optional
            label="Start of the window"
            caption="From"
            value={from.value}
            usual={0}
            onChange={(value) => changeStudy({ from: value })}
          />
          <NumberField
            label="End time"
            caption={plainText(timeLabel(of)).replace("Time", "End time")}
            value={until.value}
            placeholder={data.value && "last observation"}
            onCommit={(value) => changeStudy({ until: value })}
            onClear={data.value && (() => changeStudy({ until: undefined }))}
          />
        </div>
      )}
      {data.value && (
        <Loaded what="the observations" onRemove={removeObservations}>
          {observedText(data.value)}
        </Loaded>
      )}
      <div class="row actions">
        {next && (
          <Button kind="quiet" icon="plus" label="Add a metric" onClick={() => choose([...all, next])}>
            Metric
          </Button>
        )}
        <FileButton kind="quiet" label="Open observations to fit" onFile={openObservations}>
          Observations
        </FileButton>
      </div>
    </Section>
  );
}
