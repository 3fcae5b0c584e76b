// The fit's file: which of its sheets, columns and rows are read, and what the reader makes of them.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { INCREASE } from "../../src/io/data/quantities.ts";
import type { Choices, Survey } from "../../src/io/data/survey.ts";
import { gathered } from "../../src/model/elements.ts";
import { openFitTable } from "../state/files.ts";
import { fitStudy } from "../state/fit.ts";
import { model } from "../state/store.ts";
import { choose, lastTable, removeTable, table } from "../state/table.ts";
import { Button, Choice, Field, FileButton, Section } from "./fields.tsx";
import { Loaded, observedText } from "./loaded.tsx";
import { scrolling } from "./scrolling.ts";
import { Problems } from "./text.tsx";

const optionsOf = (texts: readonly string[]): [string, string][] => texts.map((text) => [text, text || "(empty)"]);

function Series({ of: { columns, numeric, isWide, choices } }: { of: Survey }): JSX.Element {
  const { observe = [], time } = choices;
  const names = gathered([...model.value.states, ...model.value.definitions]);
  const keys = [...names, ...gathered(model.value.states).map((name) => INCREASE + name)];
  const isFree = (key: string): boolean => !observe.some(({ of }) => of === key);
  const spare = numeric.find((name) => name !== time && !observe.some(({ column }) => column === name));
  const next = keys.find(isFree);
  return (
    <>
      {observe.map((series, k) => (
        <div key={k} class="row">
          {series.column !== undefined && (
            <Choice
              label={`Column ${k + 1}`}
              caption="Column"
              value={series.column}
              options={optionsOf(columns.filter((name) => name !== time))}
              onChoose={(column) => choose({ observe: observe.with(k, { ...series, column }) })}
            />
          )}
          <Choice
            label={`Column ${k + 1} observes`}
            caption={isWide ? "The row observes" : "observes"}
            value={series.of}
            options={[...new Set([...keys.filter((key) => key === series.of || isFree(key)), series.of])].map((key) => [
              key,
              key.replace(INCREASE, "increase of "),
            ])}
            onChoose={(of) => choose({ observe: observe.with(k, { ...series, of }) })}
          />
          {observe.length > 1 && (
            <Button
              icon="close"
              label={`Remove column ${k + 1}`}
              onClick={() => choose({ observe: observe.toSpliced(k, 1) })}
            />
          )}
        </div>
      ))}
      {!isWide && spare && next && (
        <div class="row actions">
          <Button
            kind="quiet"
            icon="plus"
            label="Add a column"
            onClick={() => choose({ observe: [...observe, { of: next, column: spare }] })}
          >
            Column
          </Button>
        </div>
      )}
    </>
  );
}

function Filters({ of: { columns, numeric, values, choices } }: { of: Survey }): JSX.Element {
  const { where = [], observe = [], time } = choices;
  const free = columns.filter((name) => name !== time && ![...where, ...observe].some(({ column }) => column === name));
  const spare = free.find((name) => !numeric.includes(name)) ?? free[0];
  const set = (k: number, column: string, value?: string): void => choose({ where: where.with(k, { column, value }) });
  return (
    <>
      {where.map(({ column, value = "" }, k) => (
        <div key={k} class="row">
          <Choice
            label={`Filter ${k + 1}`}
            caption="Rows where"
            value={column}
            options={optionsOf([column, ...free])}
            onChoose={(name) => set(k, name)}
          />
          <Choice
            label={`${column} is`}
            caption="is"
            value={value}
            options={optionsOf(values[k])}
            onChoose={(text) => set(k, column, text)}
          />
          <Button
            icon="close"
            label={`Remove filter ${k + 1}`}
            onClick={() => choose({ where: where.toSpliced(k, 1) })}
          />
        </div>
      ))}
      {spare && (
        <div class="row actions">
          <Button
            kind="quiet"
            icon="plus"
            label="Add a filter on rows"
            onClick={() => choose({ where: [...where, { column: spare }] })}
          >
            Filter
          </Button>
        </div>
      )}
    </>
  );
}

/** No time is written so. */
const TYPED = "…";

/** One of the file's own times, or a typed one, as a start before the first row must be. */
function Bound({
  side,
  choices,
  moments,
}: {
  side: "start" | "end";
  choices: Choices;
  moments: readonly string[];
}): JSX.Element {
  const [isTyping, setTyping] = useState(false);
  const [label, value = ""] = [side === "start" ? "Start (t = 0)" : "Last row", choices[side]];
  const set = (text: string): void => {
    setTyping(text === TYPED);
    if (text !== TYPED) choose({ [side]: text.trim() || undefined });
  };
  if (isTyping || (value && !moments.includes(value)))
    return <Field label={label} caption={label} text={value} placeholder={moments[0]} onCommit={set} />;
  const options: [string, string][] = [["", "as in the file"], [TYPED, "type another…"], ...optionsOf(moments)];
  return <Choice label={label} caption={label} value={value} options={options} onChoose={set} />;
}

export function Columns(): JSX.Element {
  const [{ data }, opened, last] = [fitStudy.value, table.value, lastTable.value];
  const { sheets = [], sheet = "", survey, moments = [] } = opened ?? {};
  return (
    <Section title="Observations">
      {(opened || data) && (
        <Loaded what="the observations" onRemove={removeTable}>
          {[opened?.file.name, data && observedText(data)].filter(Boolean).join(": ")}
        </Loaded>
      )}
      {sheets.length > 1 && (
        <Choice
          label="Sheet"
          caption="Sheet"
          value={sheet}
          options={optionsOf(sheets)}
          onChoose={(name) => choose({}, undefined, name)}
        />
      )}
      {survey && (
        <>
          {survey.choices.time !== undefined && (
            <Choice
              label="Time column"
              caption="Time column"
              value={survey.choices.time}
              options={optionsOf(survey.columns)}
              onChoose={(time) => choose({ time, start: undefined, end: undefined })}
            />
          )}
          <Series of={survey} />
          <Filters of={survey} />
          <div class="row">
            <Bound side="start" choices={survey.choices} moments={moments} />
            <Bound side="end" choices={survey.choices} moments={moments} />
          </div>
        </>
      )}
      {!opened && (
        <div class="row actions">
          <FileButton kind="quiet" label="Open a file of observations" onFile={openFitTable}>
            Open a file
          </FileButton>
          {last && (
            <Button kind="quiet" icon="undo" onClick={() => choose({})}>
              The last file again
            </Button>
          )}
        </div>
      )}
    </Section>
  );
}

/** What the reader refuses or doubts. */
export const Doubts = (): JSX.Element => (
  <>
    <Problems severity="error" title="The file cannot be read in this way" of={table.value?.data.problems} />
    <Problems severity="warning" of={table.value?.warnings} />
  </>
);

export function Preview({ open }: { open?: boolean }): JSX.Element | null {
  const [header, ...rows] = table.value?.survey?.preview ?? [];
  if (!header) return null;
  return (
    <details class="preview" open={open}>
      <summary>The first rows of {table.value?.file.name}</summary>
      <div {...scrolling("The first rows")}>
        <table>
          <thead>
            <tr>
              {header.map((text, k) => (
                <th key={k} scope="col">
                  {text}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, line) => (
              <tr key={line}>
                {row.map((text, k) => (
                  <td key={k}>{text}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </details>
  );
}
