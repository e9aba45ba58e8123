import { greek } from "../../language/greek.ts";
import { wrongValue } from "../../language/input-error.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { Counts } from "../../runs/costs.ts";
import { type Outcome, succeeded } from "../../runs/job.ts";
import type { Iterate, Run } from "../../runs/run-report.ts";
import type { Solution } from "../../runs/solve.ts";
import { type Facet, facetsOf, phrase } from "../../runs/titles.ts";
import { COLUMNS, type TableKeys } from "../../scene/scene.ts";
import { checkFormat } from "../check-format.ts";
import { csvText } from "../csv-text.ts";
import { escapeLatex } from "../formats/escapes.ts";
import { type Cell, numberCell, TABLE_WRITERS, type Table } from "../formats/table.ts";
import { nameLetters } from "../page/markup.ts";

export const TABLE_FORMATS = ["text", "csv", "markdown", "latex"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

const CAUSES: Partial<Record<Outcome, string>> = { "left-domain": "left the domain", limit: "iteration limit" };
/** All the columns would be wider than a page. */
const PAGE_COLUMNS: TableKeys["columns"] = ["iterations", "step", "residual", "acoc"];
const NOTHING: Cell = { text: "-", tex: "--" };
/** Of a longer vector, only the first and the last are shown. */
const MAX_COORDINATES = 4;

/** A run's last iterate, or one of its history. */
type Line = Omit<Run, "history"> & { readonly isLast: boolean };

type ColumnName = (typeof COLUMNS)[number];

interface Column extends Cell {
  readonly isNumeric?: boolean;
  of(line: Line): Cell;
}

const plain = (value: number | string): Cell => ({ text: String(value) });
const numeric = (text: string | null): Cell => (text === null ? NOTHING : numberCell(text));

export function formatTable(
  { runs }: Pick<Solution, "runs">,
  format: TableFormat = "text",
  keys: TableKeys = {},
): string {
  if (!Array.isArray(runs)) throw wrongValue("expected the result of solve; await it first", []);
  checkFormat(format, TABLE_FORMATS);
  if (format === "csv") return asCsv(runs, keys);
  const columns = keys.columns ?? (format === "latex" ? PAGE_COLUMNS : undefined);
  return TABLE_WRITERS[format](tableOf(runs, { ...keys, columns }));
}

function linesOf({ history = [], ...run }: Run): Line[] {
  // The last iterate of a run that succeeded is the run's own line.
  const earlier = succeeded(run.outcome) ? history.slice(0, -1) : history;
  const lineOf = (iterate: Iterate, iterations: number): Line => ({ ...run, ...iterate, iterations, isLast: false });
  return [...earlier.map(lineOf), { ...run, isLast: true }];
}

/** The facets that vary name the rows, and those that all the runs share go into the note. */
function tableOf(runs: readonly Run[], { columns: wanted = COLUMNS, rootDigits = 6 }: TableKeys): Table {
  const facets = facetsOf(runs);
  const shown = facets.filter(({ varies, kind }) => varies || kind === "method");
  const isShared = (facet: Facet): boolean => runs.every((run) => facet.of(run) === facet.of(runs[0]));
  const shared = facets.filter((facet) => !shown.includes(facet) && isShared(facet));
  const measures = wanted.flatMap((name) => columnsFor(name, runs, rootDigits));
  return {
    note: shared.map((facet) => phrase(facet, runs[0])).join(", "),
    columns: [...shown.map(facetHead), ...measures],
    groups: groupsOf(runs).map((group) => group.flatMap((run, k) => rowsOf(run, group[k - 1], shown, measures))),
  };
}

/** Rules stand between histories, or else between problems. With one run to each, they would only stripe the table. */
function groupsOf(runs: readonly Run[]): Run[][] {
  if (runs.some(({ history }) => history)) return runs.map((run) => [run]);
  const sharesProblems = new Set(runs.map(({ problem }) => problem)).size < runs.length;
  const groups: Run[][] = [];
  for (const [k, run] of runs.entries()) {
    if (k === 0 || (sharesProblems && run.problem !== runs[k - 1].problem)) groups.push([]);
    groups[groups.length - 1].push(run);
  }
  return groups;
}

/** A run is named in its first row only, and there without the problem and the start that it shares with the run above. */
function rowsOf(run: Run, above: Run | undefined, shown: readonly Facet[], measures: readonly Column[]): Cell[][] {
  const repeats = ({ kind, of }: Facet): boolean =>
    (kind === "problem" || kind === "start") && above?.problem === run.problem && of(above) === of(run);
  return linesOf(run).map((line, row) => {
    const names = shown.map((facet) => (row > 0 || repeats(facet) ? plain("") : facetCell(facet, run)));
    if (line.isLast && !succeeded(run.outcome))
      return [...names, { text: CAUSES[run.outcome] ?? run.outcome, span: measures.length }];
    return [...names, ...measures.map((column) => column.of(line))];
  });
}

function facetHead({ kind, name }: Facet): Omit<Column, "of"> {
  const title = kind === "parameter" ? greek(name) : name[0].toUpperCase() + name.slice(1);
  return { text: name, tex: escapeLatex(title), isNumeric: kind === "parameter" };
}

/** A number, or a list of numbers in brackets. */
const NUMBERS = /^\(?[-+.\d][-+.\dei, …]*\)?$/;

function facetCell(facet: Facet, run: Run): Cell {
  const isVector = facet.kind === "start" && run.start.includes(",");
  const text = isVector ? vectorText(run.start.split(", ")) : facet.of(run);
  return facet.kind !== "method" && NUMBERS.test(text) ? numberCell(text) : { text, tex: texOfName(text) };
}

/** Neighbouring letters of one style. */
interface Span {
  text: string;
  readonly isItalic: boolean;
  readonly rise: number;
}

/** A name is set letter by letter, so that nothing typed reaches LaTeX as a command. */
function texOfName(name: string): string {
  const spans: Span[] = [];
  for (const { character, isItalic, rise } of nameLetters(name)) {
    const last = spans.at(-1);
    if (last?.isItalic === isItalic && last.rise === rise) last.text += character;
    else spans.push({ text: character, isItalic, rise });
  }
  return spans.map(texOfSpan).join("");
}

function texOfSpan({ text, isItalic, rise }: Span): string {
  const letters = isItalic ? `\\textit{${escapeLatex(text)}}` : escapeLatex(text);
  if (rise === 0) return letters;
  return rise > 0 ? `\\textsuperscript{${letters}}` : `\\textsubscript{${letters}}`;
}

function vectorText(parts: readonly string[]): string {
  const shown = parts.length > MAX_COORDINATES ? [parts[0], "…", parts[parts.length - 1]] : parts;
  return `(${shown.join(", ")})`;
}

const numericColumn = (text: string, tex: string, of: Column["of"]): Column => ({ text, tex, isNumeric: true, of });

/** The columns that one of the names in `table.columns` stands for. A count that is 0 in every run has none. */
function columnsFor(name: ColumnName, runs: readonly Run[], rootDigits: number): Column[] {
  const isSystem = runs.some((run) => run.isSystem);
  const hasHistory = runs.some(({ history }) => history);
  const f = isSystem ? "F" : "f";
  const norm = (tex: string): string => (isSystem ? `$\\|${tex}\\|$` : `$|${tex}|$`);
  const countColumn = (key: keyof Counts, text: string, tex: string): Column[] => {
    if (runs.every(({ counts }) => counts[key] === 0)) return [];
    return [numericColumn(text, tex, ({ counts, isLast }) => plain(isLast ? counts[key] : ""))];
  };
  switch (name) {
    case "iterations": {
      const of: Column["of"] = ({ iterations }) => plain(iterations);
      return [hasHistory ? numericColumn("k", "$k$", of) : numericColumn(name, "Iter.", of)];
    }
    case "step":
      return [numericColumn(name, norm("x_{k}-x_{k-1}"), ({ step }) => numeric(step))];
    case "residual":
      return [numericColumn(name, norm(`${f}(x_{k})`), ({ residual }) => numeric(residual))];
    case "acoc":
      return [{ text: "ACOC", isNumeric: true, of: ({ acoc }) => numeric(acoc?.toFixed(4) ?? null) }];
    case "root": {
      const isRoot = !hasHistory && runs.every(({ outcome }) => outcome !== "completed");
      const of: Column["of"] = (line) => numeric(pointText(line, rootDigits));
      return [isRoot ? { text: "root", tex: "Root", of } : { text: "x", tex: "$x_{k}$", of }];
    }
    case "evaluations":
      return [
        ...countColumn("functions", f, `$${f}$`),
        ...countColumn("derivatives", `${f}'`, `$${f}'$`),
        ...countColumn("dividedDifferences", "[x,y;F]", "$[x,y;F]$"),
      ];
    case "solves":
      return [...countColumn("factorizations", "LU", "LU"), ...countColumn("solves", "solves", "Solves")];
    case "time":
      return [numericColumn("seconds", "Time (s)", ({ seconds, isLast }) => plain(isLast ? seconds.toFixed(3) : ""))];
  }
}

/** A point is rounded to so many digits of its largest coordinate. A root that is smaller than the last step is 0. */
function pointText({ x, isSystem, step, isLast, outcome }: Line, digits: number): string | null {
  if (!x) return null;
  const parts = x.map(Decimal.from);
  const order = parts.reduce((most, part) => (part.sign === 0 ? most : Math.max(most, part.order)), -Infinity);
  const isNoise = isLast && outcome === "converged" && order < Math.min(Decimal.from(step ?? 0).log10(), -digits);
  const texts = parts.map((part) => (isNoise || part.sign === 0 ? "0" : String(part.rounded(order + 1 - digits))));
  if (!isSystem) return complexText(texts[0], texts[1]);
  return texts.length > 1 ? vectorText(texts) : texts[0];
}

function complexText(re: string, im: string): string {
  if (im === "0") return re;
  if (re === "0") return `${im}i`;
  return im.startsWith("-") ? `${re}${im}i` : `${re}+${im}i`;
}

interface CsvColumn {
  readonly head: string;
  of(line: Line): string | number | null | undefined;
}

/** A CSV file is for programs, so it has every field and every digit. Only the time can be left out. */
function asCsv(runs: readonly Run[], { columns: wanted = COLUMNS }: TableKeys): string {
  const names = (["problem", "start", "method", "label"] as const).map(fieldColumn);
  const measures = [
    totalColumn("outcome", ({ outcome }) => outcome),
    ...(["iterations", "step", "residual", "acoc"] as const).map(fieldColumn),
    ...(Object.keys(runs[0].counts) as (keyof Counts)[]).map((key) => totalColumn(key, ({ counts }) => counts[key])),
    ...(wanted.includes("time") ? [totalColumn("seconds", ({ seconds }) => Number(seconds.toFixed(6)))] : []),
    ...coordinateColumns(runs),
  ];
  const takenHeads = new Set([...names, ...measures].map(({ head }) => head));
  const parameters = facetsOf(runs)
    .filter(({ kind }) => kind === "parameter")
    .map(({ name, of }): CsvColumn => ({ head: takenHeads.has(name) ? `params.${name}` : name, of }));

  const columns = [...names, ...parameters, ...measures];
  const heads = columns.map(({ head }) => head);
  const rows = runs.flatMap(linesOf).map((line) => columns.map(({ of }) => of(line)));
  return csvText([heads, ...rows]);
}

type Field = "problem" | "start" | "method" | "label" | "iterations" | "step" | "residual" | "acoc";

const fieldColumn = (field: Field): CsvColumn => ({ head: field, of: (line) => line[field] });

/** What holds for a whole run stands in its last line only. */
const totalColumn = (head: string, of: CsvColumn["of"]): CsvColumn => ({
  head,
  of: (line) => (line.isLast ? of(line) : ""),
});

function coordinateColumns(runs: readonly Run[]): CsvColumn[] {
  const isSystem = runs.some((run) => run.isSystem);
  const count = runs.reduce((most, { x, history }) => Math.max(most, (x ?? history?.[0].x ?? []).length), 0);
  return Array.from({ length: count }, (_, k) => ({
    head: isSystem ? `x${k + 1}` : ["re", "im"][k],
    of: ({ x }) => x?.[k],
  }));
}
