import type { Font } from "fontkit";
import { once } from "../../once.ts";
import { type Helpers, Workshop } from "../pixels/workshop.ts";
import { type Fonts, Typeface } from "./fonts.ts";

/** What encoders need from the platform. The heavy parts load when first asked for. */
export interface Toolkit {
  readonly workshop: Workshop;
  fonts(): Promise<Fonts>;
}

/** Arimo's two TrueType files, and resvg's WebAssembly. */
export type Assets = Record<"regularFont" | "italicFont" | "resvg", () => Promise<Uint8Array>>;

export function createToolkit(assets: Assets, helpers?: Helpers): Toolkit {
  const fonts = once(async (): Promise<Fonts> => {
    const { create } = await import("fontkit");
    const faceOf = (bytes: Uint8Array): Typeface => new Typeface(bytes, (file) => create(file) as Font);
    return { regular: faceOf(await assets.regularFont()), italic: faceOf(await assets.italicFont()) };
  });
  return { workshop: new Workshop(assets.resvg, helpers), fonts };
}
