import type { JSX } from "preact";
import type { Equilibrium, Numbers } from "../../src/analysis/analyze.ts";
import type { Complex } from "../../src/analysis/routh.ts";
import { leadingEigenvalues, totalsOf } from "../../src/analysis/summary.ts";
import { arrayOf } from "../../src/model/elements.ts";
import { model } from "../state/store.ts";
import { useLoaded } from "./lazy.ts";
import { scrolling } from "./scrolling.ts";
import { Amount, Name } from "./text.tsx";

const TONES = { stable: "good", unstable: "bad", neutral: "caution", unknown: "caution" };

/** A complex pair is written once. */
const Eigenvalue = ({ of: { re, im } }: { of: Complex }): JSX.Element => (
  <li class={re > 0 ? "growing" : undefined}>
    <Amount of={re} digits={4} />
    {im > 0 && (
      <>
        {" ± "}
        <Amount of={im} digits={4} />
        {"\u2009"}
        <i>i</i>
      </>
    )}
  </li>
);

function Row({ of, states }: { of: Equilibrium; states: readonly string[] }): JSX.Element {
  const totals = new Map(totalsOf(model.value, of));
  const leading = leadingEigenvalues(model.value, of);
  const stability = of.stability ?? "unknown";
  return (
    <tbody>
      <tr>
        <th scope="rowgroup" rowSpan={2}>
          {of.kind === "endemic" ? "Endemic" : "Disease-free"}{" "}
          <span class={`badge ${TONES[stability]}`}>{stability}</span>
        </th>
        {states.map((name) => (
          <td key={name}>
            <Amount of={totals.get(name) ?? Number.NaN} />
          </td>
        ))}
      </tr>
      <tr>
        <td colSpan={states.length} class="eigenvalues">
          <ul>
            <li class="lead">{leading.length < of.eigenvalues.length ? "Leading eigenvalues" : "Eigenvalues"}</li>
            {leading.map((value, k) => value.im >= 0 && <Eigenvalue key={k} of={value} />)}
          </ul>
        </td>
      </tr>
    </tbody>
  );
}

export function Equilibria({ of }: { of: Numbers }): JSX.Element {
  const { equilibria } = of;
  const Copy = useLoaded(async () => (await import("./equilibria-copy.tsx")).CopyEquilibria)?.value;
  const states = [...new Set(of.states.map(arrayOf))];
  if (of.periodic) return <p class="hint">A model with a period has no equilibria.</p>;
  if (!equilibria.length) return <p class="hint">No equilibrium was found here.</p>;
  return (
    <>
      <div class="scrolls" {...scrolling("Table of equilibria")}>
        <table class="equilibria" aria-label="Equilibria">
          <thead>
            <tr>
              <th scope="col">Equilibrium</th>
              {states.map((name) => (
                <th key={name} scope="col">
                  <Name of={name} />
                </th>
              ))}
            </tr>
          </thead>
          {equilibria.map((each, k) => (
            <Row key={k} of={each} states={states} />
          ))}
        </table>
      </div>
      {Copy && <Copy of={of} />}
    </>
  );
}
