import { InputError } from "../../../language/input-error.ts";

const FIRST_NON_ASCII = 0x80;

/** These follow ASCII. Some releases of Node read this code page as Latin-1, so their decoder is of no use. */
const WINDOWS_1252 = "€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

/** Reads UTF-8, UTF-16 or Windows-1252, and makes all line ends `\n`. `what` says what the file should be, for a message. */
export function decodeText(name: string, bytes: Uint8Array, what: string): string {
  const text = unicodeText(bytes) ?? legacyText(bytes);
  if (text === undefined || text.includes("\0"))
    throw new InputError(`this is not ${what}; if it is text, save it as UTF-8`, [], name);
  return text.replace(/\r\n?/g, "\n");
}

/** UTF-16 shows in its byte order mark, or in the zero byte of a first character that is ASCII. */
function unicodeEncodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

function unicodeText(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(unicodeEncodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function legacyText(bytes: Uint8Array): string | undefined {
  if (isPartlyUtf8(bytes) || isInOtherCodePage(bytes)) return undefined;
  const codes = Uint16Array.from(bytes, (byte) => WINDOWS_1252[byte - FIRST_NON_ASCII]?.charCodeAt(0) ?? byte);
  return new TextDecoder("utf-16le").decode(codes);
}

/** Part of a damaged file may be UTF-8. Read as a code page, that part would turn into other letters. */
function isPartlyUtf8(bytes: Uint8Array): boolean {
  const lenient = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return /[^\p{ASCII}\ufffd]/u.test(lenient);
}

/** Western words have no four letters in a row beyond ASCII. Those in Greek, Cyrillic or Japanese code pages do. */
function isInOtherCodePage(bytes: Uint8Array): boolean {
  let inRow = 0;
  for (const byte of bytes) {
    inRow = byte >= FIRST_NON_ASCII ? inRow + 1 : 0;
    if (inRow === 4) return true;
  }
  return false;
}
