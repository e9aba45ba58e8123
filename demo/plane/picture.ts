import type { ScreenPatch } from "../worker/protocol.ts";
import { type Pair, placeOf, type Region } from "./frame.ts";

/** What a picture was asked for with. Pictures of one subject differ only in their views. */
export interface Order {
  readonly region: Region;
  readonly subject: string;
}

interface Layer {
  readonly order: Order;
  readonly size: Pair;
  readonly isFinal: boolean;
  readonly patches: ScreenPatch[];
}

/** A layer's place, in shares of the visible region. */
interface Placed {
  readonly layer: Layer;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Reading {
  readonly label: number;
  readonly iterations: number;
  readonly group: ScreenPatch["groups"][number] | undefined;
}

const MAX_LAYERS = 6;
/** Beyond this either way, a layer is a few blurred pixels or a speck. */
const MAX_ZOOM = 2000;

const isWhole = ({ patches, size }: Layer): boolean =>
  patches.reduce((rows, { bitmap }) => rows + bitmap.height, 0) >= size[1];

const covers = ({ layer, left, top, width, height }: Placed): boolean =>
  isWhole(layer) && Math.max(left, top, 1 - left - width, 1 - top - height) < 1e-6;

/** The recent pictures of a pane, each where its region now lies, with the sharpest on top. */
export class Picture {
  private layers: Layer[] = [];

  add(order: Order, patch: ScreenPatch): void {
    const last = this.layers.at(-1);
    const continues =
      last?.order === order && last.isFinal === patch.isFinal && last.size[0] === patch.size[0] && !isWhole(last);
    const layer = continues ? last : { order, size: patch.size, isFinal: patch.isFinal, patches: [] };
    if (!continues) this.layers.push(layer);
    layer.patches.push(patch);

    // A finished picture leaves only wider ones of any use, for the way back out.
    const isOutdone = (other: Layer): boolean =>
      other.order === order ||
      other.order.subject !== order.subject ||
      (layer.isFinal && other.order.region.width.over(order.region.width) < 1.5);
    if (isWhole(layer)) this.drop((other) => other !== layer && isOutdone(other));
    if (this.layers.length > MAX_LAYERS) {
      const oldest = this.layers.slice(0, -1).find((other) => !other.isFinal) ?? this.layers[0];
      this.drop((other) => other === oldest);
    }
  }

  clear(): void {
    this.drop(() => true);
  }

  draw(context: CanvasRenderingContext2D, region: Region): void {
    const { width: columns, height: rows } = context.canvas;
    const stack = this.stack(region, columns);
    context.clearRect(0, 0, columns, rows);
    for (const { layer, left, top, width, height } of stack.slice(Math.max(0, stack.findLastIndex(covers)))) {
      // Each patch would be smoothed apart from its neighbours, which shows as streaks once its pixels are large.
      context.imageSmoothingEnabled = layer.patches.length === 1 || width * columns < 4 * layer.size[0];
      // On whole pixels, or seams would show between the patches.
      const [x0, x1] = [left, left + width].map((share) => Math.round(share * columns));
      for (const { bitmap, row } of layer.patches) {
        const [y0, y1] = [row + bitmap.height, row].map((edge) =>
          Math.round((top + height * (1 - edge / layer.size[1])) * rows),
        );
        if (y1 > Math.max(y0, 0) && y0 < rows) context.drawImage(bitmap, x0, y0, x1 - x0, y1 - y0);
      }
    }
  }

  /** The sample that is drawn at some shares of the region. */
  read(region: Region, columns: number, [u, v]: Pair): Reading | undefined {
    for (const { layer, left, top, width, height } of this.stack(region, columns).reverse()) {
      const column = Math.floor(((u - left) / width) * layer.size[0]);
      const row = Math.floor((1 - (v - top) / height) * layer.size[1]);
      const patch = layer.patches.find((one) => row >= one.row && row < one.row + one.bitmap.height);
      if (!patch || column < 0 || column >= layer.size[0]) continue;
      const index = (row - patch.row) * layer.size[0] + column;
      return {
        label: patch.label[index],
        iterations: patch.iterations[index],
        group: patch.groups[patch.label[index]],
      };
    }
    return undefined;
  }

  /** From the bottom up. */
  private stack(region: Region, columns: number): Placed[] {
    const placed = this.layers.map((layer): Placed => ({ layer, ...placeOf(layer.order.region, region) }));
    const newest = this.layers.at(-1)?.order.subject;
    const blur = ({ layer, width }: Placed): number =>
      layer.order.subject === newest ? Math.max(1.01, (width * columns) / layer.size[0]) : Number.MAX_VALUE;
    return placed
      .filter(({ left, top, width, height }) => left < 1 && top < 1 && left + width > 0 && top + height > 0)
      .filter(({ width }) => width < MAX_ZOOM && width > 1 / MAX_ZOOM)
      .sort((a, b) => blur(b) - blur(a));
  }

  private drop(goes: (layer: Layer) => boolean): void {
    const gone = this.layers.filter(goes);
    for (const { bitmap } of gone.flatMap((layer) => layer.patches)) bitmap.close();
    this.layers = this.layers.filter((layer) => !gone.includes(layer));
  }
}
