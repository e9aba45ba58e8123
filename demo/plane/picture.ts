import { type Fate, failureOf } from "../fates.ts";
import type { Pair } from "../pair.ts";
import type { ScreenPatch } from "../worker/protocol.ts";
import { type Placement, placementOf, type Region } from "./frame.ts";

/** What a picture was asked for with. */
export interface PictureRequest {
  readonly region: Region;
  /** Pictures with the same content differ only in their views, so one can stand in for another. */
  readonly content: string;
}

/** One picture of a whole region, coarse or final, as far as its patches have come. */
interface Layer {
  readonly request: PictureRequest;
  readonly columns: number;
  readonly rows: number;
  readonly isFinal: boolean;
  readonly patches: ScreenPatch[];
}

/** A layer and its place in the visible region. */
interface PlacedLayer extends Placement {
  readonly layer: Layer;
}

const MAX_LAYERS = 6;
/** Beyond this either way, a layer is a few blurred pixels or a speck. */
const MAX_ZOOM = 2000;
/** A layer has to be this many times as wide as a finished picture to be kept beside it. */
const USEFUL_WIDENING = 1.5;
/** From this many pixels of the canvas to one sample, smoothing shows the edges of patches. */
const STREAKY_MAGNIFICATION = 4;
/** Layers that are magnified no more than this are equally sharp, so that the newest of them lies on top. */
const SHARP_MAGNIFICATION = 1.01;
/** A gap of a smaller share than this at the edge of the pane is rounding error. */
const NEGLIGIBLE_GAP = 1e-6;

/** The recent pictures of a pane, each where its region lies in the present view, with the sharpest on top. */
export class Picture {
  private layers: Layer[] = [];

  add(request: PictureRequest, patch: ScreenPatch): void {
    const layer = this.layerFor(request, patch);
    layer.patches.push(patch);
    if (isWhole(layer)) this.drop((other) => other !== layer && supersedes(layer, other));
    if (this.layers.length > MAX_LAYERS) {
      const oldestCoarse = this.layers.find((other) => other !== layer && !other.isFinal);
      const leastUseful = oldestCoarse ?? this.layers[0];
      this.drop((other) => other === leastUseful);
    }
  }

  clear(): void {
    this.drop(() => true);
  }

  draw(context: CanvasRenderingContext2D, region: Region): void {
    const { width, height } = context.canvas;
    const stack = this.stack(region, width);
    const lowestInSight = Math.max(0, stack.findLastIndex(coversPane));
    context.clearRect(0, 0, width, height);
    for (const placed of stack.slice(lowestInSight)) drawLayer(context, placed);
  }

  /** The fate of the sample that is drawn at some shares of the region. */
  read(region: Region, canvasWidth: number, [u, v]: Pair): Fate | undefined {
    for (const { layer, left, top, width, height } of this.stack(region, canvasWidth).reverse()) {
      const column = Math.floor(((u - left) / width) * layer.columns);
      const row = Math.floor((1 - (v - top) / height) * layer.rows);
      const patch = layer.patches.find((one) => row >= one.row && row < one.row + one.bitmap.height);
      if (!patch || column < 0 || column >= layer.columns) continue;
      const index = (row - patch.row) * layer.columns + column;
      const label = patch.label[index];
      return { attractor: patch.groups[label], failure: failureOf(label), iterations: patch.iterations[index] };
    }
    return undefined;
  }

  /** The newest layer if the patch continues it, and otherwise a new one. */
  private layerFor(request: PictureRequest, { size: [columns, rows], isFinal }: ScreenPatch): Layer {
    const last = this.layers.at(-1);
    if (last?.request === request && last.isFinal === isFinal && last.columns === columns && !isWhole(last))
      return last;
    const layer = { request, columns, rows, isFinal, patches: [] };
    this.layers.push(layer);
    return layer;
  }

  /** The layers in sight, from the bottom up. Those with an older content lie under all others. */
  private stack(region: Region, canvasWidth: number): PlacedLayer[] {
    const newestContent = this.layers.at(-1)?.request.content;
    const blur = ({ layer, width }: PlacedLayer): number => {
      if (layer.request.content !== newestContent) return Number.MAX_VALUE;
      return Math.max(SHARP_MAGNIFICATION, (width * canvasWidth) / layer.columns);
    };
    return this.layers
      .map((layer): PlacedLayer => ({ layer, ...placementOf(layer.request.region, region) }))
      .filter(isInSight)
      .sort((a, b) => blur(b) - blur(a));
  }

  private drop(goes: (layer: Layer) => boolean): void {
    const gone = this.layers.filter(goes);
    for (const { bitmap } of gone.flatMap((layer) => layer.patches)) bitmap.close();
    this.layers = this.layers.filter((layer) => !gone.includes(layer));
  }
}

function isWhole({ patches, rows }: Layer): boolean {
  return patches.reduce((sum, { bitmap }) => sum + bitmap.height, 0) >= rows;
}

/** Whether a whole layer makes another useless. A final one leaves only wider ones, for the way back out. */
function supersedes({ request, isFinal }: Layer, other: Layer): boolean {
  if (other.request === request || other.request.content !== request.content) return true;
  return isFinal && other.request.region.width.over(request.region.width) < USEFUL_WIDENING;
}

function isInSight({ left, top, width, height }: Placement): boolean {
  const overlaps = left < 1 && top < 1 && left + width > 0 && top + height > 0;
  return overlaps && width < MAX_ZOOM && width > 1 / MAX_ZOOM;
}

function coversPane({ layer, left, top, width, height }: PlacedLayer): boolean {
  const widestGap = Math.max(left, top, 1 - left - width, 1 - top - height);
  return isWhole(layer) && widestGap < NEGLIGIBLE_GAP;
}

function drawLayer(context: CanvasRenderingContext2D, { layer, left, top, width, height }: PlacedLayer): void {
  const { canvas } = context;
  // Each patch would be smoothed apart from its neighbours, which shows as streaks once its pixels are large.
  context.imageSmoothingEnabled =
    layer.patches.length === 1 || width * canvas.width < STREAKY_MAGNIFICATION * layer.columns;
  // The edges lie on whole pixels, or seams would show between the patches.
  const x0 = Math.round(left * canvas.width);
  const x1 = Math.round((left + width) * canvas.width);
  const yOf = (row: number): number => Math.round((top + height * (1 - row / layer.rows)) * canvas.height);
  for (const { bitmap, row } of layer.patches) {
    const y0 = yOf(row + bitmap.height);
    const y1 = yOf(row);
    if (y1 > Math.max(y0, 0) && y0 < canvas.height) context.drawImage(bitmap, x0, y0, x1 - x0, y1 - y0);
  }
}
