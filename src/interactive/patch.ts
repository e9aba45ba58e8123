import type { Group } from "../analysis/roots/root-registry.ts";
import type { AnyPrecision, BackendName, Engine, PackedFates } from "../kernel/backends/engine.ts";
import type { Area } from "../kernel/tiles/area.ts";
import type { Point } from "../numbers/point.ts";
import type { PlanePlan } from "../plane/plan.ts";
import type { Size } from "../scene/view.ts";
import type { Painter } from "./painter.ts";

/** Some rows, from `row` upwards, of a picture of the whole view. */
export interface Band extends PackedFates {
  readonly size: Size;
  readonly row: number;
  readonly isFinal: boolean;
  readonly engine: Pick<Engine, "backend" | "precision" | "digits">;
}

/** Some rows of a picture of the whole view. The arrays are the receiver's to keep. */
export interface Patch {
  /** The size of that picture. It is smaller than the scene's size while the picture is coarse. */
  readonly size: Size;
  /** The first of its rows, counted from the bottom. */
  readonly row: number;
  /** The labels are as in a plane, except that a label of 0 or more is an index into `roots`. */
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  readonly roots: readonly Point[];
  /** What each of those stands for. Of anything but one root, `roots` has only a first point, or 0. */
  readonly groups: readonly Group[];
  /** The colours, from the top row down, as `ImageData` has them. */
  readonly rgba: Uint8ClampedArray<ArrayBuffer>;
  /** Whether it is part of the plane itself, in the precision that passed the trial. */
  readonly isFinal: boolean;
  readonly backend: BackendName;
  readonly precision: AnyPrecision;
  readonly digits?: number;
}

/** The pixels of a piece that never left the GPU. Its fates stay there too, for the viewer's `read`. */
export interface ResidentPixels extends Pick<Patch, "size" | "isFinal" | "backend" | "precision" | "digits"> {
  readonly bitmap: ImageBitmap;
}

/** The place of a piece, which is a rectangle and need not have whole rows. */
export interface PiecePlace extends Area {
  /** The pieces with one number make up one picture, and do not overlap. */
  readonly picture: number;
  /** Pictures with the same text here are shaded alike, so one can lie beside another. */
  readonly shading: string;
  /** How many iterates the picture holds, if it is an attractor or a bifurcation diagram. */
  readonly iterates?: number;
}

export type Piece = PiecePlace & (Patch | ResidentPixels);

/** `width` is that of the band's rows, if they are not whole. */
export function patchOf(
  band: Band,
  { dynamics: { labels } }: PlanePlan,
  painter: Painter,
  width = band.size[0],
): Patch {
  const { size, row, isFinal } = band;
  const { backend, precision, digits } = band.engine;
  return {
    label: new Int32Array(band.label),
    iterations: new Int32Array(band.iterations),
    size,
    row,
    isFinal,
    roots: labels.roots.map(({ point }) => point),
    groups: labels.roots.map((_, k) => labels.groupOf(k)),
    rgba: painter.rgba(band, width),
    backend,
    precision,
    digits,
  };
}
