import type { Rgb } from "../../../color.ts";
import type { Workshop } from "../../pixels/workshop.ts";
import { inGroupsOf, utf8 } from "../bytes.ts";
import { charactersByFace, type Face } from "../fonts.ts";
import { decimal, type Page, type Picture, type Shape, type Text } from "../page.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { zlibStream } from "../zlib-stream.ts";
import { ASCII85_END, ASCII85_GROUP_BYTES, ascii85 } from "./ascii85.ts";
import { placeLosslessly } from "./place-losslessly.ts";
import { type Type42Font, type42Font } from "./type42.ts";

// Adobe's "Encapsulated PostScript File Format Specification", version 3.0, in language level 3 and 7-bit text.

type FontsByFace = ReadonlyMap<Face, Type42Font>;

/** A longer string goes on in the next line, since a line has at most 255 characters. */
const CODES_PER_LINE = 50;

const numbers = (...values: number[]): string => values.map(decimal).join(" ");
const setColor = (color: Rgb): string => `${numbers(...color.map((part) => part / 255))} setrgbcolor`;

export async function* encodeEps(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const fonts = new Map<Face, Type42Font>();
  for (const [face, characters] of charactersByFace(page.marks)) {
    const typefaces = await toolkit.fonts();
    fonts.set(face, type42Font(typefaces[face], characters));
  }
  yield utf8(prolog(page, fonts));
  for (const picture of page.pictures) yield* drawPicture(page, picture, toolkit.workshop);
  const marks = page.marks.flatMap((mark) => (mark.kind === "text" ? drawText(mark, fonts) : drawShape(mark)));
  yield utf8([...marks, "restore", "showpage", "%%EOF\n"].join("\n"));
}

/** The comments and the fonts, and then a white page whose y runs downwards. */
function prolog(page: Page, fonts: FontsByFace): string {
  return [
    "%!PS-Adobe-3.0 EPSF-3.0",
    `%%BoundingBox: 0 0 ${Math.ceil(page.width)} ${Math.ceil(page.height)}`,
    `%%HiResBoundingBox: 0 0 ${numbers(page.width, page.height)}`,
    "%%Creator: dynplane",
    "%%LanguageLevel: 3",
    "%%DocumentData: Clean7Bit",
    "%%EndComments",
    sceneComment(page.scene),
    "save",
    ...[...fonts.values()].map((font) => font.definition),
    `0 ${decimal(page.height)} translate 1 -1 scale 1 setlinejoin 1 setlinecap`,
    `1 setgray 0 0 ${numbers(page.width, page.height)} rectfill\n`,
  ].join("\n");
}

/** No line is broken near the end, so that the closing marker stays whole. */
function sceneComment(scene: string | undefined): string {
  const marker = scene ? sceneMarker(scene) : "";
  return `% ${marker.replace(/.{120}(?=.{8})/g, "$&\n% ")}`;
}

async function* drawPicture(page: Page, picture: Picture, workshop: Workshop): AsyncGenerator<Uint8Array> {
  const { raster, area } = placeLosslessly(page, picture);
  const { width, height } = raster;
  const { frame } = picture;
  const operators = [
    `gsave ${numbers(frame.x, frame.y, frame.width, frame.height)} rectclip /DeviceRGB setcolorspace`,
    `${numbers(area.x, area.y)} translate ${numbers(area.width, area.height)} scale`,
    // The image may stop reading before the end of its data, which flushfile then passes over.
    "{ currentfile /ASCII85Decode filter dup /FlateDecode filter",
    `<< /DataSource 3 -1 roll /ImageType 1 /Width ${width} /Height ${height} /ImageMatrix [${width} 0 0 ${height} 0 0]`,
    "/BitsPerComponent 8 /Decode [0 1 0 1 0 1] /Interpolate false >> image flushfile } exec\n",
  ];
  yield utf8(operators.join("\n"));
  const compressed = zlibStream(workshop.bands("deflated", raster));
  for await (const piece of inGroupsOf(ASCII85_GROUP_BYTES, compressed)) yield ascii85(piece);
  yield utf8(`${ASCII85_END}\ngrestore\n`);
}

function drawText({ x, y, readsUpwards, runs }: Text, fonts: FontsByFace): string[] {
  const shown = runs.map(({ text, face, size, dx, dy }) => {
    const font = fonts.get(face);
    const codes = [...text].map((character) => font?.codes.get(character) ?? 0);
    return `/${font?.name} ${decimal(size)} selectfont ${numbers(dx, -dy)} moveto ${stringLiteral(codes)} show`;
  });
  const turn = readsUpwards ? " 90 rotate" : "";
  return [`gsave 0 setgray ${numbers(x, y)} translate 1 -1 scale${turn}`, ...shown, "grestore"];
}

function drawShape({ fill, stroke, lines, isClosed }: Shape): string[] {
  const operators: string[] = [];
  for (const line of lines) {
    for (const [k, point] of line.entries()) operators.push(`${numbers(...point)} ${k === 0 ? "moveto" : "lineto"}`);
    if (isClosed) operators.push("closepath");
  }
  if (fill) operators.push(`gsave ${setColor(fill)} fill grestore`);
  operators.push(stroke ? `${setColor(stroke.color)} ${decimal(stroke.width)} setlinewidth stroke` : "newpath");
  return operators;
}

function stringLiteral(codes: readonly number[]): string {
  const pieces = codes.map((code, k) => {
    const endsLine = (k + 1) % CODES_PER_LINE === 0;
    return endsLine ? `${escapeCode(code)}\\\n` : escapeCode(code);
  });
  return `(${pieces.join("")})`;
}

function escapeCode(code: number): string {
  const character = String.fromCharCode(code);
  const standsForItself = /[ -~]/.test(character) && !"()\\%".includes(character);
  return standsForItself ? character : `\\${code.toString(8).padStart(3, "0")}`;
}
