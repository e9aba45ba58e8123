import { computed, effect, signal } from "@preact/signals";
import type { Scene, Shown } from "dynplane";
import { pointed } from "../state/link.ts";
import { sceneOf } from "../state/scenes.ts";
import { frameIn, isLinked, settled } from "../state/store.ts";
import { figureOf, NO_VIEW, sceneText } from "../state/workspace.ts";
import { painter } from "../worker/client.ts";
import type { Fault, ScreenPatch } from "../worker/protocol.ts";
import type { Wish } from "../worker/show.ts";
import { type Pair, type Region, visibleRegion } from "./frame.ts";
import { measure } from "./measure.ts";
import { type Order, Picture, type Reading } from "./picture.ts";

export interface Progress extends Pick<ScreenPatch, "backend" | "precision" | "digits"> {
  /** From the request to the first coarse picture, and to the last pixel. */
  readonly firstMs: number;
  readonly wholeMs?: number;
  /** The share of the final pixels. */
  readonly done: number;
  readonly elapsedMs: number;
}

const QUICK_MS = 80;
/** A gesture has ended after twice the time between its last two moves, within these bounds. */
const PAUSE_MS = { least: 150, most: 800 };
/** Showing each band as it comes would take a software GPU as long as computing it. */
const REDRAW_MS = 250;

/** A pane's canvas, kept in step with the settled workspace. */
export class Screen {
  /** In the canvas's own pixels. */
  readonly size = signal<Pair | undefined>(undefined);
  readonly region = computed(
    () => settled.value && this.size.value && visibleRegion(frameIn(settled.value, this.pane), this.size.value),
  );
  readonly progress = signal<Progress | undefined>(undefined);
  readonly isBusy = signal(true);
  /** Of the last picture that was finished, as long as the subject is the same. */
  readonly shown = signal<Shown | undefined>(undefined);
  /** What that picture covers. */
  shownRegion: Region | undefined;
  readonly failure = signal<string | undefined>(undefined);
  private readonly pane: number;
  private readonly picture = new Picture();
  private context: CanvasRenderingContext2D | null = null;
  private animationFrame = 0;
  private orderedAt = 0;
  private latest: (Order & { readonly text: string }) | undefined;

  constructor(pane: number) {
    this.pane = pane;
  }

  /** Gives the function that undoes it. */
  attach(canvas: HTMLCanvasElement): () => void {
    this.context = canvas.getContext("2d");
    const stopMeasuring = measure(canvas, (size) => {
      this.size.value = size;
    });
    const stopFollowing = effect(() => {
      if (!this.region.value) return;
      // Read, so that the effect follows it.
      if (isLinked(settled.value, this.pane)) void pointed.value;
      // At once, since on a busy machine the next frame can be a second away.
      canvas.dataset.state = "drawing";
      this.schedule();
    });
    return () => {
      for (const stop of [stopMeasuring, stopFollowing]) stop();
      [this.context, this.latest, this.shown.value, this.progress.value] = [null, undefined, undefined, undefined];
      this.picture.clear();
      painter.call("show", { place: this.pane }).catch(() => undefined);
    };
  }

  read(shares: Pair): Reading | undefined {
    const [region, size] = [this.region.value, this.size.value];
    return region && size && this.picture.read(region, size[0], shares);
  }

  private schedule(): void {
    this.animationFrame ||= requestAnimationFrame(() => {
      this.animationFrame = 0;
      const [{ context }, state, region, size] = [this, settled.value, this.region.value, this.size.value];
      if (!context || !state?.panes[this.pane] || !region || !size) return;
      const { canvas } = context;
      if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
      this.picture.draw(context, region);
      canvas.dataset.state = this.isBusy.value ? "drawing" : this.failure.value ? "failed" : "done";

      const whole = sceneOf(state, this.pane, region);
      const { palette, shading, iterationRange, dotSize } = figureOf(whole);
      const scene: Scene = { ...whole, size, grid: "centers", figure: { palette, shading, iterationRange, dotSize } };
      const subject = sceneText({ ...scene, ...NO_VIEW, size: 0, maxIter: 0, figure: { palette, shading } });
      const text = sceneText(scene);
      if (text !== this.latest?.text) void this.order(canvas, scene, { region, subject, text });
    });
  }

  /** Unless whole pictures are quick, they wait for a pause, so that the processor is free to follow the hand. */
  private async order(canvas: HTMLCanvasElement, scene: Scene, order: NonNullable<Screen["latest"]>): Promise<void> {
    if (order.subject !== this.latest?.subject) this.shown.value = undefined;
    const isDraft = this.latest !== undefined && !((this.progress.value?.wholeMs ?? Infinity) < QUICK_MS);
    [this.latest, this.isBusy.value, canvas.dataset.state] = [order, true, "drawing"];
    const beat = performance.now() - this.orderedAt;
    this.orderedAt += beat;
    const pauseMs = beat > PAUSE_MS.most ? PAUSE_MS.least : Math.min(Math.max(2 * beat, PAUSE_MS.least), PAUSE_MS.most);
    const pause = new Promise((resume) => setTimeout(resume, pauseMs));
    try {
      let shown = await this.request(canvas, { scene, isDraft }, order);
      if (!shown && (await pause.then(() => this.latest === order)))
        shown = await this.request(canvas, { scene }, order);
      if (this.latest === order)
        [this.shownRegion, this.shown.value, this.failure.value] = [order.region, shown, undefined];
    } catch (fault) {
      if (this.latest === order) [this.shown.value, this.failure.value] = [undefined, (fault as Fault).reason];
    }
    if (this.latest === order) this.isBusy.value = false;
    this.schedule();
  }

  private request(canvas: HTMLCanvasElement, wish: Wish, order: Order): Promise<Shown | undefined> {
    const began = performance.now();
    let [firstMs, shownMs, rows] = [0, -Infinity, 0];
    const onPatch = (patch: ScreenPatch): void => {
      if (!this.context) return;
      const { backend, precision, digits, isFinal, bitmap, size } = patch;
      const elapsedMs = performance.now() - began;
      firstMs ||= elapsedMs;
      rows += isFinal ? bitmap.height : 0;
      this.picture.add(order, patch);
      const wholeMs = rows === size[1] ? elapsedMs : undefined;
      if (!wholeMs && elapsedMs - shownMs < REDRAW_MS) return;
      shownMs = elapsedMs;
      this.progress.value = { backend, precision, digits, firstMs, wholeMs, elapsedMs, done: rows / size[1] };
      Object.assign(canvas.dataset, { backend, precision });
      this.schedule();
    };
    return painter.call("show", { place: this.pane, ...wish }, onPatch);
  }
}

export const SCREENS = [new Screen(0), new Screen(1)];
