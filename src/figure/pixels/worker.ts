// The script of a thread that paints and compresses as well as running kernels, so that one set of threads does both.

import { answer as answerForKernels } from "../../kernel/backends/cpu/worker.ts";
import type { Band } from "./band.ts";
import { type RenderSvg, svgRenderer } from "./marks.ts";
import { MAKERS, type Products } from "./products.ts";

/** A thread that runs from a text cannot find a package by its name, and so is given the address. */
export interface ResvgSource {
  readonly address: string;
  readonly code: WebAssembly.Module;
}

export interface BandRequest {
  readonly product: keyof Products;
  readonly band: Band;
  /** It comes with each band that has marks. */
  readonly resvg: ResvgSource | undefined;
}

let renderer: Promise<RenderSvg | undefined> | undefined;

async function loadRenderer({ address, code }: ResvgSource): Promise<RenderSvg> {
  const library = await import(/* @vite-ignore */ address);
  return svgRenderer(library.default ?? library, code);
}

/** The entry point of a thread: the reply, and the buffers that move with it. There is no reply if resvg did not load. */
export async function answer(
  request: BandRequest | Parameters<typeof answerForKernels>[0],
): Promise<[unknown, ArrayBufferLike[]]> {
  if (!("product" in request)) return answerForKernels(request);
  const { product, band, resvg } = request;
  if (resvg) renderer ??= loadRenderer(resvg).catch(() => undefined);
  const renderSvg = await renderer;
  if (resvg && !renderSvg) return [undefined, []];
  const made = MAKERS[product](band, renderSvg);
  return [made, [made instanceof Uint8Array ? made.buffer : made.blocks.buffer]];
}
