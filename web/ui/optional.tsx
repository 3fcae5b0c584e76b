import type { JSX } from "preact";
import { timeLabel } from "../../src/figure/text/labels.ts";
import { plainText } from "../../src/figure/text/runs.ts";
import { model } from "../state/store.ts";
import { NumberField } from "./fields.tsx";

interface OptionalProps {
  readonly label: string;
  readonly caption?: string;
  readonly value: number | undefined;
  /** What holds while the field is empty. */
  readonly usual: string | number | undefined;
  readonly base?: number;
  onChange(value: number | undefined): void;
}

/** A number that may be left out. */
export const Optional = ({ label, caption = label, usual = "", onChange, ...rest }: OptionalProps): JSX.Element => (
  <NumberField
    {...rest}
    label={label}
    caption={caption}
    placeholder={String(usual)}
    onCommit={onChange}
    onClear={() => onChange(undefined)}
  />
);

export const EndTime = (props: Pick<OptionalProps, "value" | "usual" | "onChange">): JSX.Element => (
  <Optional {...props} label="End time" caption={plainText(timeLabel(model.value)).replace("Time", "End time")} />
);
