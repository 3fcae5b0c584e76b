// The labelled controls that every panel is made of.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { briefText, fieldText, readField } from "../numbers.ts";
import { attempt } from "../problems.ts";
import { copyRich } from "./clipboard.ts";
import { Icon, type IconName } from "./icons.tsx";
import { Problem } from "./text.tsx";

interface Labelled {
  /** For screen readers, in full. */
  readonly label: string;
  /** What is printed above the control, if anything. */
  readonly caption?: string;
}

interface FieldProps extends Labelled {
  readonly text: string;
  /** Stands for the text while the field is not being edited. */
  readonly brief?: string;
  readonly placeholder?: string;
  readonly numeric?: boolean;
  /** Throws an `InputError` to refuse the text, which then stays in the field with the reason. */
  onCommit(text: string): void;
}

export function Field({ label, caption, text, brief = text, placeholder, numeric, onCommit }: FieldProps): JSX.Element {
  // What was typed holds only as long as the value that it was typed over.
  const [edit, setEdit] = useState<{ over: string; typed: string; problem?: Diagnostic }>();
  const [hasFocus, setFocus] = useState(false);
  const { typed = hasFocus ? text : brief, problem } = edit?.over === text ? edit : {};
  useEffect(() => setEdit((latest) => (latest?.over === text ? latest : undefined)), [text]);
  const id = useId();
  const focus = (input: HTMLInputElement): void => {
    setFocus(true);
    if (brief !== text && input.value === brief) input.setRangeText(text, 0, brief.length, "select");
  };
  const commit = (value: string): void => {
    const { problems } = attempt(() => onCommit(value));
    setEdit(problems && { over: text, typed: value, problem: problems[0] });
  };
  return (
    <>
      <label class="field">
        {caption && <span>{caption}</span>}
        <input
          type="text"
          class={numeric ? "numeric" : undefined}
          value={typed}
          placeholder={placeholder}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          data-settled={edit?.over === text ? undefined : ""}
          aria-label={label}
          aria-invalid={Boolean(problem)}
          aria-describedby={problem && id}
          onFocus={({ currentTarget }) => focus(currentTarget)}
          onBlur={() => setFocus(false)}
          onInput={({ currentTarget }) => setEdit({ over: text, typed: currentTarget.value })}
          onChange={({ currentTarget }) => commit(currentTarget.value)}
          onKeyDown={({ key }) => key === "Escape" && setEdit(undefined)}
        />
      </label>
      {problem && (
        <p class="field-error" id={id} role="alert">
          <Problem of={problem} />
        </p>
      )}
    </>
  );
}

interface NumberProps extends Labelled {
  readonly value: number | undefined;
  readonly placeholder?: string;
  /** What `0.8x` is a multiple of. */
  readonly base?: number;
  onCommit(value: number): void;
  /** Where the field may be left empty. */
  onClear?(): void;
}

export const NumberField = ({ value, base, onCommit, onClear, ...rest }: NumberProps): JSX.Element => (
  <Field
    {...rest}
    numeric
    text={value === undefined ? "" : fieldText(value)}
    brief={value === undefined ? "" : briefText(value)}
    onCommit={(text) => (onClear && !text.trim() ? onClear() : onCommit(readField(text, base)))}
  />
);

interface ChoiceProps<T> extends Labelled {
  readonly value: T;
  readonly options: readonly (readonly [value: T, text: string])[];
  onChoose(value: T): void;
}

export function Choice<T extends string>({ label, caption, value, options, onChoose }: ChoiceProps<T>): JSX.Element {
  return (
    <label class="field">
      {caption && <span>{caption}</span>}
      <select aria-label={label} value={value} onChange={({ currentTarget }) => onChoose(currentTarget.value as T)}>
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface ChipProps {
  readonly label: string;
  readonly on: boolean;
  readonly children: ComponentChildren;
  onToggle(on: boolean): void;
}

/** A checkbox in the shape of a small button. */
export const Chip = ({ label, on, onToggle, children }: ChipProps): JSX.Element => (
  <label class="chip">
    <input
      type="checkbox"
      aria-label={label}
      checked={on}
      onChange={(event) => onToggle(event.currentTarget.checked)}
    />
    {children}
  </label>
);

interface ButtonProps {
  readonly icon?: IconName;
  /** For a button that shows its icon alone, or needs more words than it shows. */
  readonly label?: string;
  readonly kind?: "primary" | "quiet";
  readonly disabled?: boolean;
  readonly children?: ComponentChildren;
  onClick(): void;
}

export const Button = ({ icon, label, kind, children, ...rest }: ButtonProps): JSX.Element => (
  <button type="button" class={kind ?? (children ? undefined : "quiet")} aria-label={label} title={label} {...rest}>
    {icon && <Icon name={icon} />}
    {children && <span>{children}</span>}
  </button>
);

export function FileButton({
  onFile,
  onFiles,
  ...button
}: Omit<ButtonProps, "onClick"> & { onFile?(file: File): void; onFiles?(files: File[]): void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = [...(currentTarget.files ?? [])];
    if (files.length) onFile?.(files[0]);
    onFiles?.(files);
    // So that the same file can be chosen again once it is mended.
    currentTarget.value = "";
  };
  return (
    <>
      <Button {...button} icon="open" onClick={() => input.current?.click()} />
      <input ref={input} type="file" multiple={Boolean(onFiles)} hidden onChange={take} />
    </>
  );
}

const CONFIRMATION_MS = 1800;

export function CopyButton({
  text,
  html,
  children,
  ...button
}: Omit<ButtonProps, "onClick"> & { text(): string; html?(): string }): JSX.Element {
  const [copied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await (html ? copyRich(html(), text()) : navigator.clipboard.writeText(text()));
    } catch {
      // A page served without HTTPS has no clipboard.
      return void prompt("Copy this:", text());
    }
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRMATION_MS);
  };
  return (
    <Button {...button} icon={copied ? "check" : button.icon} onClick={copy}>
      {copied ? "Copied" : children}
    </Button>
  );
}

interface SectionProps {
  readonly title: string;
  readonly closed?: boolean;
  readonly children: ComponentChildren;
}

export const Section = ({ title, closed, children }: SectionProps): JSX.Element => (
  <details class="section" open={!closed}>
    <summary>
      <h2>{title}</h2>
    </summary>
    <div class="stack">{children}</div>
  </details>
);
