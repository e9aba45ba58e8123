import type { Plane } from "../../../plane/report.ts";
import { utf8 } from "../bytes.ts";
import type { Columns } from "./named-array.ts";

// CSV as in RFC 4180, but with a line feed alone at the end of a line. The cells are numbers, which need no quotes.

const LINES_AT_ONCE = 4096;

/** Writes one line for each pixel, with x changing fastest. */
export function* encodePixelsCsv({ label, iterations, x, y, exact, table }: Plane): Generator<Uint8Array> {
  const modulus = table?.modulus;
  yield utf8(modulus ? "x,y,label,iterations,modulus\n" : "x,y,label,iterations\n");
  const abscissas = exact?.x ?? Array.from(x, String);
  for (let i = 0; i < y.length; i++) {
    const ordinate = exact?.y[i] ?? String(y[i]);
    const lines = abscissas.map((abscissa, j) => {
      const pixel = i * x.length + j;
      const line = `${abscissa},${ordinate},${label[pixel]},${iterations[pixel]}`;
      return modulus ? `${line},${modulus[pixel]}\n` : `${line}\n`;
    });
    yield utf8(lines.join(""));
  }
}

export function* encodeColumnsCsv(table: Columns): Generator<Uint8Array> {
  const columns = Object.values(table);
  const lineAt = (row: number): string => `${columns.map((column) => column[row]).join(",")}\n`;
  yield utf8(`${Object.keys(table).join(",")}\n`);
  const rows = columns[0].length;
  for (let first = 0; first < rows; first += LINES_AT_ONCE) {
    const length = Math.min(LINES_AT_ONCE, rows - first);
    yield utf8(Array.from({ length }, (_, k) => lineAt(first + k)).join(""));
  }
}
