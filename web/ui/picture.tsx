import type { ComponentChildren, JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Picture, Screen } from "../studio/picture.ts";

/** Marks what may take the page's colours. What lies on a heatmap keeps the ink that was chosen against it. */
function markThemed(svg: Element | null | undefined): void {
  const elements = [...(svg?.children ?? [])];
  // A heatmap runs from its image to its frame. A colour bar has an image too, but no frame.
  let image = -1;
  const onHeatmaps = new Set<Element>();
  for (const [k, element] of elements.entries()) {
    if (element.matches("image")) image = k;
    if (!element.matches(".frame") || image < 0) continue;
    for (const covering of elements.slice(image, k)) onHeatmaps.add(covering);
    image = -1;
  }
  for (const element of elements) if (!onHeatmaps.has(element)) element.classList.add("themed");
  // A band is its curve's colour mixed with white paper, as is its entry in the legend.
  const tints = new Set([...(svg?.querySelectorAll(".themed.band") ?? [])].map((band) => band.getAttribute("fill")));
  for (const element of svg?.querySelectorAll<SVGElement>(".themed[fill]") ?? []) {
    const fill = element.getAttribute("fill");
    if (!tints.has(fill)) continue;
    element.classList.add("tinted");
    element.style.setProperty("--tint", fill);
  }
}

/** The figure layer's own markup, in which all of a user's text is escaped. */
export function Svg({ markup }: { markup: string }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => markThemed(holder.current?.firstElementChild), [markup]);
  return <div ref={holder} class="svg" dangerouslySetInnerHTML={{ __html: markup }} />;
}

export const PictureView = ({ of, children }: { of: Picture; children?: ComponentChildren }): JSX.Element => (
  <div class="picture" style={{ maxWidth: `${of.pixels}px` }}>
    <Svg markup={of.svg} />
    {children}
  </div>
);

/** In CSS pixels, for the main figure. */
export const WIDEST = 1200;
/** Widths count in steps, so that a scroll bar's coming and going redraws nothing. */
const WIDTH_STEP = 20;

/** Tells how much room the element has, now and whenever that changes. */
export function useScreen<T extends HTMLElement>(
  onChange: (screen: Screen) => void,
  widest: number,
): RefObject<T | null> {
  const element = useRef<T>(null);
  useLayoutEffect(() => {
    let told = 0;
    const measure = (): void => {
      const width = Math.min(widest, WIDTH_STEP * Math.floor((element.current?.clientWidth ?? 0) / WIDTH_STEP));
      if (width && width !== told) onChange({ width, pixelRatio: devicePixelRatio });
      told = width;
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element.current as T);
    return () => observer.disconnect();
  }, []);
  return element;
}
