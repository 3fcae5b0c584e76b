import type { ComponentChildren, JSX } from "preact";
import type { Observations } from "../../src/engine/integration.ts";
import { counted } from "../../src/model/limits.ts";
import { Button } from "./fields.tsx";

interface LoadedProps {
  /** Ends the button's label, as in "the observations". */
  readonly what: string;
  readonly children: ComponentChildren;
  onRemove(): void;
}

/** A setting that no field can hold, with the button that removes it. */
export const Loaded = ({ what, children, onRemove }: LoadedProps): JSX.Element => (
  <div class="row loaded">
    <p>{children}</p>
    <Button icon="close" label={`Remove ${what}`} onClick={onRemove} />
  </div>
);

export function observedText({ times, series }: Observations): string {
  const names = series.map(({ of, increase }) => (increase ? `the increase of ${of}` : of));
  return `${counted(times.length, "observation")} of ${names.join(", ")}`;
}
