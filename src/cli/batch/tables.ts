import { type CsvCell, csvCell, escapeLatex } from "../../figure/formats/escapes.ts";
import { latexRow } from "../../figure/formats/table.ts";
import { GREEK_LETTERS } from "../../language/greek.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { panelLetter } from "../../scene/layers.ts";
import type { Entry } from "./ledger.ts";
import { MEASURES, type Row, VARIED } from "./rows.ts";

export interface Line {
  readonly name: string;
  readonly row?: Row;
  readonly error?: string;
  readonly warnings?: readonly string[];
}

/** The summary has a line for each plane, and one for each other job. */
export function linesOf(entries: readonly Entry[]): Line[] {
  return entries.flatMap(({ name, panels, error, warnings }): Line[] => {
    if (error) return [{ name, error: error.message.split("\n")[0] }];
    if (panels.length === 0) return [{ name, warnings }];
    return panels.map(({ row }, k) => ({ name: panelName(name, k, panels.length), row }));
  });
}

export const panelName = (name: string, index: number, count: number): string =>
  count > 1 ? `${name} (${panelLetter(index)})` : name;

const parameterNames = (lines: readonly Line[]): string[] => [
  ...new Set(lines.flatMap(({ row }) => Object.keys(row?.params ?? {}))),
];

const parameterIn = (row: Row | undefined, name: string): number | string | undefined =>
  row && Object.hasOwn(row.params, name) ? row.params[name] : undefined;

interface Column {
  readonly header: string;
  cellOf(line: Line): CsvCell;
}

type CellKey = "problem" | "method" | "roots" | "precision" | "agreement" | (typeof MEASURES)[number];

const rowColumn = (key: CellKey): Column => ({ header: key, cellOf: ({ row }) => row?.[key] });

const outcomeColumn = (key: keyof typeof OUTCOMES): Column => ({
  header: key,
  cellOf: ({ row }) => row?.outcomes[key],
});

const BEFORE_PARAMETERS: readonly Column[] = [
  { header: "name", cellOf: ({ name }) => name },
  { header: "status", cellOf: ({ error }) => (error ? "failed" : "done") },
  rowColumn("problem"),
  rowColumn("method"),
];

const AFTER_PARAMETERS: readonly Column[] = [
  { header: "width", cellOf: ({ row }) => row?.size[0] },
  { header: "height", cellOf: ({ row }) => row?.size[1] },
  rowColumn("roots"),
  ...MEASURES.map(rowColumn),
  ...(Object.keys(OUTCOMES) as (keyof typeof OUTCOMES)[]).map(outcomeColumn),
  rowColumn("precision"),
  rowColumn("agreement"),
  { header: "message", cellOf: ({ row, error, warnings }) => error ?? (row?.warnings ?? warnings)?.join(" / ") },
];

function parameterColumn(name: string): Column {
  const isTaken = [...BEFORE_PARAMETERS, ...AFTER_PARAMETERS].some(({ header }) => header === name);
  return { header: isTaken ? `params.${name}` : name, cellOf: ({ row }) => parameterIn(row, name) };
}

export function summaryCsv(lines: readonly Line[]): string {
  const columns = [...BEFORE_PARAMETERS, ...parameterNames(lines).map(parameterColumn), ...AFTER_PARAMETERS];
  const headers = columns.map(({ header }) => header);
  const body = lines.map((line) => columns.map((column) => column.cellOf(line)));
  return [headers, ...body].map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

const LATEX_MEASURES: readonly { header: string; decimals: number; of(row: Row): number | null }[] = [
  { header: "Conv.\\ (\\%)", decimals: 2, of: (row) => 100 * row.converged },
  { header: "Iter.", decimals: 2, of: (row) => row.meanIterations },
  { header: "Iter.\\ (all)", decimals: 2, of: (row) => row.meanIterationsAll },
  { header: "$S_b$", decimals: 3, of: (row) => row.basinEntropy },
  { header: "$S_{bb}$", decimals: 3, of: (row) => row.boundaryEntropy },
  { header: "$d$", decimals: 3, of: (row) => row.boxDimension },
];

const PARAMETER_DIGITS = 6;

export function summaryLatex(lines: readonly Line[]): string {
  const parameters = parameterNames(lines);
  const headers = [
    "Figure",
    "Problem",
    "Method",
    ...parameters.map(latexName),
    ...LATEX_MEASURES.map(({ header }) => header),
  ];
  const failure = `\\multicolumn{${headers.length - 1}}{l}{failed}`;
  const body = lines
    .filter(({ row, error }) => row || error)
    .map(({ name, row }) => [escapeLatex(name), ...(row ? latexCells(row, parameters) : [failure])]);
  return [
    "% Needs \\usepackage{booktabs}. Conv. is the share of pixels that reach a root. Iter. is their mean iteration count, and",
    "% Iter. (all) counts the others as the limit. S_b is the basin entropy, S_bb the boundary entropy, d the box dimension.",
    `\\begin{tabular}{lll${"r".repeat(parameters.length + LATEX_MEASURES.length)}}`,
    "\\toprule",
    latexRow(headers),
    "\\midrule",
    ...body.map(latexRow),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}

const latexName = (name: string): string =>
  escapeLatex(GREEK_LETTERS.find((letter) => letter.name === name)?.lower ?? name);

function latexCells(row: Row, parameters: readonly string[]): string[] {
  return [
    latexFormula(row.problem),
    escapeLatex(row.method),
    ...parameters.map((name) => latexParameter(parameterIn(row, name))),
    ...LATEX_MEASURES.map((measure) => measure.of(row)?.toFixed(measure.decimals) ?? "--"),
  ];
}

/** A formula stands as it was typed, except that a whole exponent is raised. */
const latexFormula = (formula: string): string =>
  escapeLatex(formula).replace(/\\textasciicircum\{\}(\d+)(?![\d.])/g, "\\textsuperscript{$1}");

function latexParameter(value: number | string | undefined): string {
  if (value === undefined) return "";
  if (value === VARIED) return value;
  return `$${typeof value === "number" ? Number(value.toPrecision(PARAMETER_DIGITS)) : value}$`;
}
