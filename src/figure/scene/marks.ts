import type { Bitmap } from "../formats/bytes.ts";
import type { Label } from "../text/runs.ts";

export type Point = readonly [number, number];

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Paint {
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
}

export interface PathMark extends Paint {
  readonly kind: "path";
  /** SVG path data. */
  readonly d: string;
  /** Its class in the SVG, for those who restyle or read the file. */
  readonly role?: string;
}

export interface TextMark {
  readonly kind: "text";
  readonly label: Label;
  /** A point on the baseline. */
  readonly at: Point;
  readonly anchor: "start" | "middle" | "end";
  /** Degrees clockwise about `at`. */
  readonly angle?: number;
}

export interface ImageMark {
  readonly kind: "image";
  readonly bitmap: Required<Bitmap>;
  readonly rect: Rect;
  readonly clip: Rect;
}

/** All that a figure is made of, so that each format has only three things to get right. */
export type Mark = PathMark | TextMark | ImageMark;

/** In points from the top left corner. */
export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly em: number;
  /** In ems: the size of subscripts and exponents. */
  readonly scriptSize: number;
  /** Plain text that says what the figure shows. */
  readonly title: string;
  readonly marks: readonly Mark[];
}

export function path(d: string, paint: Paint, role?: string): PathMark {
  return { kind: "path", d, ...paint, role };
}

export function text(label: Label, at: Point, anchor: TextMark["anchor"], angle?: number): TextMark {
  return { kind: "text", label, at, anchor, angle };
}
