import { computed, effect, signal } from "@preact/signals";
import type { Scene } from "dynplane";
import type { Shown } from "dynplane/interactive";
import type { Fate } from "../fates.ts";
import type { Pair } from "../pair.ts";
import { pointed } from "../state/link.ts";
import { sceneOf } from "../state/scenes.ts";
import { frameIn, isLinked, type Settled, settled } from "../state/store.ts";
import { figureOf, NO_VIEW, sceneText } from "../state/workspace.ts";
import { painter } from "../worker/client.ts";
import type { Fault, ScreenPatch } from "../worker/protocol.ts";
import { type Region, visibleRegion } from "./frame.ts";
import { Hand } from "./hand.ts";
import { measure } from "./measure.ts";
import { Picture, type PictureRequest } from "./picture.ts";
import { Readout } from "./readout.ts";

export interface Progress extends Pick<ScreenPatch, "backend" | "precision" | "digits"> {
  /** The time from the request to the first coarse picture. */
  readonly firstMs: number;
  /** The time from the request to the last pixel, once that has come. */
  readonly wholeMs?: number;
  /** The share of the final pixels that have come. */
  readonly done: number;
  readonly elapsedMs: number;
}

interface SceneRequest extends PictureRequest {
  readonly scene: Scene;
  /** Two requests with the same text are for the same picture. */
  readonly text: string;
  /** The content without the values of its parameters. */
  readonly subject: string;
}

/** Showing each band as it comes would take a software GPU as long as computing it. */
const REDRAW_MS = 250;
/** The next move of a gesture comes sooner than this, and then finds the cores free. */
const BEFORE_FILLING_MS = 150;

/** A pane's canvas, kept in step with the settled workspace. */
export class Screen {
  /** The size in the canvas's own pixels. */
  readonly size = signal<Pair | undefined>(undefined);
  readonly region = computed(
    () => settled.value && this.size.value && visibleRegion(frameIn(settled.value, this.pane), this.size.value),
  );
  readonly progress = signal<Progress | undefined>(undefined);
  /** How many iterates the picture holds, if it is made of them. */
  readonly iterates = signal<number | undefined>(undefined);
  readonly isBusy = signal(true);
  /** The report and legend of the last picture that was finished, as long as only the view has changed since. */
  readonly shown = signal<Shown | undefined>(undefined);
  /** What that picture covers. */
  shownRegion: Region | undefined;
  readonly failure = signal<string | undefined>(undefined);
  private readonly pane: number;
  private readonly picture = new Picture();
  private readonly hand = new Hand();
  private readonly readout: Readout;
  private context: CanvasRenderingContext2D | null = null;
  private isRedrawScheduled = false;
  private latest: SceneRequest | undefined;

  constructor(pane: number) {
    this.pane = pane;
    this.readout = new Readout(pane);
  }

  /** Starts to draw on a canvas, and gives the function that stops it. */
  attach(canvas: HTMLCanvasElement): () => void {
    this.context = canvas.getContext("2d");
    const stopMeasuring = measure(canvas, (size) => {
      this.size.value = size;
    });
    const stopWatching = this.hand.watch(canvas);
    const stopFollowing = effect(() => {
      if (!this.region.value) return;
      // Reading the value under the pointer makes the effect follow it.
      if (isLinked(settled.value, this.pane)) void pointed.value;
      // The state changes at once, since on a busy machine the next frame can be a second away.
      canvas.dataset.state = "drawing";
      this.scheduleRedraw();
    });
    return () => {
      stopMeasuring();
      stopWatching();
      stopFollowing();
      this.detach();
    };
  }

  /** The fate of the pixel at some shares of the pane. */
  read(shares: Pair): Fate | undefined {
    const region = this.region.value;
    const size = this.size.value;
    if (!region || !size) return undefined;
    const [columns, rows] = size;
    const fate = this.picture.read(region, columns, shares);
    // Nothing is fetched from the GPU until the picture rests.
    const rests = !this.isBusy.value && !this.hand.isHolding.value;
    if (fate || !rests || this.failure.value || !this.latest) return fate;
    const [u, v] = shares;
    return this.readout.at(this.latest.text, [Math.floor(u * columns), rows - 1 - Math.floor(v * rows)]);
  }

  private detach(): void {
    this.context = null;
    this.latest = undefined;
    this.shown.value = undefined;
    this.progress.value = undefined;
    this.picture.clear();
    painter.call("show", { pane: this.pane }).catch(() => undefined);
  }

  private scheduleRedraw(): void {
    if (this.isRedrawScheduled) return;
    this.isRedrawScheduled = true;
    requestAnimationFrame(() => {
      this.isRedrawScheduled = false;
      this.redraw();
    });
  }

  /** Draws the pictures that are at hand, and asks for a new one if the scene has changed. */
  private redraw(): void {
    const { context } = this;
    const state = settled.value;
    const region = this.region.value;
    const size = this.size.value;
    if (!context || !state?.panes[this.pane] || !region || !size) return;
    const { canvas } = context;
    resize(canvas, size);
    this.picture.draw(context, region);
    canvas.dataset.state = this.drawingState();
    if (this.picture.isFading) this.scheduleRedraw();

    const request = requestFor(state, this.pane, region, size);
    if (request.text !== this.latest?.text) void this.update(canvas, request);
  }

  private drawingState(): "drawing" | "failed" | "done" {
    if (this.isBusy.value || this.picture.isFading) return "drawing";
    return this.failure.value ? "failed" : "done";
  }

  /** Any change may be part of a gesture, so it gets a draft at once, and the checked picture when the hand rests. */
  private async update(canvas: HTMLCanvasElement, request: SceneRequest): Promise<void> {
    // The legend stays while a slider moves, but curves would lie in the wrong place.
    const keepsLegend = request.subject === this.latest?.subject && this.shown.value?.curves.length === 0;
    if (request.content !== this.latest?.content && !keepsLegend) this.shown.value = undefined;
    const isFirst = this.latest === undefined;
    this.latest = request;
    delete canvas.dataset.filling;
    this.isBusy.value = true;
    canvas.dataset.state = "drawing";

    const isLatest = (): boolean => this.latest === request;
    try {
      let shown: Shown | undefined;
      if (!isFirst) {
        // A diagram has no draft, so the same call gives it whole.
        const rest = this.hand.rest().then(() => undefined);
        // Its last patches may have come too soon after the others to be drawn.
        const draft = this.paint(canvas, request, true).finally(() => this.scheduleRedraw());
        shown = await Promise.race([draft.then((whole) => whole ?? rest), rest]);
      }
      if (!shown && isLatest()) shown = await this.paint(canvas, request, false);
      if (isLatest()) {
        this.shownRegion = request.region;
        this.finish(shown, undefined);
        if (shown?.report.iterates !== undefined) void this.fill(canvas, request);
      }
    } catch (fault) {
      if (isLatest()) this.finish(undefined, (fault as Fault).reason);
    }
    this.scheduleRedraw();
  }

  /** A picture of iterates gets ever more of them while the view rests. The next request ends that. */
  private async fill(canvas: HTMLCanvasElement, request: SceneRequest): Promise<void> {
    const onPatch = (patch: ScreenPatch): void => {
      if (!this.context) return;
      this.picture.add(request, patch);
      this.iterates.value = patch.iterates;
      this.scheduleRedraw();
    };
    canvas.dataset.filling = "";
    await new Promise((resume) => setTimeout(resume, BEFORE_FILLING_MS));
    if (this.latest !== request) return;
    try {
      await painter.call("show", { pane: this.pane, scene: request.scene, fills: true }, onPatch);
    } catch (fault) {
      if (this.latest === request) this.failure.value = (fault as Fault).reason;
    }
    // The last picture is drawn in the next frame.
    await new Promise(requestAnimationFrame);
    if (this.latest === request) delete canvas.dataset.filling;
  }

  private finish(shown: Shown | undefined, failure: string | undefined): void {
    this.shown.value = shown;
    this.failure.value = failure;
    this.isBusy.value = false;
  }

  /** Has the painter draw a scene, and takes in its patches. Resolves to undefined if the picture was not finished. */
  private paint(canvas: HTMLCanvasElement, request: SceneRequest, isMoving: boolean): Promise<Shown | undefined> {
    const began = performance.now();
    let firstMs = 0;
    let lastRedrawMs = -Infinity;
    let finalPixels = 0;
    const onPatch = (patch: ScreenPatch): void => {
      if (!this.context) return;
      const { backend, precision, digits } = patch;
      const [columns, rows] = patch.size;
      const elapsedMs = performance.now() - began;
      firstMs ||= elapsedMs;
      if (patch.isFinal) finalPixels += patch.width * patch.height;
      this.picture.add(request, patch);
      this.iterates.value = patch.iterates;

      // A whole picture may come again, with pixels redone or in its own shading.
      const done = Math.min(1, finalPixels / (columns * rows));
      const wholeMs = done === 1 ? elapsedMs : undefined;
      if (!wholeMs && elapsedMs - lastRedrawMs < REDRAW_MS) return;
      lastRedrawMs = elapsedMs;
      this.progress.value = { backend, precision, digits, firstMs, wholeMs, elapsedMs, done };
      canvas.dataset.backend = backend;
      canvas.dataset.precision = precision;
      this.scheduleRedraw();
    };
    return painter.call("show", { pane: this.pane, scene: request.scene, isMoving, focus: this.hand.focus }, onPatch);
  }
}

/** Setting a canvas's size resets it, even if the size is the same. */
function resize(canvas: HTMLCanvasElement, [width, height]: Pair): void {
  if (canvas.width === width && canvas.height === height) return;
  canvas.width = width;
  canvas.height = height;
}

/** Asks for one sample a device pixel, with only those keys of the figure that colour a pixel. */
function requestFor(state: Settled, pane: number, region: Region, size: Pair): SceneRequest {
  const whole = sceneOf(state, pane, region);
  const { palette, shading, failures, iterationRange, dotSize } = figureOf(whole);
  const scene: Scene = {
    ...whole,
    size,
    grid: "centers",
    figure: { palette, shading, failures, iterationRange, dotSize },
  };
  // The iteration limit and the range of the shading change with a zoom, so they count as part of the view.
  const unplaced = {
    ...scene,
    ...NO_VIEW,
    size: undefined,
    maxIter: undefined,
    figure: { palette, shading, failures },
  };
  const subject = sceneText({ ...unplaced, params: undefined });
  return { region, content: sceneText(unplaced), subject, scene, text: sceneText(scene) };
}

/** The left pane is always there. The right one has a second method or a linked plane. */
export const PANES = [0, 1];

export const SCREENS = PANES.map((pane) => new Screen(pane));
