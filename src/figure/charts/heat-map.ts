import type { Range, View } from "../../scene/view.ts";
import { WHITE } from "../formats/page.ts";
import type { PanelContent } from "../page/layout.ts";
import type { CountPalette } from "../palettes.ts";

/** A function of two variables, in colours. */
export interface HeatMap {
  readonly view: View;
  /** Whether both axes are lengths. */
  readonly isToScale: boolean;
  readonly label: string;
  /** The least value that gets a colour of its own, below the largest. */
  readonly depth?: number;
  /** NaN outside its domain, which stays white. */
  at(x: number, y: number): number;
}

/** Each way. The function is smooth, so but for the outline of its domain every third will do. */
const [SAMPLES, STRIDE] = [600, 3];

export function sampleMap(
  { at, depth = Infinity }: HeatMap,
  { x, y }: View,
  palette: CountPalette,
): { range: Range; content: PanelContent } {
  const along = ([from, to]: Range, k: number): number => from + ((to - from) * (k + 0.5)) / SAMPLES;
  const sample = (column: number, row: number): number => at(along(x, column), along(y, SAMPLES - 1 - row));
  const side = SAMPLES / STRIDE + 1;
  const lattice = new Float64Array(side ** 2).map((_, k) => sample(STRIDE * (k % side), STRIDE * Math.floor(k / side)));
  const values = new Float64Array(SAMPLES ** 2).map((_, k) => {
    const [column, row] = [k % SAMPLES, Math.floor(k / SAMPLES)];
    const [corner, u, v] = [
      side * Math.floor(row / STRIDE) + Math.floor(column / STRIDE),
      (column % STRIDE) / STRIDE,
      (row % STRIDE) / STRIDE,
    ];
    const [a, b, c, d] = [lattice[corner], lattice[corner + 1], lattice[corner + side], lattice[corner + side + 1]];
    const between = (1 - v) * (a + u * (b - a)) + v * (c + u * (d - c));
    if (Number.isFinite(between)) return between;
    return [a, b, c, d].every(Number.isNaN) ? Number.NaN : sample(column, row);
  });
  const finite = values.filter(Number.isFinite);
  const high = finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0);
  const low = Math.max(
    high - depth,
    finite.reduce((a, b) => Math.min(a, b), high),
  );
  const range: Range =
    high - low > 1e-9 * Math.abs(high) ? [low, high] : [high - (Math.abs(high) || 1), high + (Math.abs(high) || 1)];
  const pixels = new Uint8Array(3 * values.length);
  for (const [k, value] of values.entries())
    pixels.set(Number.isNaN(value) ? WHITE : palette.at((value - range[0]) / (range[1] - range[0])), 3 * k);
  const raster = () => ({ width: SAMPLES, height: SAMPLES, bands: [pixels] });
  return { range, content: { isInclusive: false, overlays: { markers: [], orbits: [], curves: [] }, raster } };
}
