import { checkSceneBytes } from "../../../scene/extent.ts";
import { base64, fromBase64, utf8 } from "../bytes.ts";
import { readPngText } from "../figures/png.ts";

// A PNG holds its scene as text in an iTXt chunk. The other formats hold it in base64 between two markers, which needs
// no escaping in any of them and can be found again without parsing the file.

const [OPENING, CLOSING] = ["dynplane-scene:", ":end"];

export const sceneMarker = (scene: string): string => OPENING + base64(utf8(scene)) + CLOSING;

const SIGNATURES = /^(?:\x89PNG|II\*|MM.\*|%PDF|%!PS|<\?xml|<svg)/s;

export const isFigureFile = (bytes: Uint8Array): boolean =>
  SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, 8)));

/** The scene's JSON, if the file has one. */
export function embeddedScene(name: string, bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0x89) return readPngText(bytes);
  const start = indexOf(bytes, OPENING, 0);
  const end = indexOf(bytes, CLOSING, start + OPENING.length);
  if (start < 0 || end < 0) return undefined;
  const encoded = new TextDecoder().decode(bytes.subarray(start + OPENING.length, end)).replace(/[\s%]/g, "");
  checkSceneBytes((3 * encoded.replace(/=?=$/, "").length) >>> 2, name);
  try {
    return new TextDecoder().decode(fromBase64(encoded));
  } catch {
    return undefined;
  }
}

function indexOf(bytes: Uint8Array, text: string, from: number): number {
  const wanted = utf8(text);
  let at = bytes.indexOf(wanted[0], from);
  while (at >= 0 && !wanted.every((byte, k) => bytes[at + k] === byte)) at = bytes.indexOf(wanted[0], at + 1);
  return at;
}
