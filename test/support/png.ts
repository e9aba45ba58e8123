import { inflateSync } from "node:zlib";

/** Reads the unfiltered RGB files that dynplane writes. Outside decoders check the format itself. */
export function decodePng(bytes) {
  const file = Buffer.from(bytes);
  const pieces = [];
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    if (file.toString("latin1", at + 4, at + 8) === "IDAT")
      pieces.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  }
  const [width, height, lines] = [file.readUInt32BE(16), file.readUInt32BE(20), inflateSync(Buffer.concat(pieces))];
  const at = (x, y) => [0, 1, 2].map((k) => lines[y * (3 * width + 1) + 1 + 3 * x + k]);
  return { width, height, lines, at };
}
