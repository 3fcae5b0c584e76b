// Pointing at the picture, by mouse, finger or keys: to read a cell, to select it, and to zoom.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { PanelGeometry } from "../../src/figure/figure.ts";
import { countOf } from "../../src/run/axes.ts";
import { cellAt, confined, isInside, placeOf, type Shares, sharesAt, zoomed } from "../geometry.ts";
import { BASELINE_DIGITS, basePoint, isBaseline, readExactly } from "../state/baseline.ts";
import { sweeper } from "../state/run.ts";
import type { Point } from "../state/session.ts";
import { changeSelection, selection, study, undoZoom, zoom } from "../state/store.ts";
import type { Picture } from "../studio/picture.ts";
import type { Readout } from "../studio/readout.ts";
import { Amount, Name, Readings } from "./text.tsx";

interface Cursor {
  readonly panel: number;
  readonly at: Shares;
  /** Where a drag began. */
  readonly from?: Shares;
  /** The point of the baseline's marker, while the cursor is on that. */
  readonly marker?: Point;
}

/** As a share of a panel: a smaller drag is a click by an unsteady hand. */
const LEAST_DRAG = 0.025;
/** In points of the figure: how near the baseline's marker counts as on it. Its radius is 2.1, and a finger is blunt. */
const REACH = { fine: 4, touch: 10 };
const ARROWS: Readonly<Record<string, Shares>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const KEYS = "Arrow keys move, B goes to the baseline, Enter selects a cell, plus zooms in, minus undoes that";

const percent = (share: number): string => `${100 * share}%`;
const isDrag = ({ at, from = at }: Cursor): boolean => Math.hypot(at[0] - from[0], at[1] - from[1]) > LEAST_DRAG;

function read(panel: PanelGeometry, { at, marker }: Cursor): Promise<Readout | undefined> {
  if (marker) return readExactly(marker).then(({ value }) => value);
  return sweeper.call((remote) => remote.readout(cellAt(panel, at, Boolean(study.value.table)))).catch(() => undefined);
}

/** Where a panel marks the baseline. On curves the mark is a rule, which is met at any `height`. */
function markerIn(panel: PanelGeometry, height: number): Pick<Cursor, "at" | "marker"> | undefined {
  const marker = basePoint.value.map((base) => panel.fixed.find(({ name }) => name === base.name) ?? base);
  const [x, y = height] = placeOf(panel, marker) ?? [];
  return x === undefined ? undefined : { at: [x, y], marker };
}

/** The marker lies between cells, and the nearest of them has other values. */
function markerNear(panel: PanelGeometry, [x, y]: Shares, reach: number): Point | undefined {
  const found = markerIn(panel, y);
  const { width, height } = panel.rect;
  return found && Math.hypot((found.at[0] - x) * width, (found.at[1] - y) * height) <= reach ? found.marker : undefined;
}

/** One cell along each side, or one row of a table. */
function cellShares({ x, y }: PanelGeometry): number[] {
  return [x, y].map((side) => {
    const axis = study.value.axes.find(({ name }) => name === side?.name);
    if (side?.scale === "index") return 1 / Math.abs(side.domain[1] - side.domain[0]);
    return axis ? 1 / Math.max(1, countOf(axis) - 1) : 0;
  });
}

function Mark({ panel, point, kind }: { panel: PanelGeometry; point?: Point; kind: string }): JSX.Element | null {
  const [x, y] = (point && placeOf(panel, point)) ?? [];
  if (x === undefined) return null;
  const place = y === undefined ? { left: percent(x) } : { left: percent(x), bottom: percent(y) };
  return <i class={`mark ${kind} ${y === undefined ? "rule" : "ring"}`} style={place} />;
}

function Band({ cursor: { at, from = at }, isFlat }: { cursor: Cursor; isFlat: boolean }): JSX.Element {
  const span = (k: number): string[] => [Math.min(at[k], from[k]), Math.abs(at[k] - from[k])].map(percent);
  const [[left, width], [bottom, height]] = [span(0), isFlat ? ["0", "100%"] : span(1)];
  return <i class="band" style={{ left, width, bottom, height }} />;
}

function Tip({ of, at: [x, y], isLeft }: { of: Readout; at: Shares; isLeft: boolean }): JSX.Element {
  const digits = isBaseline(of.point) ? BASELINE_DIGITS : undefined;
  return (
    <div
      class={`tip${isLeft ? " left" : ""}${y < 0.45 ? " above" : ""}`}
      style={{ left: percent(x), top: percent(1 - y) }}
    >
      {digits && <strong>Baseline</strong>}
      <dl>
        {of.point.map(({ name, value }) => (
          <div key={name} class="varied">
            <dt>
              <Name of={name} />
            </dt>
            <dd>
              <Amount of={value} digits={digits} />
            </dd>
          </div>
        ))}
        <Readings of={of.readings} digits={digits} />
      </dl>
    </div>
  );
}

/** While the picture is of other settings it shows and does nothing, but keeps its place and the focus. */
export function Pointer({ picture, isLive }: { picture: Picture; isLive: boolean }): JSX.Element {
  const { panels, width, height } = picture;
  const [held, setCursor] = useState<Cursor>();
  const [readout, setReadout] = useState<Readout>();
  const cursor = isLive && held && held.panel < panels.length ? held : undefined;
  useEffect(() => {
    let isLatest = true;
    if (cursor) read(panels[cursor.panel], cursor).then((found) => isLatest && setReadout(found));
    else setReadout(undefined);
    return () => {
      isLatest = false;
    };
  }, [cursor, picture]);

  const select = async (chosen: Cursor): Promise<void> => {
    const point = chosen.marker ?? (await read(panels[chosen.panel], chosen))?.point;
    if (point) changeSelection({ point });
  };
  const zoomTo = (panel: number, a: Shares, b: Shares): void => {
    const axes = zoomed(study.value.axes, panels[panel], confined(a), confined(b));
    if (axes) zoom(axes);
  };
  const locate = (event: PointerEvent): Cursor | undefined => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    const [x, y] = [
      ((event.clientX - box.left) / box.width) * width,
      ((event.clientY - box.top) / box.height) * height,
    ];
    if (cursor?.from) return { ...cursor, at: confined(sharesAt(panels[cursor.panel], x, y)) };
    const panel = panels.findIndex((each) => isInside(sharesAt(each, x, y)));
    const reach = event.pointerType === "touch" ? REACH.touch : REACH.fine;
    const marked = panels.map((each, k): Cursor => {
      const at = sharesAt(each, x, y);
      return { panel: k, at: confined(at), marker: markerNear(each, at, reach) };
    });
    // A marker on the frame reaches out of its panel.
    return marked[panel] ?? marked.find(({ marker, panel: k }) => marker && panels[k].y?.name !== panels[k].metric);
  };
  const press = (event: PointerEvent): void => {
    const found = isLive && event.button === 0 && locate(event);
    if (!found) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    setCursor({ ...found, from: found.at });
  };
  const release = (event: PointerEvent): void => {
    const found = locate(event);
    if (!found?.from) return;
    if (isDrag(found)) zoomTo(found.panel, found.from, found.at);
    else void select(found);
    setCursor({ ...found, from: undefined, marker: isDrag(found) ? undefined : found.marker });
  };
  const type = (event: KeyboardEvent): void => {
    if (!isLive || event.ctrlKey || event.metaKey || event.altKey) return;
    const { panel, at } = cursor ?? { panel: 0, at: [0.5, 0.5] as const };
    const [arrow, [x, y]] = [ARROWS[event.key], at];
    if (arrow) {
      const [across, up] = cellShares(panels[panel]).map((cell) => (event.shiftKey ? Math.max(0.1, cell) : cell));
      setCursor({ panel, at: confined([x + arrow[0] * across, y + arrow[1] * up]) });
    } else if (event.key === "Enter" || event.key === " ") void select(cursor ?? { panel, at });
    else if (event.key.toLowerCase() === "b") setCursor({ panel, at, ...markerIn(panels[panel], y) });
    else if (event.key === "PageDown") setCursor({ panel: (panel + 1) % panels.length, at });
    else if (event.key === "+" || event.key === "=") zoomTo(panel, [x - 0.25, y - 0.25], [x + 0.25, y + 0.25]);
    else if (event.key === "-") undoZoom();
    else if (event.key === "Escape") setCursor(undefined);
    else return;
    event.preventDefault();
  };

  const areas = panels.map((panel, k) => {
    const { x, y, width: across, height: up } = panel.rect;
    const box = {
      left: percent(x / width),
      top: percent(y / height),
      width: percent(across / width),
      height: percent(up / height),
    };
    const here = cursor?.panel === k ? cursor : undefined;
    const isZooming = cursor && isDrag(cursor);
    return (
      <div key={k} class="panel" style={box}>
        <Mark panel={panel} point={selection.value?.point} kind="selected" />
        {cursor && !isZooming && <Mark panel={panel} point={readout?.point} kind="hovered" />}
        {here && isZooming && <Band cursor={here} isFlat={panel.y?.name === panel.metric} />}
        {here && !isZooming && readout && (
          <Tip of={readout} at={here.at} isLeft={x + here.at[0] * across > width / 2} />
        )}
      </div>
    );
  });
  return (
    <div
      class="pointer"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys, as its role says
      tabIndex={0}
      aria-label={`Parameter plane. ${KEYS}`}
      aria-live="polite"
      onPointerMove={(event) => setCursor(locate(event))}
      onPointerDown={press}
      onPointerUp={release}
      onPointerLeave={() => setCursor(undefined)}
      onPointerCancel={() => setCursor(undefined)}
      onKeyDown={type}
      onBlur={() => setCursor(undefined)}
    >
      {isLive && areas}
    </div>
  );
}
