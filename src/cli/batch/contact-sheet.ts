import { deflateRawSync, inflateRawSync } from "node:zlib";
import { collect } from "../../figure/formats/bytes.ts";
import type { Fonts } from "../../figure/formats/fonts.ts";
import type { Mark, Page, Picture } from "../../figure/formats/page.ts";
import { LINE_HEIGHT, placeLine, Typesetter } from "../../figure/page/typesetter.ts";
import type { Panel } from "../../figure/planes/panel.ts";
import type { Entry, Thumbnail } from "./ledger.ts";
import { panelName } from "./tables.ts";

// The sheet is for a screen, so its points are pixels.
const [SIDE, MARGIN, FONT_SIZE, CAPTION_LINES] = [200, 14, 13, 2];
const MAX_CELLS = 1000;

export async function thumbnailOf(panel: Panel): Promise<Thumbnail> {
  const { width, height, bands } = await panel.thumbnail(SIDE);
  return { width, height, pixels: deflateRawSync(await collect(bands)).toString("base64") };
}

/** Every plane at a glance, each above its name. */
export function contactSheet(entries: readonly Entry[], fonts: Fonts): Page {
  const all = entries.flatMap(({ name, panels, error }): { name: string; thumbnail?: Thumbnail }[] =>
    error
      ? [{ name: `failed: ${name}` }]
      : panels.map(({ thumbnail }, k) => ({ name: panelName(name, k, panels.length), thumbnail })),
  );
  const cells =
    all.length > MAX_CELLS ? [...all.slice(0, MAX_CELLS - 1), { name: `and ${all.length - MAX_CELLS + 1} more` }] : all;
  const type = new Typesetter(fonts, FONT_SIZE);
  const columns = Math.max(1, Math.ceil(Math.sqrt(cells.length)));
  const [pitchX, pitchY] = [SIDE + MARGIN, SIDE + MARGIN + Math.ceil(CAPTION_LINES * LINE_HEIGHT * FONT_SIZE)];
  const pictures: Picture[] = [];
  const marks: Mark[] = [];
  cells.forEach(({ name, thumbnail }, k) => {
    const [x, y] = [MARGIN + (k % columns) * pitchX, MARGIN + Math.floor(k / columns) * pitchY];
    const caption = type.paragraph(type.plain(name), SIDE).slice(0, CAPTION_LINES);
    marks.push(
      ...caption.flatMap((line, row) =>
        placeLine(line, x + SIDE / 2, y + SIDE + (row + 1) * LINE_HEIGHT * FONT_SIZE, 0.5),
      ),
    );
    if (!thumbnail) return;
    const { width, height, pixels } = thumbnail;
    function* bands(): Generator<Uint8Array> {
      yield inflateRawSync(Buffer.from(pixels, "base64"));
    }
    const frame = { x: x + ((SIDE - width) >> 1), y: y + SIDE - height, width, height };
    pictures.push({ frame, isInclusive: false, raster: () => ({ width, height, bands: bands() }) });
  });
  const [width, height] = [MARGIN + columns * pitchX, MARGIN + Math.ceil(cells.length / columns) * pitchY];
  return { width, height, pixels: [width, height], dpi: undefined, pictures, marks };
}
