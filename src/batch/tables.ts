import { GREEK_LETTERS } from "../language/greek.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import { panelLetter } from "../scene/layers.ts";
import type { Entry } from "./ledger.ts";
import { MEASURES, type Row, VARIED } from "./rows.ts";

export interface Line {
  readonly name: string;
  readonly row?: Row;
  readonly error?: string;
}

/** One for each plane, and one for each job that failed. */
export function linesOf(entries: readonly Entry[]): Line[] {
  return entries.flatMap(({ name, panels, error }): Line[] => {
    if (error) return [{ name, error: error.message.split("\n")[0] }];
    return panels.map(({ row }, k) => ({ name: panelName(name, k, panels.length), row }));
  });
}

export const panelName = (name: string, index: number, count: number): string =>
  count > 1 ? `${name} (${panelLetter(index)})` : name;

const parameterNames = (lines: readonly Line[]): string[] => [
  ...new Set(lines.flatMap(({ row }) => Object.keys(row?.params ?? {}))),
];

type Cell = string | number | null | undefined;

/** A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe precedes it. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return typeof cell === "number" ? String(Number(cell.toPrecision(12))) : "";
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function summaryCsv(lines: readonly Line[]): string {
  const direct = (...keys: (keyof Row)[]): [string, (line: Line) => Cell][] =>
    keys.map((key) => [key, ({ row }) => row?.[key] as Cell]);
  const outcomes = Object.keys(OUTCOMES) as (keyof typeof OUTCOMES)[];
  const fixed: [string, (line: Line) => Cell][] = [
    ["name", ({ name }) => name],
    ["status", ({ error }) => (error ? "failed" : "done")],
    ...direct("problem", "method"),
    ["width", ({ row }) => row?.size[0]],
    ["height", ({ row }) => row?.size[1]],
    ...direct("roots", ...MEASURES),
    ...outcomes.map((key): [string, (line: Line) => Cell] => [key, ({ row }) => row?.outcomes[key]]),
    ...direct("precision", "agreement"),
    ["message", ({ row, error }) => error ?? row?.warnings.join(" / ")],
  ];
  const parameters = parameterNames(lines).map((name): (typeof fixed)[number] => [
    fixed.some(([header]) => header === name) ? `params.${name}` : name,
    ({ row }) => (row && Object.hasOwn(row.params, name) ? row.params[name] : undefined),
  ]);
  const columns = fixed.toSpliced(4, 0, ...parameters);
  const rows = [columns.map(([header]) => header), ...lines.map((line) => columns.map(([, cellOf]) => cellOf(line)))];
  return rows.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "''",
  // In braces, so that none becomes an argument of the \\ before it, or joins its neighbour in a ligature.
  ...Object.fromEntries([..."[]*`"].map((character) => [character, `{${character}}`])),
  ...Object.fromEntries([..."&%$#_{}"].map((character) => [character, `\\${character}`])),
  ...Object.fromEntries(GREEK_LETTERS.map(({ name, lower }) => [lower, name === "omicron" ? "o" : `$\\${name}$`])),
  ...{ "−": "-", "·": "$\\cdot$", "×": "$\\times$", "√": "$\\surd$", Γ: "$\\Gamma$" },
};

/** Compiles under pdfLaTeX with no packages. What that cannot set is given by its code point. */
export function escapeLatex(text: string): string {
  const plain = text.replace(/[⁰¹²³⁴-⁻]+/g, (raised) => `^${raised}`).normalize("NFKC");
  const spell = (character: string): string =>
    LATEX[character] ??
    (/[ -~À-ÏÑ-Ýß-ïñ-ýÿ]/.test(character) ? character : `U+${character.codePointAt(0)?.toString(16).toUpperCase()}`);
  return [...plain]
    .map(spell)
    .join("")
    .replace(/-(?=-)/g, "-{}");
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
    ...lines.map((line) => `${cellsOf(line).join(" & ").replace(/^\(/, "{(}")} \\\\`),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
}
