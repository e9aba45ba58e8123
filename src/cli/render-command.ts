import type { Plot } from "../figure/charts/plot.ts";
import { FIGURE_FORMATS } from "../figure/formats/figure-formats.ts";
import { InputError } from "../language/input-error.ts";
import { DATA_FORMATS, writeFigure } from "../platform/node/outputs.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { checkNoSweep } from "../scene/checked.ts";
import { type Composition, compose, createLayer, type Layer } from "../scene/layers.ts";
import { destinationsOf, type RenderFlags } from "./destinations.ts";
import { isOverruled } from "./doubtful-options.ts";
import { optionsLayer } from "./options-layer.ts";
import { printResults } from "./print-results.ts";
import { ProgressBar } from "./progress.ts";
import { listsOfOptions } from "./scene-options.ts";
import { sweepOf } from "./sweep-option.ts";
import { describeReport } from "./text.ts";

export async function renderCommand(paths: readonly string[], flags: RenderFlags, signal: AbortSignal): Promise<void> {
  const destinations = [
    ...destinationsOf(flags.output, "-o", FIGURE_FORMATS),
    ...destinationsOf(flags.data, "--data", DATA_FORMATS),
  ];
  const options = await optionsLayer(flags);
  const file = paths.length === 1 ? await openScene(paths[0]) : undefined;
  const base = file ?? createLayer(paths.length > 1 ? { panels: paths } : {});
  const composeWith = (layer: Layer): Promise<Composition> =>
    compose(base, [layer], panelOpener(file ? paths[0] : "."));
  let composition = await composeWith(options);

  // One equation is the same as the command fde, which also prints the solution and writes its values.
  if (composition.type === "equation" && paths.length < 2)
    return (await import("./fde-command.ts")).fdeCommand(paths[0], flags, signal);
  if (composition.type === "plane") await checkIsOneFigure(composition, flags);
  else composition = await composeWith(await optionsForPlot(flags));

  const bar = new ProgressBar();
  const writing = writeFigure(composition, destinations, { signal, onProgress: bar.update, earlier: file?.plane });
  const { figure, reports } = await writing.finally(() => bar.clear());

  const { json } = flags;
  const written = destinations.map(({ path }) => path).join(", ");
  const closing = written ? `Wrote ${written}` : "Add -o FILE.png to draw it.";
  if (figure.type === "plot") await printPlot(figure, composition, json, closing);
  else printResults(reports, { hasPanels: figure.hasPanels, json, describe: describeReport, closing });
}

async function checkIsOneFigure({ page }: Composition, flags: RenderFlags): Promise<void> {
  if (flags.sweep) throw new InputError("a sweep of planes gives many figures; use dynplane batch", [], "--sweep");
  await page.use(checkNoSweep);
  if (isOverruled(flags, "method"))
    console.error("warning: only the last -m holds; for several use panels, or a batch");
}

/** In a plot, repeated options and sweeps give its lines. */
const optionsForPlot = (flags: RenderFlags): Promise<Layer> =>
  optionsLayer(flags, () => ({ ...listsOfOptions(flags), sweep: flags.sweep && sweepOf(flags.sweep) }));

async function printPlot(plot: Plot, { page }: Composition, json: boolean | undefined, closing: string): Promise<void> {
  const { formatTable } = await import("../figure/runs/table.ts");
  const { runs, warnings, charts } = plot;
  const plots = charts.map(({ series, categories }) => ({ series, categories }));
  const describe = (): string =>
    runs.length > 0
      ? formatTable({ runs }, "text", page.scene.table).trimEnd()
      : "Curves; --data FILE.csv lists their points.";
  printResults([{ runs, plots, warnings }], { hasPanels: false, json, describe, closing });
}
