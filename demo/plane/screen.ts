import { computed, effect, signal } from "@preact/signals";
import type { Scene, Shown } from "dynplane";
import { sceneOf } from "../state/scenes.ts";
import { settled } from "../state/store.ts";
import { figureOf, NO_VIEW } from "../state/workspace.ts";
import { painter } from "../worker/client.ts";
import type { Fault, ScreenPatch } from "../worker/protocol.ts";
import { type Pair, visibleRegion } from "./frame.ts";
import { type Order, Picture, type Reading } from "./picture.ts";

export interface Progress extends Pick<ScreenPatch, "backend" | "precision" | "digits"> {
  /** From the request to the first coarse picture, and to the last pixel. */
  readonly firstMs: number;
  readonly wholeMs?: number;
  /** The share of the final pixels. */
  readonly done: number;
}

/** A pane's canvas, kept in step with the settled workspace. */
export class Screen {
  /** In the canvas's own pixels. */
  readonly size = signal<Pair | undefined>(undefined);
  readonly region = computed(
    () => settled.value && this.size.value && visibleRegion(settled.value.frame, this.size.value),
  );
  readonly progress = signal<Progress | undefined>(undefined);
  readonly isBusy = signal(true);
  /** Of the last picture that was finished, as long as the subject is the same. */
  readonly shown = signal<Shown | undefined>(undefined);
  readonly failure = signal<string | undefined>(undefined);
  private readonly pane: number;
  private readonly picture = new Picture();
  private context: CanvasRenderingContext2D | null = null;
  private animationFrame = 0;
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
      if (this.region.value) this.schedule();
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
      const { palette, shading, iterationRange } = figureOf(whole);
      const scene: Scene = { ...whole, size, grid: "centers", figure: { palette, shading, iterationRange } };
      const subject = JSON.stringify({ ...scene, ...NO_VIEW, size: 0, maxIter: 0, figure: { palette, shading } });
      const text = JSON.stringify(scene);
      if (text !== this.latest?.text) void this.request(canvas, scene, { region, subject, text });
    });
  }

  private async request(canvas: HTMLCanvasElement, scene: Scene, order: NonNullable<Screen["latest"]>): Promise<void> {
    if (order.subject !== this.latest?.subject) this.shown.value = undefined;
    [this.latest, this.isBusy.value, canvas.dataset.state] = [order, true, "drawing"];
    const began = performance.now();
    let [firstMs, rows] = [0, 0];
    const onPatch = (patch: ScreenPatch): void => {
      if (!this.context) return;
      const { backend, precision, digits, isFinal, bitmap, size } = patch;
      firstMs ||= performance.now() - began;
      rows += isFinal ? bitmap.height : 0;
      const wholeMs = rows === size[1] ? performance.now() - began : undefined;
      this.progress.value = { backend, precision, digits, firstMs, wholeMs, done: rows / size[1] };
      Object.assign(canvas.dataset, { backend, precision });
      this.picture.add(order, patch);
      this.schedule();
    };
    let failure: string | undefined;
    const shown = await painter.call("show", { place: this.pane, scene }, onPatch).catch((fault: Fault) => {
      failure = fault.reason;
      return undefined;
    });
    if (this.latest !== order) return;
    [this.shown.value, this.failure.value, this.isBusy.value] = [shown, failure, false];
    this.schedule();
  }
}

/** In device pixels, exactly where the browser tells them. */
function measure(element: Element, onSize: (size: Pair) => void): () => void {
  const observer = new ResizeObserver(([{ contentRect, devicePixelContentBoxSize }]) => {
    const rounded = [contentRect.width, contentRect.height].map((length) => Math.round(length * devicePixelRatio));
    const exact = devicePixelContentBoxSize?.[0];
    // Device emulation scales the page and not this box.
    const [width, height] =
      exact && Math.abs(exact.inlineSize - rounded[0]) <= 2 ? [exact.inlineSize, exact.blockSize] : rounded;
    if (width > 0 && height > 0) onSize([width, height]);
  });
  try {
    observer.observe(element, { box: "device-pixel-content-box" });
  } catch {
    observer.observe(element);
  }
  return () => observer.disconnect();
}

export const SCREENS = [new Screen(0), new Screen(1)];
