import { type Rgb, WHITE } from "../../color.ts";
import { countOf } from "../../kernel/backends/starts.ts";
import { cellsOf } from "../../kernel/tiles/grid.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { LIMITS } from "../../limits.ts";
import { mapView, type Size, sizeOf, type View } from "../../scene/view.ts";
import type { Sampling } from "../sampling.ts";

/** The pixels of a diagram on which nothing is drawn have the label of the limit. */
export const ON_WHITE: ReadonlyMap<number, Rgb> = new Map([[OUTCOMES.limit, WHITE]]);

export const DOT_COLOR = "#1030c0";

/** The counts of a picture of dots are the iterates in each pixel. */
export const DOT_COUNTS = { label: "Iterates", perUnit: 1 };

const MOST_IN_A_PIXEL = 2 ** 31 - 1;

/** The iterates that are in view: the label and the number of those in each pixel, and a table of the first ones. */
export class Dots {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  count = 0;
  /** How many pixels hold an iterate, and how many hold just one. */
  readonly pixels = { hit: 0, hitOnce: 0 };
  readonly cells: View;
  readonly size: Size;
  private readonly names: readonly string[];
  private readonly columns: number[][];

  /** `names` are those of the table's columns. */
  constructor({ view, scene, grid }: Sampling, names: readonly string[]) {
    this.size = sizeOf(scene);
    this.cells = mapView(cellsOf(view, this.size, scene.grid), (end) => end.toNumber());
    this.label = new Int32Array(countOf(grid)).fill(OUTCOMES.limit);
    this.iterations = new Int32Array(countOf(grid));
    this.names = names;
    this.columns = names.map(() => []);
  }

  /** The column or the row of a coordinate, which is -1 outside the view. */
  indexAlong(axis: "x" | "y", value: number): number {
    const [low, high] = this.cells[axis];
    const samples = this.size[axis === "x" ? 0 : 1];
    const index = Math.floor(((value - low) / (high - low)) * samples);
    return index >= 0 && index < samples ? index : -1;
  }

  /** Adds a dot and its row of the table. A higher label is on top. */
  add(column: number, row: number, label: number, ...entries: number[]): void {
    if (column < 0 || row < 0) return;
    if (this.count >= LIMITS.dots) {
      const reason = `more than ${LIMITS.dots} iterates are in view; raise skip, or follow fewer orbits`;
      throw new InputError(reason, ["skip"]);
    }
    const pixel = row * this.size[0] + column;
    this.tally(pixel);
    this.label[pixel] = Math.max(this.label[pixel], label);
    for (let k = 0; k < entries.length; k++) this.columns[k].push(entries[k]);
  }

  /** Adds iterates by the numbers of their pixels, without rows in the table. */
  addUnlisted(pixels: Int32Array): void {
    for (let k = 0; k < pixels.length; k++) this.tally(pixels[k]);
  }

  /** The chance that the next iterate in view falls on a pixel that has one already, by Good and Turing's estimate. */
  get coverage(): number {
    return this.count === 0 ? 0 : 1 - this.pixels.hitOnce / this.count;
  }

  private tally(pixel: number): void {
    const before = this.iterations[pixel];
    this.count++;
    if (before < MOST_IN_A_PIXEL) this.iterations[pixel] = before + 1;
    if (before === 1) this.pixels.hitOnce--;
    if (before > 0) return;
    this.label[pixel] = 0;
    this.pixels.hit++;
    this.pixels.hitOnce++;
  }

  table(): Record<string, Float64Array> {
    return Object.fromEntries(this.names.map((name, k) => [name, Float64Array.from(this.columns[k])]));
  }
}
