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
  /** The number that its patches have. */
  readonly picture: number;
  /** Layers of one look can lie side by side without a seam. */
  readonly look: string;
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

/** A change of shading takes this long, so that it does not flash. */
const FADE_MS = 200;

const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

/** The recent pictures of a pane, each where its region lies in the present view, with the sharpest on top. */
export class Picture {
  private layers: Layer[] = [];
  /** The layers in the last shading, while they fade out. */
  private fading: { readonly layers: Layer[]; readonly since: number } | undefined;

  add(request: PictureRequest, patch: ScreenPatch): void {
    const layer = this.layerFor(request, patch);
    layer.patches.push(patch);
    if (isWhole(layer)) {
      this.fadeOut((other) => other.request.content === request.content && other.look !== layer.look);
      this.drop((other) => other !== layer && supersedes(layer, other));
    }
    if (this.layers.length > MAX_LAYERS) {
      const oldestCoarse = this.layers.find((other) => other !== layer && !other.isFinal);
      const leastUseful = oldestCoarse ?? this.layers[0];
      this.drop((other) => other === leastUseful);
    }
  }

  clear(): void {
    this.endFade();
    this.drop(() => true);
  }

  /** Whether it will look different in the next frame. */
  get isFading(): boolean {
    return this.fading !== undefined;
  }

  draw(context: CanvasRenderingContext2D, region: Region): void {
    const { width, height } = context.canvas;
    context.clearRect(0, 0, width, height);
    drawStack(context, stackOf(this.layers, region, width));
    if (!this.fading) return;
    const opacity = 1 - (performance.now() - this.fading.since) / FADE_MS;
    // One layer that covers the pane fades evenly, where several would show their edges.
    const fading = stackOf(this.fading.layers, region, width).findLast(coversPane);
    if (opacity <= 0 || !fading) {
      this.endFade();
      return;
    }
    context.globalAlpha = opacity;
    drawLayer(context, fading);
    context.globalAlpha = 1;
  }

  /** The fate of the sample that is drawn at some shares of the region, unless it has stayed on the GPU. */
  read(region: Region, canvasWidth: number, [u, v]: Pair): Fate | undefined {
    for (const { layer, left, top, width, height } of stackOf(this.layers, region, canvasWidth).reverse()) {
      const x = Math.floor(((u - left) / width) * layer.columns);
      const y = Math.floor((1 - (v - top) / height) * layer.rows);
      const patch = layer.patches.find((one) => isWithin(x, one.column, one.width) && isWithin(y, one.row, one.height));
      if (!patch) continue;
      if (!patch.label || !patch.iterations) return undefined;
      const index = (y - patch.row) * patch.width + x - patch.column;
      const label = patch.label[index];
      return { attractor: patch.groups?.[label], failure: failureOf(label), iterations: patch.iterations[index] };
    }
    return undefined;
  }

  /** The newest layer if the patch continues it, and otherwise a new one. */
  private layerFor(request: PictureRequest, { size: [columns, rows], isFinal, picture, shading }: ScreenPatch): Layer {
    const last = this.layers.at(-1);
    if (last?.request === request && last.picture === picture) return last;
    const layer = { request, picture, look: request.content + shading, columns, rows, isFinal, patches: [] };
    this.layers.push(layer);
    return layer;
  }

  private fadeOut(goes: (layer: Layer) => boolean): void {
    const layers = this.layers.filter(goes);
    if (layers.length === 0 || prefersStillness.matches) return;
    this.endFade();
    this.fading = { layers, since: performance.now() };
    this.layers = this.layers.filter((layer) => !layers.includes(layer));
  }

  private endFade(): void {
    close(this.fading?.layers ?? []);
    this.fading = undefined;
  }

  private drop(goes: (layer: Layer) => boolean): void {
    const gone = this.layers.filter(goes);
    close(gone);
    this.layers = this.layers.filter((layer) => !gone.includes(layer));
  }
}

function close(layers: readonly Layer[]): void {
  for (const { bitmap } of layers.flatMap((layer) => layer.patches)) bitmap.close();
}

const isWithin = (place: number, first: number, length: number): boolean => place >= first && place < first + length;

/** The layers in sight, from the bottom up. Those with an older look lie under all others. */
function stackOf(layers: readonly Layer[], region: Region, canvasWidth: number): PlacedLayer[] {
  const newestLook = layers.at(-1)?.look;
  const blur = ({ layer, width }: PlacedLayer): number => {
    if (layer.look !== newestLook) return Number.MAX_VALUE;
    return Math.max(SHARP_MAGNIFICATION, (width * canvasWidth) / layer.columns);
  };
  return layers
    .map((layer): PlacedLayer => ({ layer, ...placementOf(layer.request.region, region) }))
    .filter(isInSight)
    .sort((a, b) => blur(b) - blur(a));
}

function isWhole({ patches, columns, rows }: Layer): boolean {
  return patches.reduce((sum, { width, height }) => sum + width * height, 0) >= columns * rows;
}

/**
 * Whether a whole layer makes another useless. It leaves the wider ones, for the way back out, and unless it is final the
 * sharper ones too.
 */
function supersedes(layer: Layer, other: Layer): boolean {
  const { request } = layer;
  if (other.look !== layer.look) return true;
  const widening = other.request.region.width.over(request.region.width);
  const isNoSharper = other.columns / widening <= layer.columns * SHARP_MAGNIFICATION;
  return widening < USEFUL_WIDENING && (layer.isFinal || isNoSharper);
}

function isInSight({ left, top, width, height }: Placement): boolean {
  const overlaps = left < 1 && top < 1 && left + width > 0 && top + height > 0;
  return overlaps && width < MAX_ZOOM && width > 1 / MAX_ZOOM;
}

const widestGap = ({ left, top, width, height }: Placement): number =>
  Math.max(left, top, 1 - left - width, 1 - top - height);

const coversPane = (placed: PlacedLayer): boolean => isWhole(placed.layer) && widestGap(placed) < NEGLIGIBLE_GAP;

function drawStack(context: CanvasRenderingContext2D, stack: readonly PlacedLayer[]): void {
  const lowestInSight = stack.findLastIndex(coversPane);
  // Until what a move has laid bare is computed, colours like those beside it are less of a flash than a blank strip.
  const widest = stack.filter(({ layer }) => isWhole(layer)).sort((a, b) => widestGap(a) - widestGap(b))[0];
  if (lowestInSight < 0 && widest) drawLayer(context, stretchedOverPane(widest));
  for (const placed of stack.slice(Math.max(0, lowestInSight))) drawLayer(context, placed);
}

function stretchedOverPane({ layer, left, top, width, height }: PlacedLayer): PlacedLayer {
  const corner = { left: Math.min(0, left), top: Math.min(0, top) };
  const right = Math.max(1, left + width);
  const bottom = Math.max(1, top + height);
  return { layer, ...corner, width: right - corner.left, height: bottom - corner.top };
}

function drawLayer(context: CanvasRenderingContext2D, { layer, left, top, width, height }: PlacedLayer): void {
  const { canvas } = context;
  // Each patch would be smoothed apart from its neighbours, which shows as streaks once its pixels are large.
  context.imageSmoothingEnabled =
    layer.patches.length === 1 || width * canvas.width < STREAKY_MAGNIFICATION * layer.columns;
  // The edges lie on whole pixels, or seams would show between the patches.
  const xOf = (column: number): number => Math.round((left + (width * column) / layer.columns) * canvas.width);
  const yOf = (row: number): number => Math.round((top + height * (1 - row / layer.rows)) * canvas.height);
  for (const patch of layer.patches) {
    const x0 = xOf(patch.column);
    const x1 = xOf(patch.column + patch.width);
    const y0 = yOf(patch.row + patch.height);
    const y1 = yOf(patch.row);
    const isOnCanvas = x1 > Math.max(x0, 0) && x0 < canvas.width && y1 > Math.max(y0, 0) && y0 < canvas.height;
    if (isOnCanvas) context.drawImage(patch.bitmap, x0, y0, x1 - x0, y1 - y0);
  }
}
