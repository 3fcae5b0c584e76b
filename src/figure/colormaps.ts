import {
  interpolateBlues,
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolatePuOr,
  interpolateRdBu,
  interpolateReds,
  interpolateViridis,
  interpolateYlGnBu,
  interpolateYlOrRd,
} from "d3-scale-chromatic";

export interface ColorMap {
  color(share: number): string;
  readonly diverging: boolean;
}

const sequential = (color: ColorMap["color"]): ColorMap => ({ color, diverging: false });
// The darkest ends are left off, so that black lines and marks stay visible.
const diverging = (color: ColorMap["color"], from: number, to: number): ColorMap => ({
  color: (share) => color(from + share * (to - from)),
  diverging: true,
});

/** All are readable with the common kinds of colour blindness. */
const MAPS: ReadonlyMap<string, ColorMap> = new Map([
  ["viridis", sequential(interpolateViridis)],
  ["cividis", sequential(interpolateCividis)],
  ["magma", sequential(interpolateMagma)],
  ["inferno", sequential(interpolateInferno)],
  ["plasma", sequential(interpolatePlasma)],
  ["blues", sequential(interpolateBlues)],
  ["reds", sequential(interpolateReds)],
  ["greys", sequential(interpolateGreys)],
  ["ylgnbu", sequential(interpolateYlGnBu)],
  ["ylorrd", sequential(interpolateYlOrRd)],
  ["blue-red", diverging(interpolateRdBu, 0.95, 0.05)],
  ["purple-orange", diverging(interpolatePuOr, 0.05, 0.95)],
  ["teal-brown", diverging(interpolateBrBG, 0.95, 0.05)],
]);

export const COLOR_MAPS: readonly string[] = [...MAPS.keys()];

/** A name that ends in `-reversed` runs the other way. */
export function colorMap(name: string): ColorMap | undefined {
  const forward = name.toLowerCase().replace(/-reversed$/, "");
  const map = MAPS.get(forward);
  return map && forward.length < name.length ? { ...map, color: (share) => map.color(1 - share) } : map;
}

/** Okabe and Ito's colours for readers with colour blindness, without the yellow that fades on white. */
export const CURVE_COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"] as const;
