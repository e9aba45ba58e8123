import { base64, concat, inGroupsOf, utf8 } from "../bytes.ts";
import { charactersByFace } from "../fonts.ts";
import { decimal, type Page, type Rect } from "../page.ts";
import { placeLosslessly } from "../resample.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { encodePng } from "./png.ts";
import { ROUND_STROKES, shapeElement, textElement } from "./svg-marks.ts";

const attributes = (rect: Rect): string =>
  Object.entries(rect)
    .map(([name, value]) => `${name}="${decimal(value)}"`)
    .join(" ");

/** Editors ignore embedded fonts. They fall back on one with the same widths. */
const TEXT_STYLE =
  'text{font-family:"dynplane Arimo",Arimo,"Liberation Sans",Arial,sans-serif;font-kerning:none;font-variant-ligatures:none;text-rendering:geometricPrecision;white-space:pre}';

export async function* encodeSvg(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const [width, height] = [page.width, page.height].map(decimal);
  const namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg ${namespaces} width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" xml:space="preserve">`,
    `<metadata>${page.scene ? sceneMarker(page.scene) : ""}</metadata>`,
    "<style>",
  ];
  for (const [face, characters] of charactersByFace(page.marks)) {
    const font = base64(concat((await toolkit.fonts())[face].subset(characters).pieces));
    const style = face === "italic" ? "italic" : "normal";
    head.push(`@font-face{font-family:"dynplane Arimo";font-style:${style};src:url(data:font/ttf;base64,${font})}`);
  }
  yield utf8(
    [...head, TEXT_STYLE, "</style>", `<rect width="${width}" height="${height}" fill="#ffffff"/>\n`].join("\n"),
  );

  for (const [k, picture] of page.pictures.entries()) {
    const { raster, area } = placeLosslessly(page, picture);
    const sharp = 'image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
    yield utf8(`<clipPath id="frame${k}"><rect ${attributes(picture.frame)}/></clipPath>\n`);
    yield utf8(`<image ${attributes(area)} preserveAspectRatio="none" clip-path="url(#frame${k})" ${sharp}`);
    yield utf8(' xlink:href="data:image/png;base64,');
    for await (const piece of inGroupsOf(3, encodePng(raster, { dpi: undefined }, toolkit.compressor)))
      yield utf8(base64(piece));
    yield utf8('"/>\n');
  }
  const marks = page.marks.map((mark) => (mark.kind === "shape" ? shapeElement(mark) : textElement(mark)));
  yield utf8([`<g ${ROUND_STROKES}>`, ...marks, "</g>", "</svg>\n"].join("\n"));
}
