import { REGIMES, type Regime } from "../../engine/status.ts";
import { type Axis, indexAxis } from "../layout/axis.ts";
import { areaEntry, type LegendEntry } from "../layout/legend.ts";
import { INK } from "../style.ts";
import { type Label, label } from "../text/runs.ts";

/** From Okabe and Ito's set, and of different lightness so that they survive printing in grey. */
const LOOKS: Readonly<Record<Regime, readonly [name: string, color: string]>> = {
  "disease-free": ["Disease-free", INK.diseaseFree],
  bistable: ["Bistable", "#56b4e9"],
  endemic: ["Endemic", "#d55e00"],
  oscillating: ["Oscillating", "#004c80"],
  outbreak: ["Outbreak", "#f0e442"],
  collapse: ["Collapse", "#000000"],
};

export const REGIME_COLORS = REGIMES.map((regime) => LOOKS[regime][1]);

const regimesIn = (values: Float64Array): number[] => [...REGIMES.keys()].filter((regime) => values.includes(regime));
const nameOf = (regime: number): Label => label(LOOKS[REGIMES[regime]][0]);

export function regimeEntries(values: Float64Array): LegendEntry[] {
  return regimesIn(values).map((regime) => areaEntry(nameOf(regime), REGIME_COLORS[regime]));
}

/** An axis of the regimes that occur, and each cell's place on it. */
export function regimeAxis(values: Float64Array, title: Label): { axis: Axis; places: Float64Array } {
  const present = regimesIn(values);
  return {
    axis: indexAxis(present.length ? present.map(nameOf) : [[]], title),
    places: values.map((regime) => (Number.isNaN(regime) ? regime : present.indexOf(regime))),
  };
}
