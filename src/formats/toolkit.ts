import type { Fonts } from "./fonts.ts";
import type { Compressor } from "./zlib-stream.ts";

/** What encoders need from the platform. The heavy parts load when first asked for. */
export interface Toolkit {
  readonly compressor: Compressor;
  fonts(): Promise<Fonts>;
  /** Premultiplied RGBA, at the SVG's own size. */
  renderSvg(svg: string): Promise<Uint8Array>;
}
