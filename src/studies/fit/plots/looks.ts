import { tintOf } from "../../../figure/plots/bands.ts";
import { curvePaint } from "../../../figure/plots/curves.ts";

export const FITTED = curvePaint(0);
/** A tint of the curve's blue, since not every format has transparency. */
export const BAND = tintOf(FITTED.stroke);
