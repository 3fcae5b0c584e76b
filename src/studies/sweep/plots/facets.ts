import { range } from "d3-array";
import type { PanelGeometry } from "../../../figure/figure.ts";
import type { FigureOptions } from "../../../figure/options.ts";
import { type CellAxis, cellAxis, type Plane } from "../../../figure/plots/plane.ts";
import { chosen, nameLabel, valueLabel } from "../../../figure/text/labels.ts";
import { distinctLabels } from "../../../figure/text/numbers.ts";
import { joined, type Label } from "../../../figure/text/runs.ts";
import { type AxisValues, dimensionsOf } from "../../../run/axes.ts";
import type { SweepResult } from "../study.ts";

export interface Facet extends Plane {
  readonly fixed: PanelGeometry["fixed"];
  readonly heading: Label;
}

/** A sweep cut into planes along its first two dimensions. */
export interface Faceting {
  readonly x: CellAxis;
  readonly y: CellAxis;
  readonly facets: readonly Facet[];
  /** A cell's value on each dimension. */
  valuesAt(cell: number): PanelGeometry["fixed"];
}

export function facetingOf({ axes, cells, model }: SweepResult, options: FigureOptions): Faceting {
  const counts = axes.map((axis) => axis.values.length);
  const dimensions = dimensionsOf(counts).map((a) => ({
    ...axes[a],
    stride: counts.slice(0, a).reduce((product, count) => product * count, 1),
  }));
  const placeOf = ({ values, stride }: AxisValues & { stride: number }, cell: number): number =>
    Math.floor(cell / stride) % values.length;
  const valuesAt = (cell: number): PanelGeometry["fixed"] =>
    dimensions.map((axis) => ({ name: axis.name, value: axis.values[placeOf(axis, cell)] }));
  const [x, y] = [options.xLabel, options.yLabel].map((own, i) =>
    cellAxis(dimensions[i], dimensions[i].stride, chosen(own, nameLabel(model, dimensions[i].name))),
  );
  // Axes between the drawn ones have one value each, so a facet's cells are contiguous.
  const facets = range(0, cells, x.offsets.length * y.offsets.length).map((origin): Facet => {
    const headings = dimensions
      .slice(2)
      .map((axis) => valueLabel(axis.name, distinctLabels([...axis.values])[placeOf(axis, origin)]));
    return {
      origin,
      columns: x.offsets,
      rows: y.offsets,
      fixed: valuesAt(origin).slice(2),
      heading: joined(headings, ", "),
    };
  });
  return { x, y, facets, valuesAt };
}
