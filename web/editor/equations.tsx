// The model as a paper would print it.
import "katex/dist/katex.min.css";
import katex from "katex";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { latexSides } from "../../src/model/latex.ts";
import type { Model } from "../../src/model/model.ts";

/** More would take long to set, and nobody would read them. */
const MOST_LINES = 60;
const LONGEST = 4000;

function Formula({ latex, side }: { latex: string; side: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  // Each in a task of its own, so that a long model never holds up the page.
  useEffect(() => {
    const shown = latex.length > LONGEST ? "\\text{(too long to show)}" : latex;
    // Inline mode breaks long lines.
    const set = (): void =>
      katex.render(`\\displaystyle ${shown}`, element.current as HTMLElement, { throwOnError: false, strict: false });
    const timer = setTimeout(set);
    return () => clearTimeout(timer);
  }, [latex]);
  return <div ref={element} class={side} />;
}

export function Equations({ of: { written } }: { of: Model }): JSX.Element {
  return (
    <>
      {written
        .slice(0, MOST_LINES)
        .map(latexSides)
        .map(([left, right], k) => (
          <div key={k} class="equation">
            <Formula side="left" latex={left} />
            <Formula side="right" latex={`{}= ${right}`} />
          </div>
        ))}
      {written.length > MOST_LINES && <p class="hint">and {written.length - MOST_LINES} more</p>}
    </>
  );
}
