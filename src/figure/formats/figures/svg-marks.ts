import type { Fonts } from "../fonts.ts";
import { decimal, hexColor, type Shape, type Text } from "../page.ts";

const escapeXml = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }[character]};`);

export function pathData({ lines, isClosed }: Shape): string {
  return lines
    .map((line) => `M${line.map((point) => point.map(decimal).join(" ")).join("L")}${isClosed ? "Z" : ""}`)
    .join("");
}

export function shapeElement(shape: Shape): string {
  const { fill, stroke } = shape;
  const outline = stroke ? ` stroke="${hexColor(stroke.color)}" stroke-width="${decimal(stroke.width)}"` : "";
  return `<path d="${pathData(shape)}" fill="${fill ? hexColor(fill) : "none"}"${outline}/>`;
}

export const ROUND_STROKES = 'stroke-linejoin="round" stroke-linecap="round"';

const transformOf = ({ x, y, readsUpwards }: Text): string =>
  `translate(${decimal(x)} ${decimal(y)})${readsUpwards ? " rotate(-90)" : ""}`;

export function textElement(text: Text): string {
  const spans = text.runs.map(({ text: characters, face, size, dx, dy }) => {
    const style = face === "italic" ? ' font-style="italic"' : "";
    return `<tspan x="${decimal(dx)}" y="${decimal(dy)}" font-size="${decimal(size)}"${style}>${escapeXml(characters)}</tspan>`;
  });
  return `<text transform="${transformOf(text)}">${spans.join("")}</text>`;
}

/** The same text as shapes, for a renderer that has no fonts. */
export function outlinedText(text: Text, fonts: Fonts): string {
  const glyphs = text.runs.flatMap(({ text: characters, face, size, dx, dy }) => {
    let x = dx;
    return [...characters].map((character) => {
      const { path, units } = fonts[face].outline(character);
      const placed = `<path transform="matrix(${size / units} 0 0 ${-size / units} ${x} ${dy})" d="${path}"/>`;
      x += size * fonts[face].advance(character);
      return placed;
    });
  });
  return `<g transform="${transformOf(text)}">${glyphs.join("")}</g>`;
}
