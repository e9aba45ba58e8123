import { greek } from "../../language/greek.ts";
import { InputError } from "../../language/input-error.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { Counts } from "../../runs/costs.ts";
import { type Outcome, succeeded } from "../../runs/job.ts";
import type { Iterate, Run } from "../../runs/run-report.ts";
import type { Solution } from "../../runs/solve.ts";
import { type Facet, facetsOf, phrase } from "../../runs/titles.ts";
import { COLUMNS, type TableKeys } from "../../scene/scene.ts";
import { csvCell, escapeLatex } from "../formats/escapes.ts";
import { type Cell, numberCell, TABLE_WRITERS, type Table } from "../formats/table.ts";
import { nameLetters } from "../page/markup.ts";

export const TABLE_FORMATS = ["text", "csv", "markdown", "latex"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

const CAUSES: Partial<Record<Outcome, string>> = { "left-domain": "left the domain", limit: "iteration limit" };
/** All would be wider than a page. */
const PAGE_COLUMNS: TableKeys["columns"] = ["iterations", "step", "residual", "acoc"];
const NOTHING: Cell = { text: "-", tex: "--" };
/** Of a longer vector, only the first and the last are shown. */
const MAX_COORDINATES = 4;

/** A run's last iterate, or one of its history. */
type Line = Omit<Run, "history"> & { readonly isLast: boolean };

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
  if (!Array.isArray(runs)) throw new InputError("expected the result of solve; await it first", []);
  if (!TABLE_FORMATS.includes(format))
    throw new InputError(`expected one of ${TABLE_FORMATS.join(", ")}, but got "${format}"`, ["format"]);
  if (format === "csv") return asCsv(runs, keys);
  const columns = keys.columns ?? (format === "latex" ? PAGE_COLUMNS : undefined);
  return TABLE_WRITERS[format](tableOf(runs, { ...keys, columns }));
}

function linesOf({ history, ...run }: Run): Line[] {
  const earlier = (history ?? []).slice(0, succeeded(run.outcome) ? -1 : undefined);
  const lineOf = (iterate: Iterate, iterations: number): Line => ({ ...run, ...iterate, iterations, isLast: false });
  return [...earlier.map(lineOf), { ...run, isLast: true }];
}

function tableOf(runs: readonly Run[], { columns: wanted = COLUMNS, rootDigits = 6 }: TableKeys): Table {
  const facets = facetsOf(runs);
  const shown = facets.filter(({ varies, kind }) => varies || kind === "method");
  const measures = wanted.flatMap((name) => columnsFor(name, runs, rootDigits));
  const hasHistory = runs.some(({ history }) => history);
  const groups: Cell[][][] = [];
  runs.forEach((run, k) => {
    const changes = (facet: Facet): boolean => k === 0 || facet.of(run) !== facet.of(runs[k - 1]);
    // With one run to each, rules would only stripe the table.
    const isNewProblem =
      shown[0].kind === "problem" && changes(shown[0]) && new Set(runs.map(shown[0].of)).size < runs.length;
    if (k === 0 || hasHistory || isNewProblem) groups.push([]);
    const group = groups[groups.length - 1];
    for (const [row, line] of linesOf(run).entries()) {
      const repeats = (facet: Facet): boolean =>
        row > 0 ||
        (group.length > 0 &&
          (facet.kind === "problem" || facet.kind === "start") &&
          !changes(facet) &&
          !changes(facets[0]));
      const names = shown.map((facet) => (repeats(facet) ? plain("") : facetCell(facet, run)));
      const failure = line.isLast &&
        !succeeded(run.outcome) && { text: CAUSES[run.outcome] ?? run.outcome, span: measures.length };
      group.push([...names, ...(failure ? [failure] : measures.map((column) => column.of(line)))]);
    }
  });
  const heads = shown.map(({ kind, name }) => ({
    text: name,
    tex: escapeLatex(kind === "parameter" ? greek(name) : name[0].toUpperCase() + name.slice(1)),
    isNumeric: kind === "parameter",
  }));
  const isShared = (facet: Facet): boolean =>
    !shown.includes(facet) && runs.every((run) => facet.of(run) === facet.of(runs[0]));
  const note = facets.filter(isShared).map((facet) => phrase(facet, runs[0]));
  return { note: note.join(", "), columns: [...heads, ...measures], groups };
}

function facetCell(facet: Facet, run: Run): Cell {
  const text =
    facet.kind === "start" && run.start.includes(",") ? `(${elided(run.start.split(", ")).join(", ")})` : facet.of(run);
  return facet.kind !== "method" && /^\(?[-+.\d][-+.\dei, …]*\)?$/.test(text)
    ? numberCell(text)
    : { text, tex: texOfName(text) };
}

/** Set letter by letter, so that nothing typed reaches LaTeX as a command. */
function texOfName(name: string): string {
  const runs: { text: string; isItalic: boolean; rise: number }[] = [];
  for (const { character, isItalic, rise } of nameLetters(name)) {
    const last = runs.at(-1);
    if (last?.isItalic === isItalic && last.rise === rise) last.text += character;
    else runs.push({ text: character, isItalic, rise });
  }
  const set = ({ text, isItalic, rise }: (typeof runs)[number]): string => {
    const letters = isItalic ? `\\textit{${escapeLatex(text)}}` : escapeLatex(text);
    return rise === 0 ? letters : `\\text${rise > 0 ? "super" : "sub"}script{${letters}}`;
  };
  return runs.map(set).join("");
}

const elided = (parts: readonly string[]): string[] =>
  parts.length > MAX_COORDINATES ? [parts[0], "…", parts[parts.length - 1]] : [...parts];

function columnsFor(name: (typeof COLUMNS)[number], runs: readonly Run[], rootDigits: number): Column[] {
  const [isSystem, hasHistory] = [runs.some((run) => run.isSystem), runs.some(({ history }) => history)];
  const bars = isSystem ? "\\|" : "|";
  const count = (key: keyof Counts, text: string, tex: string): Column[] =>
    runs.some(({ counts }) => counts[key] > 0)
      ? [{ text, tex, isNumeric: true, of: ({ counts, isLast }) => plain(isLast ? counts[key] : "") }]
      : [];
  const f = isSystem ? "F" : "f";
  switch (name) {
    case "iterations":
      return [
        {
          text: hasHistory ? "k" : name,
          tex: hasHistory ? "$k$" : "Iter.",
          isNumeric: true,
          of: (line) => plain(line.iterations),
        },
      ];
    case "step":
      return [{ text: name, tex: `$${bars}x_{k}-x_{k-1}${bars}$`, isNumeric: true, of: (line) => numeric(line.step) }];
    case "residual":
      return [
        { text: name, tex: `$${bars}${f}(x_{k})${bars}$`, isNumeric: true, of: (line) => numeric(line.residual) },
      ];
    case "acoc":
      return [{ text: "ACOC", isNumeric: true, of: ({ acoc }) => numeric(acoc?.toFixed(4) ?? null) }];
    case "root": {
      const isRoot = !hasHistory && runs.every(({ outcome }) => outcome !== "completed");
      return [
        {
          text: isRoot ? "root" : "x",
          tex: isRoot ? "Root" : "$x_{k}$",
          of: (line) => numeric(pointText(line, rootDigits)),
        },
      ];
    }
    case "evaluations":
      return [
        ...count("functions", f, `$${f}$`),
        ...count("derivatives", `${f}'`, `$${f}'$`),
        ...count("dividedDifferences", "[x,y;F]", "$[x,y;F]$"),
      ];
    case "solves":
      return [...count("factorizations", "LU", "LU"), ...count("solves", "solves", "Solves")];
    case "time":
      return [
        {
          text: "seconds",
          tex: "Time (s)",
          isNumeric: true,
          of: ({ seconds, isLast }) => plain(isLast ? seconds.toFixed(3) : ""),
        },
      ];
  }
}

/** To so many digits of the largest coordinate. One that is smaller than the last step has none that are known. */
function pointText({ x, isSystem, step, isLast, outcome }: Line, digits: number): string | null {
  if (!x) return null;
  const parts = x.map(Decimal.from);
  const order = parts.reduce((most, part) => (part.sign === 0 ? most : Math.max(most, part.order)), -Infinity);
  const isNoise = isLast && outcome === "converged" && order < Math.min(Decimal.from(step ?? 0).log10(), -digits);
  const texts = parts.map((part) => (isNoise || part.sign === 0 ? "0" : String(part.rounded(order + 1 - digits))));
  if (isSystem) return texts.length > 1 ? `(${elided(texts).join(", ")})` : texts[0];
  const [re, im] = texts;
  return im === "0" ? re : `${re === "0" ? "" : re}${im.startsWith("-") || re === "0" ? "" : "+"}${im}i`;
}

/** Every field and every digit, for programs. Only the time can be left out. */
function asCsv(runs: readonly Run[], { columns = COLUMNS }: TableKeys): string {
  const parameters = facetsOf(runs).filter(({ kind }) => kind === "parameter");
  const width = runs.reduce((most, { x, history }) => Math.max(most, (x ?? history?.[0].x ?? []).length), 0);
  const coordinates = Array.from({ length: width }, (_, k) =>
    runs.some(({ isSystem }) => isSystem) ? `x${k + 1}` : ["re", "im"][k],
  );
  const hasTime = columns.includes("time");
  const measures = [
    "outcome",
    "iterations",
    "step",
    "residual",
    "acoc",
    ...Object.keys(runs[0].counts),
    ...(hasTime ? ["seconds"] : []),
    ...coordinates,
  ];
  const names = ["problem", "start", "method", "label"];
  const heads = [
    ...names,
    ...parameters.map(({ name }) => ([...names, ...measures].includes(name) ? `params.${name}` : name)),
    ...measures,
  ];
  const rows = runs
    .flatMap(linesOf)
    .map(({ isLast, counts, seconds, x, ...line }) => [
      ...[line.problem, line.start, line.method, line.label, ...parameters.map((facet) => facet.of(line))],
      ...[isLast ? line.outcome : "", line.iterations, line.step, line.residual, line.acoc],
      ...[...Object.values(counts), ...(hasTime ? [Number(seconds.toFixed(6))] : [])].map((value) =>
        isLast ? value : "",
      ),
      ...coordinates.map((_, k) => x?.[k]),
    ]);
  return [heads, ...rows].map((cells) => `${cells.map(csvCell).join()}\n`).join("");
}
