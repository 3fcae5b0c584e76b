// The model as a paper would present it, at the sliders' values.

import "./model.css";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../src/model/limits.ts";
import { present } from "../../src/run/settings.ts";
import { cautious, model, study, textErrors } from "../state/store.ts";
import { isJoint, likelyAxes, ownValues, usualRange, variableNames } from "../state/studies.ts";
import type { Answer, ChapterName, Topic } from "../studio/overview.ts";
import { onScreen, pictureOf, type Screen } from "../studio/picture.ts";
import { isEnormous } from "../studio/status.ts";
import { type Answered, Queue, useAnswer } from "../ui/answer.ts";
import { Button, Chip, Choice } from "../ui/fields.tsx";
import { Optional } from "../ui/optional.tsx";
import { PictureView, useScreen } from "../ui/picture.tsx";
import { Sheet } from "../ui/sheet.tsx";
import { showExport } from "../ui/show-export.ts";
import { Amount, Name, nameOptions, Problems } from "../ui/text.tsx";
import { changeOverview, diagramStudy, overview, set } from "./state.ts";
import { diagramSubject } from "./subject.ts";

/** Numbers follow a moving slider. Algebra and layout take longer, so they have another worker and wait for a rest. */
const [quick, slow] = [new Queue(), new Queue()];
const REST_MS = 120;
/** In CSS pixels: a journal's two columns, as the page magnifies them. */
const WIDEST = 840;

const TITLES: Readonly<Record<ChapterName, readonly [heading: string, link: string]>> = {
  equations: ["Equations", "Equations"],
  reproduction: ["Reproduction number", "R0"],
  critical: ["Critical value", "Critical value"],
  formulas: ["Formulas", "Formulas"],
  equilibria: ["Equilibria and stability", "Equilibria"],
  values: ["Parameters and initial values", "Values"],
};

function useTopic(topic: Topic, queue: Queue): Answered<Answer> {
  const question = { ...topic, model: model.value.text, set: set.value };
  const inputs = [JSON.stringify(topic), question.model, question.set];
  return useAnswer(queue, (remote) => remote.overview(question), inputs, queue === slow ? REST_MS : 0);
}

interface ChapterProps {
  readonly name: ChapterName;
  readonly of: Answered<Answer>;
  /** Another chapter tells the problems and the warnings of the same answer. */
  readonly isQuiet?: boolean;
  readonly children?: ComponentChildren;
}

function Chapter({ name, of: { outcome, isBusy }, isQuiet, children }: ChapterProps): JSX.Element {
  const { value, problems } = outcome ?? {};
  return (
    <section class="chapter" id={`chapter-${name}`} aria-label={TITLES[name][0]} aria-busy={isBusy} tabIndex={-1}>
      <h2>{TITLES[name][0]}</h2>
      {children}
      {!outcome && <p class="hint">Computing…</p>}
      {problems && (isQuiet ? <p class="hint">None at these values.</p> : <Problems severity="error" of={problems} />)}
      <Sheet of={value?.chapters[name] ?? []} />
      {!isQuiet && <Problems severity="warning" of={value?.warnings} />}
    </section>
  );
}

function Diagram(): JSX.Element {
  const [screen, setScreen] = useState<Screen>();
  const room = useScreen<HTMLElement>(setScreen, WIDEST);
  const drawn = diagramStudy.value;
  const { outcome, isBusy } = useAnswer(
    slow,
    async (remote) => screen && remote.diagram({ ...drawn, figure: onScreen({}, screen) }),
    [drawn.model, drawn.set, screen],
  );
  return (
    <section class="chapter" aria-label="Flow diagram" aria-busy={isBusy}>
      <header>
        <h2>Flow diagram</h2>
        <Button kind="quiet" icon="download" onClick={() => showExport(diagramSubject())}>
          Export the diagram
        </Button>
      </header>
      <figure ref={room} class={outcome ? undefined : "awaited"} aria-busy={isBusy}>
        {outcome?.value && <PictureView of={pictureOf(outcome.value)} />}
      </figure>
      <Problems severity="warning" title="There is no diagram" of={outcome?.problems} />
    </section>
  );
}

function Critical({ names }: { names: readonly string[] }): JSX.Element {
  const stored = overview.value.critical;
  const chosen = stored && names.includes(stored.name) ? stored : { name: names[0] };
  const { name } = chosen;
  const usual = usualRange(model.value, name, ownValues(model.value).get(name) || 0);
  const vary = { from: usual.from, to: usual.to, ...chosen };
  // Not in the session, so that no link starts a long run here.
  const [isSampled, setSampled] = useState(false);
  const { samples, seed, uncertain: all = [] } = study.value;
  const uncertain = all.filter((each) => isJoint(each) || each.name !== name);
  const { level } = overview.value;
  const sought = { vary, above: level, ...(isSampled && uncertain.length > 0 && { uncertain, samples, seed }) };
  const end = (side: "from" | "to"): JSX.Element => (
    <Optional
      label={`Critical value ${side}`}
      caption={side}
      value={vary[side]}
      usual={usual[side]}
      onChange={(value) => changeOverview({ critical: present({ ...chosen, [side]: value }) })}
    />
  );
  return (
    <Chapter name="critical" of={useTopic({ about: "critical", sought }, slow)}>
      <div class="row sought">
        <Choice
          label="Critical value of"
          caption="of"
          value={name}
          options={nameOptions(model.value).filter(([each]) => names.includes(each))}
          onChoose={(other) => changeOverview({ critical: { name: other } })}
        />
        {end("from")}
        {end("to")}
        <Optional
          label="Critical level of R0"
          caption="R₀ ="
          value={level}
          usual={1}
          onChange={(value) => changeOverview({ level: value })}
        />
      </div>
      {uncertain.length > 0 && (
        <div class="row">
          <Chip label="With the sweep's uncertainty" on={isSampled} onToggle={setSampled}>
            With the sweep's uncertainty
          </Chip>
        </div>
      )}
    </Chapter>
  );
}

const Formulas = (): JSX.Element => <Chapter name="formulas" of={useTopic({ about: "formulas" }, slow)} isQuiet />;

/** The address belongs to the session, so these are no anchors. */
function Contents({ of }: { of: readonly ChapterName[] }): JSX.Element {
  const jump = (name: ChapterName): void => {
    const chapter = document.getElementById(`chapter-${name}`);
    chapter?.scrollIntoView();
    chapter?.focus({ preventScroll: true });
  };
  return (
    <nav class="contents" aria-label="Parts of the analysis">
      {of.map((name) => (
        <Button key={name} kind="quiet" onClick={() => jump(name)}>
          {TITLES[name][1]}
        </Button>
      ))}
    </nav>
  );
}

function Analysis(): JSX.Element {
  const { title, infected } = model.value;
  const text = useTopic({ about: "text" }, quick);
  const numbers = useTopic({ about: "numbers" }, quick);
  const r0 = numbers.outcome?.value?.r0;
  const names = [...new Set([...likelyAxes(model.value), ...variableNames(model.value)])].filter(
    (name) => !model.value.sizes.includes(name),
  );
  return (
    <article class="card overview">
      <header>
        <h1>{title ?? "Your model"}</h1>
        {typeof r0 === "number" && (
          <p class="headline" aria-busy={numbers.isBusy}>
            <Name of="R0" /> = <Amount of={r0} digits={6} />
          </p>
        )}
      </header>
      {textErrors.value.length > 0 && (
        <p class="problems warning" role="note">
          The text in the editor does not load yet, so this is the last model that did.
        </p>
      )}
      {infected.length > 0 && <Contents of={Object.keys(TITLES) as ChapterName[]} />}
      <Diagram />
      <Chapter name="equations" of={text} />
      {infected.length ? (
        <>
          <Chapter name="reproduction" of={numbers} />
          <Critical names={names} />
          <Formulas />
          <Chapter name="equilibria" of={numbers} isQuiet />
        </>
      ) : (
        <p class="problems warning" role="note">
          For R0, formulas and equilibria, name the infected compartments in a line such as “infected: E, I”.
        </p>
      )}
      <Chapter name="values" of={text} isQuiet />
    </article>
  );
}

/** A large model from outside waits for the user's word, as its studies do. */
export function Chapters(): JSX.Element {
  const { title, states } = model.value;
  if (!cautious.value || !isEnormous(1, states.length)) return <Analysis />;
  const agree = (): void => {
    cautious.value = false;
  };
  return (
    <article class="card overview">
      <h1>{title ?? "Your model"}</h1>
      <div class="problems warning" role="note">
        This model has {counted(states.length, "state")}, so its analysis may take a while.
        <Button kind="primary" onClick={agree}>
          Analyse it
        </Button>
      </div>
    </article>
  );
}
