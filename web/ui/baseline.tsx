import { useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import type { Outcome } from "../problems.ts";
import { BASELINE_DIGITS, basePoint, readExactly } from "../state/baseline.ts";
import { busy, previewed } from "../state/run.ts";
import { changeSelection, study } from "../state/store.ts";
import type { Readout } from "../studio/readout.ts";
import { Button } from "./fields.tsx";
import { Readings } from "./text.tsx";

/** The picture comes first, and a slider may move on. A long run is not waited out. */
const DELAY_MS = { done: 100, busy: 1500 };

/** The exact values at the baseline, under the sweep's figure. */
export function Baseline(): JSX.Element {
  const found = useSignal<{ of: unknown; outcome: Outcome<Readout> } | undefined>(undefined);
  useSignalEffect(() => {
    const [of, point] = [study.value, basePoint.value];
    // Without a picture the study is at fault, or waits for a go-ahead.
    if (!previewed.value) return undefined;
    const read = async (): Promise<void> => {
      const outcome = await readExactly(point);
      if (study.peek() === of) found.value = { of, outcome };
    };
    const timer = setTimeout(read, busy.value ? DELAY_MS.busy : DELAY_MS.done);
    return () => clearTimeout(timer);
  });
  const { value, problems } = found.value?.outcome ?? {};
  return (
    <div class="exact" aria-busy={found.value?.of !== study.value}>
      <Button kind="quiet" label="Examine the baseline" onClick={() => changeSelection({ point: basePoint.value })}>
        Baseline
      </Button>
      <dl class="readings">
        <Readings of={value?.readings ?? []} digits={BASELINE_DIGITS} />
      </dl>
      {problems && <p class="hint">{problems[0].message}</p>}
    </div>
  );
}
