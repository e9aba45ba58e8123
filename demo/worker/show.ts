import { createViewer, type Patch, type Scene, type Shown } from "dynplane";
import type { Channel, ScreenPatch } from "./protocol.ts";

/** Stopping each picture for the next would show none while a slider moves, so a first patch gets this long to come. */
const GRACE_MS = 300;

export interface Wish {
  /** Without one, what is being drawn just stops. */
  readonly scene?: Scene;
  /** Whether the first, coarse picture is all that is wanted. */
  readonly isDraft?: boolean;
}

/** The pictures of one place on the screen. The newest scene wins. */
class Place {
  private readonly viewer = createViewer();
  private turn: Promise<unknown> = Promise.resolve();
  private giveWay: (() => void) | undefined;

  /** Undefined if it was not finished. */
  show({ scene, isDraft = false }: Wish, onPatch: (patch: Patch) => void): Promise<Shown | undefined> {
    const stop = new AbortController();
    let [phase, isOutdated] = ["waiting", false];
    this.giveWay?.();
    this.giveWay = () => {
      isOutdated = true;
      if (phase === "sketching") setTimeout(() => stop.abort(), GRACE_MS);
      else stop.abort();
    };
    const afterPatch = (patch: Patch): void => {
      onPatch(patch);
      phase = "refining";
      if (isOutdated || isDraft) stop.abort();
    };
    const shown = this.turn
      .then(() => {
        phase = "sketching";
        return scene && !isOutdated ? this.viewer.show(scene, { signal: stop.signal, onPatch: afterPatch }) : undefined;
      })
      .catch((error) => (stop.signal.aborted ? undefined : Promise.reject(error)));
    this.turn = shown.catch(() => undefined);
    return shown;
  }
}

const places: Place[] = [];

export async function show(
  { place, ...wish }: Wish & { place: number },
  { emit }: Channel<ScreenPatch>,
): Promise<Shown | undefined> {
  places[place] ??= new Place();
  // Bitmaps are made in the background, and have to arrive in order and before the result.
  let sent = Promise.resolve();
  const shown = await places[place].show(wish, ({ rgba, ...patch }) => {
    const making = createImageBitmap(new ImageData(rgba, patch.size[0]));
    sent = sent.then(async () => {
      const bitmap = await making;
      emit({ ...patch, bitmap }, [bitmap, patch.label.buffer, patch.iterations.buffer]);
    });
  });
  await sent;
  return shown;
}
