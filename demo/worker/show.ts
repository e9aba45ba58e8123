import { createViewer, type Piece, type PixelFate, type Shown } from "dynplane/interactive";
import type { Channel, ScreenPatch, ShowRequest } from "./protocol.ts";

/** Stopping each picture for the next would show none while a slider moves, so a first patch gets this long to come. */
const GRACE_MS = 300;

/** Draws the pictures of one pane in turn. The newest scene wins. */
class PaneViewer {
  readonly viewer = createViewer();
  /** Resolves when the last picture that was asked for has ended, in whatever way. */
  private idle: Promise<unknown> = Promise.resolve();
  /** Tells that picture that a newer one is waiting. */
  private giveWay: (() => void) | undefined;

  /** Resolves to undefined if the picture was not finished. */
  show({ scene, isMoving, fills, focus }: ShowRequest, onPiece: (piece: Piece) => void): Promise<Shown | undefined> {
    const stop = new AbortController();
    let phase: "waiting" | "sketching" | "refining" = "waiting";
    let isOutdated = false;

    this.giveWay?.();
    this.giveWay = () => {
      isOutdated = true;
      if (phase === "sketching") setTimeout(() => stop.abort(), GRACE_MS);
      else stop.abort();
    };
    const passOn = (piece: Piece): void => {
      onPiece(piece);
      phase = "refining";
      if (isOutdated) stop.abort();
    };
    const draw = async (): Promise<Shown | undefined> => {
      phase = fills ? "refining" : "sketching";
      if (!scene || isOutdated) return undefined;
      try {
        const options = { signal: stop.signal, onPiece: passOn };
        if (!fills) return await this.viewer.explore(scene, { ...options, isMoving, focus });
        await this.viewer.fill(options);
        return undefined;
      } catch (error) {
        if (stop.signal.aborted) return undefined;
        throw error;
      }
    };

    const shown = this.idle.then(draw);
    this.idle = shown.catch(() => undefined);
    return shown;
  }
}

const viewers: PaneViewer[] = [];

export async function show(request: ShowRequest, { emit }: Channel<ScreenPatch>): Promise<Shown | undefined> {
  viewers[request.pane] ??= new PaneViewer();
  // Bitmaps are made in the background, and have to arrive in order and before the result.
  let sent = Promise.resolve();
  const shown = await viewers[request.pane].show(request, (piece) => {
    const making = withBitmap(piece);
    sent = sent.then(async () => {
      const patch = await making;
      const arrays = [patch.label, patch.iterations].flatMap((array) => array?.buffer ?? []);
      emit(patch, [patch.bitmap, ...arrays]);
    });
  });
  await sent;
  return shown;
}

async function withBitmap(piece: Piece): Promise<ScreenPatch> {
  if ("bitmap" in piece) return piece;
  const { rgba, ...patch } = piece;
  return { ...patch, bitmap: await createImageBitmap(new ImageData(rgba, patch.width)) };
}

/** The fate of one pixel of a pane's last picture. */
export async function read([pane, column, row]: readonly [number, number, number]): Promise<PixelFate | undefined> {
  return viewers[pane]?.viewer.read(column, row);
}
