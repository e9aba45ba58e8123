import { InputError } from "../../../language/input-error.ts";

/** From 0x80 on. Some releases of Node read that code page as Latin-1, so its decoder is of no use. */
const WINDOWS_1252 = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

/** UTF-8, UTF-16 or Windows-1252, with any line ends made `\n`. `what` is what the file should be, for a message. */
export function decodeText(name: string, bytes: Uint8Array, what: string): string {
  const text = unicodeText(bytes) ?? legacyText(bytes);
  if (text === undefined || text.includes("\0"))
    throw new InputError(`this is not ${what}; if it is text, save it as UTF-8`, [], name);
  return text.replace(/\r\n?/g, "\n");
}

function unicodeText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  try {
    return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Not if some of it is UTF-8, as in a damaged file: that part would turn into other letters. */
function legacyText(bytes: Uint8Array): string | undefined {
  if (/[^\p{ASCII}\ufffd]/u.test(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes))) return undefined;
  // Western words have no four such letters in a row, and those of Greek, Cyrillic or Japanese code pages do.
  if (bytes.some((_, k) => k >= 3 && (bytes[k] & bytes[k - 1] & bytes[k - 2] & bytes[k - 3]) >= 0x80)) return undefined;
  const codes = Uint16Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80]?.charCodeAt(0) ?? byte);
  return new TextDecoder("utf-16le").decode(codes);
}
