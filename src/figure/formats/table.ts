import { printable } from "../../language/input-error.ts";
import { escapeLatex, escapeMarkdown } from "./escapes.ts";

export interface Cell {
  readonly text: string;
  /** What LaTeX gets. Without it, that is the text, escaped. */
  readonly tex?: string;
  /** The cell reaches over so many columns. */
  readonly span?: number;
}

export interface Table {
  /** What holds for all rows. */
  readonly note: string;
  readonly columns: readonly (Cell & { readonly isNumeric?: boolean })[];
  /** The rows come in groups, with a rule between them. */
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

/** One text for each column: a cell that spans several is followed by empty ones. */
const textsOf = (row: readonly Cell[]): string[] =>
  row.flatMap(({ text, span = 1 }) => [text, ...Array<string>(span - 1).fill("")]);

function asText({ note, columns, groups }: Table): string {
  const rows = [textsOf(columns)];
  for (const [k, group] of groups.entries()) {
    if (k > 0) rows.push(columns.map(() => ""));
    for (const row of group) rows.push(textsOf(row));
  }
  const isRight = columns.map(({ isNumeric }) => isNumeric);
  const printableRows = rows.map((row) => row.map(printable));
  const heading = note ? `${printable(note)}\n\n` : "";
  return `${heading}${aligned(printableRows, isRight)}\n`;
}

/** A table of GitHub Flavored Markdown. */
function asMarkdown({ note, columns, groups }: Table): string {
  const lineOf = (texts: readonly string[]): string => `| ${texts.join(" | ")} |\n`;
  const rowOf = (cells: readonly Cell[]): string => lineOf(textsOf(cells).map(escapeMarkdown));
  const heading = note ? `${escapeMarkdown(note)}\n\n` : "";
  const alignments = lineOf(columns.map(({ isNumeric }) => (isNumeric ? "---:" : "---")));
  return heading + rowOf(columns) + alignments + groups.flat().map(rowOf).join("");
}

/** One row of a tabular. A parenthesis at its start goes in braces, lest it pass for an argument of what precedes. */
export const latexRow = (cells: readonly string[]): string => `${cells.join(" & ").replace(/^\(/, "{(}")} \\\\`;

function asLatex({ note, columns, groups }: Table): string {
  const cellOf = ({ text, tex = escapeLatex(text), span }: Cell): string =>
    span ? `\\multicolumn{${span}}{c}{${tex}}` : tex;
  const rowOf = (cells: readonly Cell[]): string => latexRow(cells.map(cellOf));
  const alignments = columns.map(({ isNumeric }) => (isNumeric ? "r" : "l")).join("");
  return [
    `% Needs \\usepackage{booktabs}. ${printable(note.replace(/\s+/g, " "))}`.trim(),
    `\\begin{tabular}{${alignments}}`,
    "\\toprule",
    rowOf(columns),
    ...groups.flatMap((group) => ["\\midrule", ...group.map(rowOf)]),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}

export const TABLE_WRITERS = { text: asText, markdown: asMarkdown, latex: asLatex };
