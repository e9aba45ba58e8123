// Lines and text become pixels through resvg.

/** Gives premultiplied RGBA, at the SVG's own size. */
export type RenderSvg = (svg: string) => Uint8Array;

type Library = typeof import("@resvg/resvg-wasm");

let renderer: Promise<RenderSvg> | undefined;

/** The package can be set up only once on each thread. */
export function svgRenderer(library: Library, code: WebAssembly.Module): Promise<RenderSvg> {
  renderer ??= setUp(library, code);
  return renderer;
}

async function setUp({ initWasm, Resvg }: Library, code: WebAssembly.Module): Promise<RenderSvg> {
  await initWasm(code);
  return (svg) => {
    const parsed = new Resvg(svg, { font: { fontBuffers: [] } });
    const image = parsed.render();
    try {
      return image.pixels;
    } finally {
      image.free();
      parsed.free();
    }
  };
}

/** Lays premultiplied RGBA, a word a pixel, over a row in place: result = source + (1 - alpha) backdrop. */
export function composite(row: Int32Array, rgba: Int32Array): void {
  for (let j = 0; j < row.length; j++) {
    const source = rgba[j];
    const alpha = source >>> 24;
    if (alpha === 0) continue;
    const through = 1 - alpha / 255;
    const red = blend(source, row[j] >> 16, through);
    const green = blend(source >> 8, row[j] >> 8, through);
    const blue = blend(source >> 16, row[j], through);
    row[j] = (red << 16) | (green << 8) | blue;
  }
}

/** It blends the lowest bytes of two words. */
const blend = (source: number, backdrop: number, through: number): number =>
  Math.min(255, (source & 0xff) + (backdrop & 0xff) * through + 0.5) | 0;
