import { type CsvCell, csvCell, escapeLatex } from "../../figure/formats/escapes.ts";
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

/** One for each plane, and one for each other job. */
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

export function summaryCsv(lines: readonly Line[]): string {
  const direct = (...keys: (keyof Row)[]): [string, (line: Line) => CsvCell][] =>
    keys.map((key) => [key, ({ row }) => row?.[key] as CsvCell]);
  const outcomes = Object.keys(OUTCOMES) as (keyof typeof OUTCOMES)[];
  const fixed: [string, (line: Line) => CsvCell][] = [
    ["name", ({ name }) => name],
    ["status", ({ error }) => (error ? "failed" : "done")],
    ...direct("problem", "method"),
    ["width", ({ row }) => row?.size[0]],
    ["height", ({ row }) => row?.size[1]],
    ...direct("roots", ...MEASURES),
    ...outcomes.map((key): [string, (line: Line) => CsvCell] => [key, ({ row }) => row?.outcomes[key]]),
    ...direct("precision", "agreement"),
    ["message", ({ row, error, warnings }) => error ?? (row?.warnings ?? warnings)?.join(" / ")],
  ];
  const parameters = parameterNames(lines).map((name): (typeof fixed)[number] => [
    fixed.some(([header]) => header === name) ? `params.${name}` : name,
    ({ row }) => (row && Object.hasOwn(row.params, name) ? row.params[name] : undefined),
  ]);
  const columns = fixed.toSpliced(4, 0, ...parameters);
  const rows = [columns.map(([header]) => header), ...lines.map((line) => columns.map(([, cellOf]) => cellOf(line)))];
  return rows.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

export function summaryLatex(lines: readonly Line[]): string {
  const fixed = (value: number | null, digits: number): string => value?.toFixed(digits) ?? "--";
  const parameter = (value: unknown): string =>
    value === undefined || value === VARIED
      ? (value ?? "")
      : `$${typeof value === "number" ? Number(value.toPrecision(6)) : value}$`;
  const names = parameterNames(lines);
  const heads = [
    "Figure",
    "Problem",
    "Method",
    ...names.map((name) => escapeLatex(GREEK_LETTERS.find((letter) => letter.name === name)?.lower ?? name)),
  ];
  const measures = ["Conv.\\ (\\%)", "Iter.", "Iter.\\ (all)", "$S_b$", "$S_{bb}$", "$d$"];
  const cellsOf = ({ name, row }: Line): string[] => {
    if (!row) return [escapeLatex(name), `\\multicolumn{${heads.length + measures.length - 1}}{l}{failed}`];
    return [
      escapeLatex(name),
      escapeLatex(row.problem).replace(/\\textasciicircum\{\}(\d+)(?![\d.])/g, "\\textsuperscript{$1}"),
      escapeLatex(row.method),
      ...names.map((key) => parameter(Object.hasOwn(row.params, key) ? row.params[key] : undefined)),
      ...[100 * row.converged, row.meanIterations, row.meanIterationsAll].map((value) => fixed(value, 2)),
      ...[row.basinEntropy, row.boundaryEntropy, row.boxDimension].map((value) => fixed(value, 3)),
    ];
  };
  return [
    "% Needs \\usepackage{booktabs}. Conv. is the share of pixels that reach a root. Iter. is their mean iteration count, and",
    "% Iter. (all) counts the others as the limit. S_b is the basin entropy, S_bb the boundary entropy, d the box dimension.",
    `\\begin{tabular}{lll${"r".repeat(names.length + measures.length)}}`,
    "\\toprule",
    `${[...heads, ...measures].join(" & ")} \\\\`,
    "\\midrule",
    ...lines
      .filter(({ row, error }) => row || error)
      .map((line) => `${cellsOf(line).join(" & ").replace(/^\(/, "{(}")} \\\\`),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}
