import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import { copyForThreads, isShared, returnSharedMemory } from "../../kernel/threads/shared-memory.ts";
import { once } from "../../once.ts";
import { pausing } from "../../pause.ts";
import { type Band, hasMarks } from "./band.ts";
import { svgRenderer } from "./marks.ts";
import { MAKERS, type Products } from "./products.ts";
import { type BandMaker, cutRows, type Raster, type RowRange, rowsPerBand, SAMPLES_PER_PART } from "./raster.ts";
import type { BandRequest } from "./worker.ts";

/** Threads that run the script of worker.ts. */
export interface Helpers {
  readonly threads: CpuThreads;
  /** The address from which they can import a package. */
  locate(name: string): string | undefined;
}

/** A picture of so many pixels is worth starting threads for, or worth handing to threads that are there already. */
const WORTH_STARTING = 2 ** 21;
const WORTH_HANDING_OVER = 2 ** 15;
/** With several under way, no thread idles while the file is written. */
const BANDS_PER_THREAD = 3;

/** Makes the bands of rasters into bytes, on threads if there are some and it pays, and otherwise here. */
export class Workshop {
  private readonly helpers: Helpers | undefined;
  private readonly pause = pausing(undefined);
  private readonly resvgCode: () => Promise<WebAssembly.Module>;
  private readonly resvgAddress = once(async () => this.helpers?.locate("@resvg/resvg-wasm"));
  private readonly renderer = once(async () => svgRenderer(await import("@resvg/resvg-wasm"), await this.resvgCode()));

  constructor(resvgBytes: () => Promise<Uint8Array>, helpers?: Helpers) {
    this.helpers = helpers;
    this.resvgCode = once(async () => WebAssembly.compile((await resvgBytes()) as Uint8Array<ArrayBuffer>));
  }

  /** The bands in order. Where they are cut depends on the raster's width alone, and so the bytes on nothing else. */
  bands<Name extends keyof Products>(product: Name, raster: Raster): AsyncGenerator<Products[Name]> {
    const { width, height } = raster;
    return this.makeAll(product, raster, cutRows([0, height], rowsPerBand(width)), width * height);
  }

  private threadsFor(pixels: number): CpuThreads | undefined {
    const threads = this.helpers?.threads;
    if (!threads || threads.cores < 2) return undefined;
    const leastPixels = threads.areRunning ? WORTH_HANDING_OVER : WORTH_STARTING;
    return pixels >= leastPixels ? threads : undefined;
  }

  /** `pixels` is how many the whole work has to look at. */
  private async *makeAll<Name extends keyof Products>(
    product: Name,
    raster: Raster,
    ranges: readonly RowRange[],
    pixels: number,
  ): AsyncGenerator<Products[Name]> {
    const underWay: Promise<Products[Name]>[] = [];
    for (const rows of ranges) {
      // A streamed plane's kernel may have started the threads since the last band.
      const threads = this.threadsFor(pixels);
      const releases: (() => void)[] = [];
      const band = await raster.band(rows, this.makerFor(threads, releases));
      const made = this.makeOne(product, band, threads).finally(() => {
        for (const release of releases) release();
      });
      // If the reader stops early, nobody is left to hear of a failure.
      made.catch(() => undefined);
      underWay.push(made);
      if (underWay.length > BANDS_PER_THREAD * (threads?.cores ?? 0)) yield* underWay.splice(0, 1);
    }
    yield* underWay;
  }

  private makerFor(threads: CpuThreads | undefined, releases: (() => void)[]): BandMaker {
    return {
      afterwards: (release) => releases.push(release),
      handOver(array) {
        if (!threads || isShared(array)) return array;
        const copy = copyForThreads(array);
        releases.push(() => returnSharedMemory(copy));
        return copy;
      },
      prepare: (raster, ranges) => this.prepare(raster, ranges),
    };
  }

  private async prepare(raster: Raster, ranges: readonly RowRange[]): Promise<Uint8Array[]> {
    const samples = (ranges.length - 1) * SAMPLES_PER_PART;
    const pieces: Uint8Array[] = [];
    for await (const piece of this.makeAll("rgb", raster, ranges, samples)) pieces.push(piece);
    return pieces;
  }

  private async makeOne<Name extends keyof Products>(
    product: Name,
    band: Band,
    threads: CpuThreads | undefined,
  ): Promise<Products[Name]> {
    const request = threads && (await this.requestFor(product, band));
    const reply = request && (await threads.ask<Products[Name]>(request));
    if (reply) return reply;
    await this.pause();
    return MAKERS[product](band, hasMarks(band) ? await this.renderer() : undefined);
  }

  /** There is none if the band has marks and threads cannot find resvg, as in a program that has been bundled. */
  private async requestFor(product: keyof Products, band: Band): Promise<BandRequest | undefined> {
    if (!hasMarks(band)) return { product, band, resvg: undefined };
    const address = await this.resvgAddress().catch(() => undefined);
    return address ? { product, band, resvg: { address, code: await this.resvgCode() } } : undefined;
  }
}
