import { inGroupsOf, utf8 } from "../bytes.ts";
import { charactersByFace, type Face, type Typeface } from "../fonts.ts";
import { decimal, type Mark, type Page, type Rgb } from "../page.ts";
import { placeLosslessly } from "../resample.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { levelFor, zlibStream } from "../zlib-stream.ts";

const numbers = (...values: number[]): string => values.map(decimal).join(" ");
const setColor = (color: Rgb): string => `${numbers(...color.map((part) => part / 255))} setrgbcolor`;
const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0").toUpperCase();
const wrap = (text: string, separator = "\n"): string => text.replace(/.{120}(?=.)/g, `$&${separator}`);

interface Embedded {
  readonly name: string;
  readonly codes: ReadonlyMap<string, number>;
  readonly definition: string;
}

/** Encapsulated PostScript, language level 3, in 7-bit text. */
export async function* encodeEps(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const fonts = new Map<Face, Embedded>();
  for (const [face, characters] of charactersByFace(page.marks))
    fonts.set(face, embed((await toolkit.fonts())[face], characters));
  const head = [
    "%!PS-Adobe-3.0 EPSF-3.0",
    `%%BoundingBox: 0 0 ${Math.ceil(page.width)} ${Math.ceil(page.height)}`,
    `%%HiResBoundingBox: 0 0 ${numbers(page.width, page.height)}`,
    "%%Creator: dynplane",
    "%%LanguageLevel: 3",
    "%%DocumentData: Clean7Bit",
    "%%EndComments",
    `% ${page.scene ? sceneMarker(page.scene).replace(/.{120}(?=.{8})/g, "$&\n% ") : ""}`,
    "save",
    ...[...fonts.values()].map((font) => font.definition),
    `0 ${decimal(page.height)} translate 1 -1 scale 1 setlinejoin 1 setlinecap`,
    `1 setgray 0 0 ${numbers(page.width, page.height)} rectfill\n`,
  ];
  yield utf8(head.join("\n"));

  for (const picture of page.pictures) {
    const { raster, area } = placeLosslessly(page, picture);
    const { width, height } = raster;
    const { frame } = picture;
    const image = [
      `gsave ${numbers(frame.x, frame.y, frame.width, frame.height)} rectclip /DeviceRGB setcolorspace`,
      `${numbers(area.x, area.y)} translate ${numbers(area.width, area.height)} scale`,
      // The image may stop reading before the end of its data, which flushfile then passes over.
      "{ currentfile /ASCII85Decode filter dup /FlateDecode filter",
      `<< /DataSource 3 -1 roll /ImageType 1 /Width ${width} /Height ${height} /ImageMatrix [${width} 0 0 ${height} 0 0]`,
      "/BitsPerComponent 8 /Decode [0 1 0 1 0 1] /Interpolate false >> image flushfile } exec\n",
    ];
    yield utf8(image.join("\n"));
    for await (const piece of inGroupsOf(4, zlibStream(raster.bands, toolkit.compressor, levelFor(raster))))
      yield ascii85(piece);
    yield utf8("~>\ngrestore\n");
  }
  yield utf8([...page.marks.flatMap((mark) => draw(mark, fonts)), "restore", "showpage", "%%EOF\n"].join("\n"));
}

function draw(mark: Mark, fonts: ReadonlyMap<Face, Embedded>): string[] {
  if (mark.kind === "text") {
    const runs = mark.runs.map(({ text, face, size, dx, dy }) => {
      const font = fonts.get(face);
      const literal = [...text].map((character) => escapeCode(font?.codes.get(character) ?? 0));
      const broken = literal.map((piece, k) => (k % 50 === 49 ? `${piece}\\\n` : piece)).join("");
      return `/${font?.name} ${decimal(size)} selectfont ${numbers(dx, -dy)} moveto (${broken}) show`;
    });
    return [
      `gsave 0 setgray ${numbers(mark.x, mark.y)} translate 1 -1 scale${mark.readsUpwards ? " 90 rotate" : ""}`,
      ...runs,
      "grestore",
    ];
  }
  const { fill, stroke, lines, isClosed } = mark;
  return [
    ...lines.flatMap((line) => [
      ...line.map((point, k) => `${numbers(...point)} ${k ? "lineto" : "moveto"}`),
      ...(isClosed ? ["closepath"] : []),
    ]),
    ...(fill ? [`gsave ${setColor(fill)} fill grestore`] : []),
    stroke ? `${setColor(stroke.color)} ${decimal(stroke.width)} setlinewidth stroke` : "newpath",
  ];
}

function escapeCode(code: number): string {
  const character = String.fromCharCode(code);
  return /[ -~]/.test(character) && !"()\\%".includes(character) ? character : `\\${code.toString(8).padStart(3, "0")}`;
}

/** A Type 42 font (Adobe Technical Note 5012). ASCII keeps its codes, and other characters take the free ones. */
function embed(typeface: Typeface, characters: readonly string[]): Embedded {
  const isAscii = (character: string): boolean => character <= "~";
  const free = Array.from({ length: 255 }, (_, k) => 255 - k).filter(
    (code) => !characters.some((c) => isAscii(c) && c.charCodeAt(0) === code),
  );
  if (characters.length > 255)
    throw new RangeError("an EPS figure holds at most 255 different characters; write a PDF instead");
  const codes = new Map(
    characters.map((character) => [character, isAscii(character) ? character.charCodeAt(0) : (free.shift() ?? 0)]),
  );
  const { pieces, glyphs } = typeface.subset(characters);
  const nameOf = (character: string): string => `/uni${hex(character.charCodeAt(0), 4)}`;
  const name = `DYNPLN+${typeface.name}`;
  const definition = [
    `%%BeginResource: font ${name}`,
    `10 dict begin /FontName /${name} def /FontType 42 def /PaintType 0 def`,
    "/FontMatrix [1 0 0 1 0 0] def /FontBBox [-1 -1 2 2] def",
    "/Encoding 256 array def 0 1 255 { Encoding exch /.notdef put } for",
    ...[...codes].map(([character, code]) => `Encoding ${code} ${nameOf(character)} put`),
    "/CharStrings << /.notdef 0",
    ...characters.map((character, k) => `${nameOf(character)} ${glyphs[k]}`),
    ">> def /sfnts [",
    // Each string ends with a byte that the interpreter ignores.
    ...pieces
      .filter((piece) => piece.length > 0)
      .map((piece) => `<${wrap([...piece, 0].map((byte) => hex(byte, 2)).join(""))}>`),
    "] def FontName currentdict end definefont pop",
    "%%EndResource",
  ].join("\n");
  return { name, codes, definition };
}

const GROUPS_PER_LINE = 20;

/** Each line starts with a space, so that none can look like a structuring comment. */
function ascii85(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(Math.ceil(bytes.length * 1.3) + 16);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    if (at % (4 * GROUPS_PER_LINE) === 0) {
      text.set([10, 32], length);
      length += 2;
    }
    let word = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
    for (let k = 4; k >= 0; k--, word = Math.floor(word / 85)) text[length + k] = 33 + (word % 85);
    length += Math.min(4, bytes.length - at) + 1;
  }
  return text.subarray(0, length);
}
