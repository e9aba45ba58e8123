import type { Rgb } from "../../color.ts";
import type { Point } from "../../numbers/point.ts";
import type { Raster } from "../pixels/raster.ts";

// A finished figure, as every file format receives it. Lengths are in points, from the top left corner.

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Picture {
  /** The frame lies on whole pixels of the page. */
  readonly frame: Rect;
  /** Whether the outer samples lie on the frame's edge, so that only half of each shows. */
  readonly isInclusive: boolean;
  raster(): Raster;
}

export interface Shape {
  readonly kind: "shape";
  readonly lines: readonly (readonly Point[])[];
  readonly isClosed: boolean;
  readonly fill?: Rgb;
  readonly stroke?: { readonly color: Rgb; readonly width: number };
}

/** Characters of one style. The offset is from the start of the text's baseline. */
export interface TextSpan {
  readonly text: string;
  readonly face: "regular" | "italic";
  readonly size: number;
  readonly dx: number;
  readonly dy: number;
}

/** One line, in black. */
export interface Text {
  readonly kind: "text";
  readonly x: number;
  readonly y: number;
  readonly readsUpwards: boolean;
  readonly runs: readonly TextSpan[];
}

export type Mark = Shape | Text;

export interface Page {
  readonly width: number;
  readonly height: number;
  readonly pixels: readonly [width: number, height: number];
  /** A bare plane has none, since it has no physical size of its own. */
  readonly dpi: number | undefined;
  readonly pictures: readonly Picture[];
  /** The marks are drawn over the pictures, in order. */
  readonly marks: readonly Mark[];
  /** The JSON of the scene that draws this page again. */
  readonly scene?: string;
}

/** How many whole pixels a length in points is. */
export const pixelsOf = (page: Page, length: number): number => Math.round((length * page.pixels[0]) / page.width);

/** A number as the vector formats write it. */
export const decimal = (value: number): string => String(Number(value.toFixed(4)));

export const hexColor = (color: Rgb): string =>
  `#${color.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
