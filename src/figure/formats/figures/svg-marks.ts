import type { Fonts } from "../fonts.ts";
import { decimal, hexColor, type Shape, type Text } from "../page.ts";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character]);

export function pathData({ lines, isClosed }: Shape): string {
  const subpaths = lines.map((line) => {
    const points = line.map(([x, y]) => `${decimal(x)} ${decimal(y)}`);
    return `M${points.join("L")}${isClosed ? "Z" : ""}`;
  });
  return subpaths.join("");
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
  const glyphs: string[] = [];
  for (const { text: characters, face, size, dx, dy } of text.runs) {
    let pen = dx;
    for (const character of characters) {
      const { path, units } = fonts[face].outline(character);
      const scale = size / units;
      glyphs.push(`<path transform="matrix(${scale} 0 0 ${-scale} ${pen} ${dy})" d="${path}"/>`);
      pen += size * fonts[face].advance(character);
    }
  }
  return `<g transform="${transformOf(text)}">${glyphs.join("")}</g>`;
}
