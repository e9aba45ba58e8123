import type { Fates } from "../kernel/backends/engine.ts";
import type { Totals } from "../kernel/backends/totals.ts";
import type { Area, Offset } from "../kernel/tiles/area.ts";
import type { PixelPlan } from "../plane/plan.ts";
import type { Painter } from "./painter.ts";
import type { Patch, ResidentPixels } from "./patch.ts";

/** One way to compute pixels: a device, a precision, and a place for the results. */
export interface Source {
  /** The pixels of sources with one name can stand in one picture. */
  readonly name: string;
  /** How many areas are worth having under way. */
  readonly concurrency: number;
  /** The size of an area that is worth waiting for, if its work may take so long. */
  pixelsIn(seconds: number): number;
  createSheet(plan: PixelPlan): Sheet;
}

/** The fates of a picture's pixels, on the host or on a device. */
export interface Sheet {
  readonly source: Source;
  readonly plan: PixelPlan;
  /** The pixels that have their fates. */
  known: Area;
  /** Resolves once the area can be painted and read. */
  fill(area: Area): Promise<void>;
  /** Takes what it can of a sheet whose view lay by an offset before its own. Their sources have one name. */
  takeOver(earlier: this, offset: Offset): void;
  paint(area: Area, painter: Painter, isFinal: boolean): Patch | ResidentPixels;
  read(pixels: readonly number[]): Promise<Fates>;
  /** Finishes a full sheet, and counts its pixels. `redone` of them have had to be computed again for that. */
  settle(): Promise<{ totals: Totals; redone: number }>;
  destroy(): void;
}
