import type { JSX } from "preact";
import { descriptionOf } from "../../src/model/elements.ts";
import { risingIn } from "../../src/studies/simulate/shown.ts";
import { model } from "../state/store.ts";
import { Chip } from "./fields.tsx";
import { Name } from "./text.tsx";

interface TogglesProps {
  /** Begins the label of each, as in "Show". */
  readonly verb: string;
  readonly names: readonly string[];
  readonly chosen: readonly string[];
  onChange(chosen: string[]): void;
}

/** A chip for each name. What is chosen keeps its order, and has a chip even if it is not among the names. */
export const Toggles = ({ verb, names, chosen, onChange }: TogglesProps): JSX.Element => (
  <div class="toggles">
    {[...new Set([...names, ...chosen])].map((name) => (
      <Chip
        key={name}
        label={`${verb} ${name}`}
        on={chosen.includes(name)}
        onToggle={(on) => onChange(on ? [...chosen, name] : chosen.filter((each) => each !== name))}
      >
        <span title={descriptionOf(model.value, name)}>
          {risingIn(name) && "increase of "}
          <Name of={risingIn(name) ?? name} />
        </span>
      </Chip>
    ))}
  </div>
);
