import { inflateRawSync } from "node:zlib";
import { concat } from "../../figure/formats/bytes.ts";
import type { Fonts } from "../../figure/formats/fonts.ts";
import type { Mark, Page, Picture } from "../../figure/formats/page.ts";
import { FINAL_EMPTY_BLOCK } from "../../figure/formats/zlib-stream.ts";
import { LINE_HEIGHT, placeLine, Typesetter } from "../../figure/page/typesetter.ts";
import { rgbRaster } from "../../figure/pixels/raster.ts";
import type { Workshop } from "../../figure/pixels/workshop.ts";
import type { Panel } from "../../figure/planes/panel.ts";
import type { Entry, Thumbnail } from "./ledger.ts";
import { panelName } from "./tables.ts";

// The sheet is for a screen, so its points are pixels.
const SIDE = 200;
const MARGIN = 14;
const FONT_SIZE = 13;
const CAPTION_LINES = 2;
const CELL_WIDTH = SIDE + MARGIN;
const CELL_HEIGHT = SIDE + MARGIN + Math.ceil(CAPTION_LINES * LINE_HEIGHT * FONT_SIZE);
const MAX_CELLS = 1000;

interface Cell {
  readonly name: string;
  readonly thumbnail?: Thumbnail;
}

export async function thumbnailOf(panel: Panel, workshop: Workshop): Promise<Thumbnail> {
  const raster = await panel.thumbnail(SIDE);
  const pieces: Uint8Array[] = [];
  for await (const { blocks } of workshop.bands("deflated", raster)) pieces.push(blocks);
  const pixels = Buffer.from(concat([...pieces, FINAL_EMPTY_BLOCK])).toString("base64");
  return { width: raster.width, height: raster.height, pixels };
}

/** Every plane at a glance, each above its name. */
export function contactSheet(entries: readonly Entry[], fonts: Fonts): Page {
  const cells = cellsOf(entries);
  const type = new Typesetter(fonts, FONT_SIZE);
  const columns = Math.max(1, Math.ceil(Math.sqrt(cells.length)));
  const pictures: Picture[] = [];
  const marks: Mark[] = [];
  for (const [k, { name, thumbnail }] of cells.entries()) {
    const x = MARGIN + (k % columns) * CELL_WIDTH;
    const y = MARGIN + Math.floor(k / columns) * CELL_HEIGHT;
    marks.push(...caption(type, name, x, y));
    if (thumbnail) pictures.push(pictureOf(thumbnail, x, y));
  }
  const width = MARGIN + columns * CELL_WIDTH;
  const height = MARGIN + Math.ceil(cells.length / columns) * CELL_HEIGHT;
  return { width, height, pixels: [width, height], dpi: undefined, pictures, marks };
}

function cellsOf(entries: readonly Entry[]): Cell[] {
  const all = entries.flatMap(({ name, panels, error }): Cell[] => {
    if (error) return [{ name: `failed: ${name}` }];
    return panels.map(({ thumbnail }, k) => ({ name: panelName(name, k, panels.length), thumbnail }));
  });
  if (all.length <= MAX_CELLS) return all;
  const shown = all.slice(0, MAX_CELLS - 1);
  return [...shown, { name: `and ${all.length - shown.length} more` }];
}

/** The name, below the cell whose top left corner is (x, y). */
function caption(type: Typesetter, name: string, x: number, y: number): Mark[] {
  const lines = type.paragraph(type.plain(name), SIDE).slice(0, CAPTION_LINES);
  return lines.flatMap((line, k) => placeLine(line, x + SIDE / 2, y + SIDE + (k + 1) * LINE_HEIGHT * FONT_SIZE, 0.5));
}

/** The thumbnail stands centred on its caption, and is unpacked only when it is drawn. */
function pictureOf({ width, height, pixels }: Thumbnail, x: number, y: number): Picture {
  const rgb = (): Uint8Array => inflateRawSync(Buffer.from(pixels, "base64"));
  const frame = { x: x + Math.floor((SIDE - width) / 2), y: y + SIDE - height, width, height };
  return { frame, isInclusive: false, raster: () => rgbRaster(width, height, rgb) };
}
