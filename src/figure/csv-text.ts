import { type CsvCell, csvCell } from "./formats/escapes.ts";

/** A small table as CSV, with its heads in the first row. */
export const csvText = (rows: readonly (readonly CsvCell[])[]): string =>
  rows.map((cells) => `${cells.map(csvCell).join()}\n`).join("");
