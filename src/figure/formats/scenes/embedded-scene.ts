import { checkSceneBytes } from "../../../scene/extent.ts";
import { base64, fromBase64, utf8 } from "../bytes.ts";
import { PNG_SIGNATURE, readPngText } from "../figures/png.ts";

// A PNG holds its scene as text in an iTXt chunk. The other formats hold it in base64 between two markers, which needs
// no escaping in any of them and can be found again without parsing the file.

const OPENING = "dynplane-scene:";
const CLOSING = ":end";

export const sceneMarker = (scene: string): string => OPENING + base64(utf8(scene)) + CLOSING;

const SIGNATURE_BYTES = 8;
/** How a PNG, a TIFF in either byte order, a PDF, an EPS or an SVG file starts. */
const SIGNATURES = /^(?:\x89PNG|II\*|MM.\*|%PDF|%!PS|<\?xml|<svg)/s;

export const isFigureFile = (bytes: Uint8Array): boolean =>
  SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES)));

/** The scene's JSON, if the file has one. */
export function embeddedScene(name: string, bytes: Uint8Array): string | undefined {
  if (bytes[0] === PNG_SIGNATURE[0]) return readPngText(bytes);
  const start = indexOf(bytes, OPENING, 0);
  const end = indexOf(bytes, CLOSING, start + OPENING.length);
  if (start < 0 || end < 0) return undefined;
  // In an EPS file, the text is broken into lines of comment.
  const encoded = new TextDecoder().decode(bytes.subarray(start + OPENING.length, end)).replace(/[\s%]/g, "");
  checkSceneBytes(decodedLength(encoded), name);
  try {
    return new TextDecoder().decode(fromBase64(encoded));
  } catch {
    return undefined;
  }
}

/** Four digits of base64 hold three bytes. */
function decodedLength(encoded: string): number {
  const digits = encoded.replace(/=?=$/, "").length;
  return Math.floor((3 * digits) / 4);
}

function indexOf(bytes: Uint8Array, text: string, from: number): number {
  const wanted = utf8(text);
  let at = bytes.indexOf(wanted[0], from);
  while (at >= 0 && !wanted.every((byte, k) => bytes[at + k] === byte)) at = bytes.indexOf(wanted[0], at + 1);
  return at;
}
