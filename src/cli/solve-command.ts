import { aligned } from "../figure/formats/table.ts";
import type { TableFormat } from "../figure/runs/table.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { studio } from "../platform/node/studio.ts";
import { TABLE_EXTENSIONS, type TableExtension, tableText, writeTables } from "../platform/node/table-outputs.ts";
import { measureOrder, type Orders } from "../runs/order.ts";
import { solveAll } from "../runs/solve.ts";
import { type Composition, compose, createLayer } from "../scene/layers.ts";
import { checkKeepsInputs, destinationsOf } from "./destinations.ts";
import type { Flags } from "./key-options.ts";
import { commaList, numberOrText } from "./option-values.ts";
import { optionsLayer } from "./options-layer.ts";
import { printResults } from "./print-results.ts";
import { ProgressBar } from "./progress.ts";
import { listsOfOptions } from "./scene-options.ts";
import { sweepOf } from "./sweep-option.ts";

export interface SolveFlags extends Flags {
  readonly output?: readonly string[];
  readonly format?: TableFormat;
  readonly sweep?: readonly string[];
  readonly columns?: string;
  readonly significant?: string;
  readonly rootDigits?: string;
  readonly json?: boolean;
}

async function compositionOf(path: string | undefined, flags: Flags, more?: () => object): Promise<Composition> {
  const base = path === undefined ? createLayer({}) : await openScene(path);
  return compose(base, [await optionsLayer(flags, more)], panelOpener(path ?? "."));
}

export async function solveCommand(
  path: string | undefined,
  { columns, significant, rootDigits, ...flags }: SolveFlags,
  signal: AbortSignal,
): Promise<void> {
  const destinations = destinationsOf(flags.output, "-o", Object.keys(TABLE_EXTENSIONS) as TableExtension[]);
  checkKeepsInputs(destinations, [path]);
  const table = {
    ...(columns !== undefined && { columns: commaList(columns.toLowerCase()) }),
    ...(significant !== undefined && { significant: numberOrText(significant) }),
    ...(rootDigits !== undefined && { rootDigits: numberOrText(rootDigits) }),
  };
  const composition = await compositionOf(path, flags, () => ({
    ...listsOfOptions(flags),
    table,
    sweep: flags.sweep && sweepOf(flags.sweep),
  }));
  const bar = new ProgressBar();
  const solution = await solveAll(studio.backends.platform, composition, { signal, onProgress: bar.update }).finally(
    () => bar.clear(),
  );
  const keys = composition.page.scene.table;
  for (const warning of solution.warnings) console.error(`warning: ${warning}`);
  process.stdout.write(tableText(solution, flags.json ? "json" : (flags.format ?? "text"), keys));
  await writeTables(solution, destinations, keys);
}

export async function orderCommand(path: string | undefined, flags: SolveFlags, signal: AbortSignal): Promise<void> {
  const { page } = await compositionOf(path, flags);
  printResults([await page.use((scene) => measureOrder(scene, { signal }))], {
    hasPanels: false,
    json: flags.json,
    describe: describeOrders,
  });
}

function describeOrders({ method, params, claimed, measured }: Orders): string {
  const values = Object.entries(params).map(([name, value]) => `${name} = ${value}`);
  const rows = measured.map(({ name, f, outcome, order }) => {
    const whyNone = outcome === "converged" ? "too few steps" : outcome;
    return [name, order?.toFixed(2) ?? whyNone, [f].flat().join("; ")];
  });
  const scope = measured.some(({ f }) => typeof f !== "string")
    ? []
    : ["It is for one unknown, so no system was tried."];
  return [
    [method, ...values, ...(claimed ? [`claimed order ${claimed}`] : [])].join(", "),
    aligned([["problem", "order", "f"], ...rows]),
    ...scope,
  ].join("\n\n");
}
