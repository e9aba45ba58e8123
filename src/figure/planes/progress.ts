import type { RenderOptions } from "../../progress.ts";

/** One share for all the passes over planes that a figure takes, each weighed by its pixels. */
export class Progress {
  private readonly options: RenderOptions;
  private total = 0;
  private done = 0;

  constructor(options: RenderOptions) {
    this.options = options;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  expect(pixels: number): void {
    this.total += pixels;
  }

  pass(pixels: number): RenderOptions {
    let before = 0;
    const onProgress = (share: number): void => {
      this.done += Math.round(share * pixels) - before;
      before = Math.round(share * pixels);
      this.options.onProgress?.(Math.min(1, this.done / this.total));
    };
    return { signal: this.options.signal, onProgress };
  }
}
