import { countOf } from "../../kernel/backends/starts.ts";
import { cellsOf } from "../../kernel/tiles/grid.ts";
import { InputError } from "../../language/input-error.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { LIMITS } from "../../limits.ts";
import { mapView, sizeOf, type View } from "../../scene/view.ts";
import type { Setup } from "../setup.ts";

/** The iterates that are in view: as a table, and as the label and the number of those in each pixel. */
export class Dots {
  readonly label: Int32Array;
  readonly iterations: Int32Array;
  count = 0;
  private readonly cells: View;
  private readonly width: number;
  private readonly height: number;
  private readonly names: readonly string[];
  private readonly columns: number[][];

  /** `names` are those of the table's columns. */
  constructor({ view, scene, grid }: Setup, names: readonly string[]) {
    [this.width, this.height] = sizeOf(scene);
    this.cells = mapView(cellsOf(view, sizeOf(scene), scene.grid), (end) => end.toNumber());
    this.label = new Int32Array(countOf(grid)).fill(OUTCOMES.limit);
    this.iterations = new Int32Array(countOf(grid));
    [this.names, this.columns] = [names, names.map(() => [])];
  }

  /** Outside the view it is -1. */
  indexAlong(axis: "x" | "y", value: number): number {
    const [[low, high], samples] = [this.cells[axis], axis === "x" ? this.width : this.height];
    const index = Math.floor(((value - low) / (high - low)) * samples);
    return index >= 0 && index < samples ? index : -1;
  }

  /** A higher label is on top. */
  add(column: number, row: number, label: number, ...entries: number[]): void {
    if (column < 0 || row < 0) return;
    if (++this.count > LIMITS.dots)
      throw new InputError(`more than ${LIMITS.dots} iterates are in view; raise skip, or follow fewer orbits`, [
        "skip",
      ]);
    const pixel = row * this.width + column;
    this.label[pixel] = Math.max(this.label[pixel], label);
    this.iterations[pixel]++;
    for (let k = 0; k < entries.length; k++) this.columns[k].push(entries[k]);
  }

  table(): Record<string, Float64Array> {
    return Object.fromEntries(this.names.map((name, k) => [name, Float64Array.from(this.columns[k])]));
  }
}
