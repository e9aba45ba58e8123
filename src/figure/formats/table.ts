import { printable } from "../../language/input-error.ts";
import { escapeLatex, escapeMarkdown } from "./escapes.ts";

export interface Cell {
  readonly text: string;
  /** Otherwise the text, escaped. */
  readonly tex?: string;
  /** Over so many columns. */
  readonly span?: number;
}

export interface Table {
  /** What holds for all rows. */
  readonly note: string;
  readonly columns: readonly (Cell & { readonly isNumeric?: boolean })[];
  /** With a rule between them. */
  readonly groups: readonly (readonly (readonly Cell[])[])[];
}

/** Columns of plain text. */
export function aligned(rows: readonly (readonly string[])[], isRight: readonly (boolean | undefined)[] = []): string {
  const widths = rows[0].map((_, j) => rows.reduce((most, row) => Math.max(most, row[j].length), 0));
  const padded = (cell: string, j: number): string => (isRight[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]));
  return rows.map((row) => row.map(padded).join("  ").trimEnd()).join("\n");
}

/** 4.1410e-41 as papers set it. */
export function numberCell(text: string): Cell {
  const tex = text.replace(/e\+?(-?\d+)/g, (_, exponent) => (exponent === "0" ? "" : `\\times 10^{${exponent}}`));
  return { text, tex: `$${tex.replaceAll("…", "\\ldots")}$` };
}

const spread = (row: readonly Cell[]): string[] =>
  row.flatMap(({ text, span = 1 }) => [text, ...Array(span - 1).fill("")]);

function asText({ note, columns, groups }: Table): string {
  const blank = columns.map(() => "");
  const rows = [spread(columns), ...groups.flatMap((group, k) => [...(k > 0 ? [blank] : []), ...group.map(spread)])];
  const lines = aligned(
    rows.map((row) => row.map(printable)),
    columns.map(({ isNumeric }) => isNumeric),
  );
  return `${note ? `${printable(note)}\n\n` : ""}${lines}\n`;
}

function asMarkdown({ note, columns, groups }: Table): string {
  const lineOf = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const [head, ...body] = [columns, ...groups.flat()].map((row) => lineOf(spread(row).map(escapeMarkdown)));
  return [
    note && `${escapeMarkdown(note)}\n\n`,
    head,
    lineOf(columns.map(({ isNumeric }) => (isNumeric ? "---:" : "---"))),
    ...body,
  ].join("");
}

function asLatex({ note, columns, groups }: Table): string {
  const cellOf = ({ text, tex = escapeLatex(text), span }: Cell): string =>
    span ? `\\multicolumn{${span}}{c}{${tex}}` : tex;
  const lineOf = (row: readonly Cell[]): string => `${row.map(cellOf).join(" & ").replace(/^\(/, "{(}")} \\\\`;
  return [
    `% Needs \\usepackage{booktabs}. ${printable(note.replace(/\s+/g, " "))}`.trim(),
    `\\begin{tabular}{${columns.map(({ isNumeric }) => (isNumeric ? "r" : "l")).join("")}}`,
    "\\toprule",
    lineOf(columns),
    ...groups.flatMap((group) => ["\\midrule", ...group.map(lineOf)]),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}

export const TABLE_WRITERS = { text: asText, markdown: asMarkdown, latex: asLatex };
