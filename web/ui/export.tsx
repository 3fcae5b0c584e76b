import "../styles/export.css";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Drawing, FIGURE_FORMATS, type FigureFormat } from "../../src/figure/figure.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import type { Figure } from "../../src/studies/kinds.ts";
import { studyText } from "../../src/studies/study-file.ts";
import { commandFor, modelFileOf } from "../command.ts";
import type { Outcome } from "../problems.ts";
import { Button, Choice, CopyButton, NumberField } from "./fields.tsx";
import { Modal } from "./modal.tsx";
import { Svg } from "./picture.tsx";
import { save } from "./save.ts";
import { press, type Subject } from "./subjects.ts";
import { Problems } from "./text.tsx";

const JOURNALS: Record<NonNullable<FigureOptions["journal"]>, string> = {
  nature: "Nature",
  elsevier: "Elsevier",
  springer: "Springer",
  plos: "PLOS",
};
const WIDTHS = [
  ["", "automatic"],
  ["1", "one column"],
  ["2", "two columns"],
] as const;

function Size({ subject, figure }: { subject: Subject; figure?: Drawing }): JSX.Element {
  const options = subject.study.value.figure ?? {};
  // A preset that is chosen now must not lose to a size that was typed before.
  const preset = (parts: FigureOptions): void => subject.restyle({ width: undefined, height: undefined, ...parts });
  const field = (key: "width" | "height" | "dpi", label: string): JSX.Element => (
    <NumberField
      label={label}
      caption={label}
      value={options[key]}
      placeholder={figure && String(Math.round(figure[key]))}
      onCommit={(value) => subject.restyle({ [key]: value })}
      onClear={() => subject.restyle({ [key]: undefined })}
    />
  );
  return (
    <>
      <div class="row">
        <Choice
          label="Journal"
          caption="Journal"
          value={options.journal ?? ""}
          options={[["", "none"], ...Object.entries(JOURNALS)]}
          onChoose={(name) => preset({ journal: (name || undefined) as FigureOptions["journal"], dpi: undefined })}
        />
        <Choice
          label="Columns"
          caption="Columns"
          value={String(options.columns ?? "")}
          options={WIDTHS}
          onChoose={(count) => preset({ columns: (Number(count) || undefined) as FigureOptions["columns"] })}
        />
      </div>
      <div class="row">
        {field("width", "Width (mm)")}
        {field("height", "Height (mm)")}
        {field("dpi", "Dots per inch")}
      </div>
    </>
  );
}

export function Export({ subject }: { subject: Subject }): JSX.Element {
  const [{ name, csv, Files, extras = [] }, study, obstacle] = [subject, subject.study.value, subject.obstacle?.value];
  const [drawn, setDrawn] = useState<{ of: unknown; outcome: Outcome<Drawing> }>();
  const [format, setFormat] = useState<FigureFormat>("pdf");
  const [writing, setWriting] = useState<string>();
  const [failure, setFailure] = useState<readonly Diagnostic[]>();
  useEffect(() => {
    let isLatest = true;
    if (!obstacle) subject.figure(study.figure ?? {}).then((outcome) => isLatest && setDrawn({ of: study, outcome }));
    return () => {
      isLatest = false;
    };
  }, [study, obstacle]);

  const { value: figure, problems } = drawn?.outcome ?? {};
  const write = async (file: string, make: () => Promise<Outcome<Blob>>): Promise<void> => {
    setWriting(file);
    const made = await make();
    if (made.value) save(file, made.value);
    setFailure(made.problems);
    setWriting(undefined);
  };
  const writeFigure = (chosen: FigureFormat): void => {
    setFormat(chosen);
    void write(`${name}.${chosen}`, () => press.ask((remote) => remote.encode(figure as Figure, chosen)));
  };
  const isReady = !obstacle && drawn?.of === study;
  const command = commandFor(study, name, format);
  return (
    <Modal title={`Export the ${subject.title}`} class="exporting">
      {() => (
        <>
          <div class="export">
            <div class={`proof${isReady ? "" : " pending"}`}>
              {figure && (
                <div class="sheet" style={{ maxWidth: `${figure.width * 1.15}mm` }}>
                  <Svg markup={figure.svg} />
                </div>
              )}
              {obstacle && !figure && <p class="hint">{obstacle}</p>}
              <Problems severity="error" title="This cannot be drawn" of={problems} />
              <Problems severity="warning" of={figure?.warnings} />
            </div>
            <div class="stack">
              <h3>Figure</h3>
              <Size subject={subject} figure={figure} />
              <div class="row buttons">
                {FIGURE_FORMATS.map((each) => (
                  <Button key={each} kind="primary" disabled={!isReady || !figure} onClick={() => writeFigure(each)}>
                    {each.toUpperCase()}
                  </Button>
                ))}
              </div>
              <h3>{Files ? "Report and model" : "Numbers and settings"}</h3>
              {Files && <Files />}
              <div class="row buttons">
                {csv && (
                  <Button icon="download" disabled={Boolean(obstacle)} onClick={() => write(`${name}.csv`, csv)}>
                    CSV
                  </Button>
                )}
                {extras.map(({ label, file, make }) => (
                  <Button key={file} icon="download" disabled={Boolean(obstacle)} onClick={() => write(file, make)}>
                    {label}
                  </Button>
                ))}
                {study.kind !== "diagram" && (
                  <Button icon="download" onClick={() => save(`${name}.json`, new Blob([studyText(study)]))}>
                    Study
                  </Button>
                )}
                <Button icon="download" onClick={() => save(`${name}.epi`, new Blob([modelFileOf(study)]))}>
                  Model
                </Button>
              </div>
              <p class="hint" role="status">
                {writing ? `Writing ${writing}…` : "An SVG or a PNG carries its study: open it here to go on from it."}
              </p>
              <Problems severity="error" title="The file could not be written" of={failure} />
            </div>
          </div>
          <footer class="stack">
            <h3>The same on the command line{command.needs && `, in the folder of the ${command.needs} file`}</h3>
            <div class="command">
              <code>{command.text}</code>
              <CopyButton icon="copy" label="Copy the command" text={() => command.text}>
                Copy
              </CopyButton>
            </div>
          </footer>
        </>
      )}
    </Modal>
  );
}
