import { base64, concat, inGroupsOf, utf8 } from "../bytes.ts";
import { charactersByFace } from "../fonts.ts";
import { decimal, type Page, type Picture, type Rect } from "../page.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { placeLosslessly } from "./place-losslessly.ts";
import { encodePng } from "./png.ts";
import { ROUND_STROKES, shapeElement, textElement } from "./svg-marks.ts";

// The W3C's "Scalable Vector Graphics (SVG) 1.1". The pictures and the fonts are inside the file, in base64.

const NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
const SHARP_PIXELS = 'image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
/** Pieces of base64 can be joined if each encodes a multiple of so many bytes. */
const BASE64_GROUP_BYTES = 3;

const attributes = (rect: Rect): string =>
  Object.entries(rect)
    .map(([name, value]) => `${name}="${decimal(value)}"`)
    .join(" ");

/** Editors ignore embedded fonts. They fall back on one with the same widths. */
const TEXT_STYLE =
  'text{font-family:"dynplane Arimo",Arimo,"Liberation Sans",Arial,sans-serif;font-kerning:none;font-variant-ligatures:none;text-rendering:geometricPrecision;white-space:pre}';

export async function* encodeSvg(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const width = decimal(page.width);
  const height = decimal(page.height);
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg ${NAMESPACES} width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" xml:space="preserve">`,
    `<metadata>${page.scene ? sceneMarker(page.scene) : ""}</metadata>`,
    "<style>",
    ...(await fontFaceRules(page, toolkit)),
    TEXT_STYLE,
    "</style>",
    `<rect width="${width}" height="${height}" fill="#ffffff"/>\n`,
  ];
  yield utf8(head.join("\n"));
  for (const [k, picture] of page.pictures.entries()) yield* imageElement(page, picture, `frame${k}`, toolkit);
  const marks = page.marks.map((mark) => (mark.kind === "shape" ? shapeElement(mark) : textElement(mark)));
  yield utf8([`<g ${ROUND_STROKES}>`, ...marks, "</g>", "</svg>\n"].join("\n"));
}

async function fontFaceRules(page: Page, toolkit: Toolkit): Promise<string[]> {
  const rules: string[] = [];
  for (const [face, characters] of charactersByFace(page.marks)) {
    const typefaces = await toolkit.fonts();
    const font = base64(concat(typefaces[face].subset(characters).pieces));
    const style = face === "italic" ? "italic" : "normal";
    rules.push(`@font-face{font-family:"dynplane Arimo";font-style:${style};src:url(data:font/ttf;base64,${font})}`);
  }
  return rules;
}

async function* imageElement(
  page: Page,
  picture: Picture,
  clipId: string,
  toolkit: Toolkit,
): AsyncGenerator<Uint8Array> {
  const { raster, area } = placeLosslessly(page, picture);
  yield utf8(`<clipPath id="${clipId}"><rect ${attributes(picture.frame)}/></clipPath>\n`);
  yield utf8(`<image ${attributes(area)} preserveAspectRatio="none" clip-path="url(#${clipId})" ${SHARP_PIXELS}`);
  yield utf8(' xlink:href="data:image/png;base64,');
  const png = encodePng(raster, { dpi: undefined }, toolkit.workshop);
  for await (const piece of inGroupsOf(BASE64_GROUP_BYTES, png)) yield utf8(base64(piece));
  yield utf8('"/>\n');
}
