// The settings that most studies leave alone.
import type { JSX } from "preact";
import type { Integration } from "../../src/engine/integration.ts";
import { COLOR_MAPS } from "../../src/figure/colormaps.ts";
import type { FigureOptions } from "../../src/figure/options.ts";
import { badValue, readNumbers } from "../../src/io/option-values.ts";
import { fieldText, readField } from "../numbers.ts";
import { changeFigure, changeStudy, look, study, view } from "../state/store.ts";
import { Chip, Choice, Field, NumberField, Section } from "./fields.tsx";

const SOLVERS = [
  ["auto", "Automatic"],
  ["dopri5", "Dormand-Prince 5(4)"],
  ["stiff", "Rosenbrock, for stiff models"],
  ["rk4", "Runge-Kutta 4, fixed step"],
] as const;
const USUAL_STEP = 0.1;

type Method = NonNullable<Integration["solver"]>;

function chooseSolver(solver: Method): void {
  if (solver === "rk4") changeStudy({ solver, step: USUAL_STEP, maxStep: undefined, rtol: undefined, atol: undefined });
  else changeStudy({ solver: solver === "auto" ? undefined : solver, step: undefined });
}

export function Solver(): JSX.Element {
  const { solver = "auto" } = study.value;
  const field = (key: "step" | "maxStep" | "rtol" | "atol", label: string, placeholder?: string): JSX.Element => (
    <NumberField
      key={key}
      label={label}
      caption={label}
      value={study.value[key]}
      placeholder={placeholder}
      onCommit={(value) => changeStudy({ [key]: value })}
      onClear={placeholder ? () => changeStudy({ [key]: undefined }) : undefined}
    />
  );
  return (
    <Section title="Solver" closed>
      <Choice<Method> label="Method" value={solver} options={SOLVERS} onChoose={chooseSolver} />
      <div class="row">
        {solver === "rk4"
          ? field("step", "Step")
          : [
              field("rtol", "Relative tol.", "1e-6"),
              field("atol", "Absolute tol.", "auto"),
              field("maxStep", "Longest step", "auto"),
            ]}
      </div>
    </Section>
  );
}

function readRange(text: string): [number, number] {
  const ends = text.split(/:|\sto\s/);
  if (ends.length !== 2) badValue("a range has two ends", "write it like 0 to 5");
  return [readField(ends[0]), readField(ends[1])];
}

const LABELS = { title: "Title", xLabel: "x label", yLabel: "y label", colorLabel: "Colour bar label" } as const;
const MAPS = COLOR_MAPS.flatMap((name) => [name, `${name}-reversed`]).map((name) => [name, name] as const);

const Colors = ({ options }: { options: FigureOptions }): JSX.Element => (
  <>
    <div class="row">
      <Choice
        label="Colour map"
        caption="Colour map"
        value={options.colorMap ?? ""}
        options={[["", "automatic"], ...MAPS]}
        onChoose={(name) => changeFigure({ colorMap: name || undefined })}
      />
      <Chip
        label="log colours"
        on={Boolean(options.logColor)}
        onToggle={(on) => changeFigure({ logColor: on || undefined })}
      >
        log
      </Chip>
    </div>
    <div class="row">
      <Field
        label="Colour range"
        caption="Colour range"
        placeholder="0 to 5"
        text={options.colorRange?.map(fieldText).join(" to ") ?? ""}
        onCommit={(text) => changeFigure({ colorRange: text.trim() ? readRange(text) : undefined })}
      />
      <Field
        label="Contours"
        caption="Contours"
        placeholder="1.5, 2, 3"
        text={options.contours?.map(fieldText).join(", ") ?? ""}
        onCommit={(text) => changeFigure({ contours: text.trim() ? readNumbers(text) : undefined })}
      />
    </div>
  </>
);

export function Appearance(): JSX.Element {
  const [options, isSweep] = [look.value, view.value === "sweep"];
  return (
    <Section title="Appearance" closed>
      {isSweep && <Colors options={options} />}
      {Object.entries(LABELS)
        .filter(([key]) => isSweep || key !== "colorLabel")
        .map(([key, label]) => (
          <Field
            key={key}
            label={label}
            caption={label}
            placeholder={key === "title" ? "Symbols go between dollar signs: $R_0$" : "automatic"}
            text={options[key as keyof typeof LABELS] ?? ""}
            onCommit={(text) => changeFigure({ [key]: text || undefined })}
          />
        ))}
      {view.value !== "simulate" && (
        <div class="row">
          <Chip
            label="log y for curves"
            on={Boolean(options.logY)}
            onToggle={(on) => changeFigure({ logY: on || undefined })}
          >
            log y for curves
          </Chip>
        </div>
      )}
    </Section>
  );
}
