import type { NamedSolution } from "../fde/solution.ts";
import { brief } from "../fde/solver-error.ts";
import { solveComposition, warningsOf } from "../fde/sweeps.ts";
import { convergenceTable } from "../figure/equations/table.ts";
import { type Chunks, utf8 } from "../figure/formats/bytes.ts";
import { encodeFigure, FIGURE_FORMATS } from "../figure/formats/figure-formats.ts";
import { aligned } from "../figure/formats/table.ts";
import { InputError } from "../language/input-error.ts";
import { once } from "../once.ts";
import { writeTogether } from "../platform/node/files.ts";
import { DATA_FORMATS } from "../platform/node/outputs.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { studio } from "../platform/node/studio.ts";
import { type Composition, compose, createLayer } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { checkKeepsInputs, destinationsOf, type RenderFlags } from "./destinations.ts";
import { optionsLayer } from "./options-layer.ts";
import { printResults } from "./print-results.ts";
import { ProgressBar } from "./progress.ts";
import { sweepOf } from "./sweep-option.ts";

const TABLES = { tex: "latex", md: "markdown", txt: "text" } as const;
const isTable = (format: string): format is keyof typeof TABLES => Object.hasOwn(TABLES, format);

export async function fdeCommand(path: string | undefined, flags: RenderFlags, signal: AbortSignal): Promise<void> {
  const outputs = destinationsOf(flags.output, "-o", [
    ...FIGURE_FORMATS,
    ...(Object.keys(TABLES) as (keyof typeof TABLES)[]),
  ]);
  const data = destinationsOf(flags.data, "--data", DATA_FORMATS);
  checkKeepsInputs([...outputs, ...data], [path, flags.domain].flat());
  const options = await optionsLayer(flags, () => ({ sweep: flags.sweep && sweepOf(flags.sweep) }));
  const composition = await compose(
    path === undefined ? createLayer({}) : await openScene(path),
    [options],
    panelOpener(path ?? "."),
  );
  if (
    outputs.some(({ format }) => isTable(format)) &&
    composition.planes.some(({ scene }) => [scene.n].flat().length < 2)
  )
    throw new InputError("a convergence table needs several runs; give n as a list, such as -n 20,40,80", [], "-o");

  const bar = new ProgressBar();
  const panels = await solveComposition(studio.backends, composition, { signal, onProgress: bar.update }).finally(() =>
    bar.clear(),
  );
  const all = panels.flat();
  const plot = once(async () =>
    (await import("../figure/equations/plot.ts")).plotSolutions(studio.toolkit, composition, panels),
  );
  const files: { path: string; contents: Chunks }[] = [];
  for (const { path, format } of outputs)
    files.push({
      path,
      contents: isTable(format)
        ? [utf8(convergenceTable(all, TABLES[format]))]
        : encodeFigure((await plot()).page, format, studio.toolkit),
    });
  for (const { path, format } of data)
    files.push({
      path,
      contents: (await import("../figure/formats/data.ts")).encodeColumns(
        columnsOf(all),
        factsOf(composition, all),
        format,
      ),
    });
  await composition.page.use(() => writeTogether(files, signal));

  const results = panels.map((solutions) => ({
    ...(solutions.length === 1
      ? asJson(solutions[0])
      : { solutions: solutions.map((one) => ({ name: one.name, ...asJson(one) })) }),
    warnings: warningsOf(solutions),
  }));
  printResults(results, {
    hasPanels: composition.hasPanels,
    json: flags.json,
    describe: (_, panel) => panels[panel].map(describe).join("\n\n"),
    closing:
      files.length > 0
        ? `Wrote ${files.map((file) => file.path).join(", ")}`
        : "Add -o FILE.pdf to plot it, or --data FILE.csv for its values.",
  });
}

const asJson = ({ report, columns }: NamedSolution): object => ({
  ...report,
  columns: Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [...values]])),
});

/** Without times, so that every run gives the same file. */
function factsOf({ page, planes, hasPanels }: Composition, solutions: readonly NamedSolution[]): object {
  const panels = planes.map(({ scene: { sweep: _sweep, ...keys } }) => keys);
  const scene: Scene = hasPanels ? { equation: panels[0].equation, sweep: page.scene.sweep, panels } : page.scene;
  return {
    scene: { version: 1, ...scene },
    reports: solutions.map(({ name, report }) => ({ name, ...report, seconds: 0 })),
  };
}

/** Several solutions share their points, and their unknowns are numbered in the order of the sweep. */
function columnsOf(solutions: readonly NamedSolution[]): Record<string, Float64Array> {
  const [{ columns, report }] = solutions;
  if (solutions.length === 1) return columns;
  const points = Object.entries(columns).filter(([name]) => !report.unknowns.includes(name));
  const isAlike = (one: NamedSolution): boolean =>
    points.every(
      ([name, own]) =>
        one.columns[name]?.length === own.length && own.every((point, k) => point === one.columns[name][k]),
    );
  if (!solutions.every(isAlike))
    throw new InputError(
      "these solutions have different points, so one file cannot hold them; give one n and one solver, or use --json",
      [],
      "--data",
    );
  const numbered = solutions.flatMap((one, k) =>
    one.report.unknowns.map((name) => [`${name}_${k + 1}`, one.columns[name]]),
  );
  return Object.fromEntries([...points, ...numbered]);
}

const SHOWN_POINTS = 5;

function describe(solution: NamedSolution): string {
  const { report } = solution;
  const body = report.convergence ? convergenceTable([solution], "text").trimEnd() : someValues(solution);
  const paragraphs = [headingLines(solution), [body], errorLines(solution)];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function headingLines({ name, report }: NamedSolution): string[] {
  const { solver, chosen, n, unit, seconds, time, nodes } = report;
  const prefix = name ? `${name}: ` : "";
  const extent = time === undefined ? "" : `; ${nodes} nodes, at t = ${time}`;
  const lines = [`${prefix}${solver} with ${n} ${unit}, in ${seconds.toFixed(2)} s${extent}`];
  if (chosen) lines.push(`auto chose ${chosen}`);
  return lines;
}

/** A few evenly spaced rows. Of a partial equation, they are those of the last time. */
function someValues({ columns, report }: NamedSolution): string {
  const { length } = columns[report.variable];
  const { nodes = length } = report;
  const rowAt = (k: number): number => length - nodes + Math.round((k * (nodes - 1)) / SHOWN_POINTS);
  const shown = new Set(Array.from({ length: SHOWN_POINTS + 1 }, (_, k) => rowAt(k)));
  const rows = [...shown].map((row) => Object.values(columns).map((values) => String(brief(values[row], 8))));
  return aligned([Object.keys(columns), ...rows]);
}

function errorLines({ columns, report }: NamedSolution): string[] {
  const { error, estimate, estimatedBy, time, nodes, variable } = report;
  const lines: string[] = [];
  if (error) {
    const hasOneTime = time !== undefined && nodes === columns[variable].length;
    const atEnd = hasOneTime ? "" : `; at the end ${error.final.toExponential(3)}`;
    lines.push(`largest error ${error.max.toExponential(3)}${atEnd}`);
  }
  if (estimate !== null) lines.push(`estimated error ${estimate.toExponential(1)}, from ${estimatedBy}`);
  return lines;
}
