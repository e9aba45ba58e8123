import { WHITE } from "../../color.ts";
import type { Range, View } from "../../scene/view.ts";
import type { PanelContent } from "../page/layout.ts";
import type { CountPalette } from "../palettes.ts";
import { rgbRaster } from "../pixels/raster.ts";

/** A function of two variables, in colours. */
export interface HeatMap {
  readonly view: View;
  /** Whether both axes are lengths. */
  readonly isToScale: boolean;
  readonly label: string;
  /** Values that are more than this below the largest all get the lowest colour. */
  readonly depth?: number;
  /** The value is NaN outside the domain, which stays white. */
  at(x: number, y: number): number;
}

/** The picture has so many pixels each way. */
const SIDE = 600;
/** The function is smooth, so it is evaluated only at every third pixel, except along the outline of its domain. */
const STRIDE = 3;
const LATTICE_SIDE = SIDE / STRIDE + 1;
/** Values that differ by less than this share of their size count as one constant. */
const FLAT = 1e-9;

export function sampleMap(
  { at, depth = Infinity }: HeatMap,
  view: View,
  palette: CountPalette,
): { range: Range; content: PanelContent } {
  const values = pixelValues(at, view);
  const range = colorRange(values, depth);
  const [low, high] = range;
  const pixels = new Uint8Array(3 * values.length);
  for (let k = 0; k < values.length; k++) {
    const color = Number.isNaN(values[k]) ? WHITE : palette.at((values[k] - low) / (high - low));
    for (let part = 0; part < 3; part++) pixels[3 * k + part] = color[part];
  }
  const content: PanelContent = {
    isInclusive: false,
    overlays: { markers: [], orbits: [], curves: [] },
    raster: () => rgbRaster(SIDE, SIDE, () => pixels),
  };
  return { range, content };
}

/** The value at each pixel, row by row from the top, by bilinear interpolation on the lattice. */
function pixelValues(at: HeatMap["at"], { x, y }: View): Float64Array {
  const centerOf = ([from, to]: Range, pixel: number): number => from + ((to - from) * (pixel + 0.5)) / SIDE;
  const evaluate = (column: number, row: number): number => at(centerOf(x, column), centerOf(y, SIDE - 1 - row));
  const lattice = tabulate(LATTICE_SIDE, (column, row) => evaluate(STRIDE * column, STRIDE * row));
  return tabulate(SIDE, (column, row) => {
    const corner = LATTICE_SIDE * Math.floor(row / STRIDE) + Math.floor(column / STRIDE);
    const topLeft = lattice[corner];
    const topRight = lattice[corner + 1];
    const bottomLeft = lattice[corner + LATTICE_SIDE];
    const bottomRight = lattice[corner + LATTICE_SIDE + 1];
    const across = (column % STRIDE) / STRIDE;
    const down = (row % STRIDE) / STRIDE;
    const top = topLeft + across * (topRight - topLeft);
    const bottom = bottomLeft + across * (bottomRight - bottomLeft);
    const interpolated = (1 - down) * top + down * bottom;
    if (Number.isFinite(interpolated)) return interpolated;
    const isOutside = [topLeft, topRight, bottomLeft, bottomRight].every(Number.isNaN);
    return isOutside ? Number.NaN : evaluate(column, row);
  });
}

function tabulate(side: number, valueAt: (column: number, row: number) => number): Float64Array {
  const values = new Float64Array(side * side);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) values[row * side + column] = valueAt(column, row);
  }
  return values;
}

/** The values at the two ends of the palette. A constant lies in its middle. */
function colorRange(values: Float64Array, depth: number): Range {
  let least = Infinity;
  let greatest = -Infinity;
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) continue;
    least = Math.min(least, values[k]);
    greatest = Math.max(greatest, values[k]);
  }
  const high = Number.isFinite(greatest) ? greatest : 0;
  const low = Math.max(high - depth, Math.min(least, high));
  if (high - low > FLAT * Math.abs(high)) return [low, high];
  const margin = Math.abs(high) || 1;
  return [high - margin, high + margin];
}
