import type { Font } from "fontkit";
import { once } from "../../once.ts";
import { type Fonts, Typeface } from "./fonts.ts";
import type { Compressor } from "./zlib-stream.ts";

/** What encoders need from the platform. The heavy parts load when first asked for. */
export interface Toolkit {
  readonly compressor: Compressor;
  fonts(): Promise<Fonts>;
  /** Gives premultiplied RGBA, at the SVG's own size. */
  renderSvg(svg: string): Promise<Uint8Array>;
}

/** Arimo's two TrueType files, and resvg's WebAssembly. */
export type Assets = Record<"regularFont" | "italicFont" | "resvg", () => Promise<Uint8Array>>;

export function createToolkit(assets: Assets, compressor: Compressor): Toolkit {
  const fonts = once(async (): Promise<Fonts> => {
    const { create } = await import("fontkit");
    const faceOf = (bytes: Uint8Array): Typeface => new Typeface(bytes, create(bytes) as Font);
    return { regular: faceOf(await assets.regularFont()), italic: faceOf(await assets.italicFont()) };
  });
  const loadResvg = once(async () => {
    const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
    await initWasm((await assets.resvg()) as Uint8Array<ArrayBuffer>);
    return Resvg;
  });

  async function renderSvg(svg: string): Promise<Uint8Array> {
    const Resvg = await loadResvg();
    const renderer = new Resvg(svg, { font: { fontBuffers: [] } });
    const image = renderer.render();
    try {
      return image.pixels;
    } finally {
      image.free();
      renderer.free();
    }
  }
  return { compressor, fonts, renderSvg };
}
