// The report, and the other files that are written from the model alone.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Outcome } from "../problems.ts";
import { model, stem } from "../state/store.ts";
import { Studio } from "../studio/client.ts";
import type { Order, Written } from "../studio/paper.ts";
import { Button } from "../ui/fields.tsx";
import { Optional } from "../ui/optional.tsx";
import { save } from "../ui/save.ts";
import { Problems } from "../ui/text.tsx";
import { changeOverview, diagramStudy, overview } from "./state.ts";

/** Of its own, so that a long report can be stopped. */
const writer = new Studio();
const writing = signal<Order | undefined>(undefined);
const written = signal<{ of: Order; outcome: Outcome<Written> } | undefined>(undefined);

const FILES: Readonly<Record<Order["format"], readonly [button: string, label: string, suffix: string]>> = {
  docx: ["Word", "Report for Word", "-report"],
  tex: ["LaTeX", "Report in LaTeX, zipped with its figures", "-report"],
  html: ["HTML", "Report as HTML", "-report"],
  sbml: ["SBML", "Model as SBML", ""],
  tikz: ["TikZ", "Diagram as TikZ", "-diagram"],
};

async function write(format: Order["format"]): Promise<void> {
  const order = { format, name: stem.value + FILES[format][2], study: diagramStudy.value, until: overview.value.until };
  [writing.value, written.value] = [order, undefined];
  const outcome = await writer.ask((remote) => remote.paper(order));
  if (writing.value !== order) return;
  [writing.value, written.value] = [undefined, { of: order, outcome }];
  if (outcome.value) save(outcome.value.name, outcome.value.blob);
}

function stop(): void {
  writing.value = undefined;
  writer.end();
}

const Download = ({ of }: { of: Order["format"] }): JSX.Element => (
  <Button icon="download" label={FILES[of][1]} disabled={Boolean(writing.value)} onClick={() => write(of)}>
    {FILES[of][0]}
  </Button>
);

export function Downloads(): JSX.Element {
  const outcome = written.value?.of.study === diagramStudy.value ? written.value.outcome : undefined;
  const { value, problems } = outcome ?? {};
  return (
    <div class="stack downloads">
      <p class="hint">The analysis, with sensitivities and figures.</p>
      <div class="row inline">
        <Optional
          label="End time of the report"
          caption="End time"
          value={overview.value.until}
          usual={model.value.objective ? "for the optimum" : "automatic"}
          onChange={(until) => changeOverview({ until })}
        />
      </div>
      <div class="row">
        <Download of="docx" />
        <Download of="tex" />
        <Download of="html" />
      </div>
      <p class="hint">The model and its diagram, for other programs.</p>
      <div class="row">
        <Download of="sbml" />
        <Download of="tikz" />
      </div>
      <div class="row progress" role="status">
        {writing.value && (
          <>
            <span class="hint">Writing {writing.value.name}…</span>
            <Button onClick={stop}>Stop</Button>
          </>
        )}
        {value && <span class="hint">Saved {value.name}.</span>}
      </div>
      <Problems severity="error" title="The file could not be written" of={problems} />
      <Problems severity="warning" of={value?.warnings} />
    </div>
  );
}
