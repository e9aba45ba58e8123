import { WHITE } from "../formats/page.ts";
import type { Range, View } from "../scene/view.ts";
import type { PanelContent } from "./layout.ts";
import type { CountPalette } from "./palettes.ts";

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

/** Each way. The function is smooth, so only the outline of its domain shows them. */
const SAMPLES = 600;

export function sampleMap(
  { at, depth = Infinity }: HeatMap,
  { x, y }: View,
  palette: CountPalette,
): { range: Range; content: PanelContent } {
  const along = ([from, to]: Range, k: number): number => from + ((to - from) * (k + 0.5)) / SAMPLES;
  const values = new Float64Array(SAMPLES ** 2).map((_, k) =>
    at(along(x, k % SAMPLES), along(y, SAMPLES - 1 - Math.floor(k / SAMPLES))),
  );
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
