import { FIGURE_FORMATS } from "../figure/formats/figure-formats.ts";
import { withBranches } from "../figure/planes/branches.ts";
import { InputError } from "../language/input-error.ts";
import { DATA_FORMATS, writeOutputs } from "../platform/node/outputs.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { isEquation } from "../scene/kinds.ts";
import { compose, createLayer, isOfRuns } from "../scene/layers.ts";
import { checkNoSweep } from "../scene/sweep.ts";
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
  const composed = await compose(base, [options], panelOpener(file ? paths[0] : "."));
  const written = destinations.length
    ? `Wrote ${destinations.map(({ path }) => path).join(", ")}`
    : "Add -o FILE.png to draw it.";
  if (paths.length < 2 && composed.planes.some(({ scene }) => isEquation(scene)))
    return (await import("./fde-command.ts")).fdeCommand(paths[0], flags, signal);
  if (isOfRuns(composed)) {
    const lists = await optionsLayer(flags, () => ({
      ...listsOfOptions(flags),
      sweep: flags.sweep && sweepOf(flags.sweep),
    }));
    const plot = await compose(base, [lists], panelOpener(file ? paths[0] : "."));
    return (await import("./solve-command.ts")).plotCommand(plot, destinations, {
      json: flags.json,
      closing: written,
      signal,
    });
  }
  if (flags.sweep) throw new InputError("a sweep of planes gives many figures; use dynplane batch", [], "--sweep");
  await composed.page.use(checkNoSweep);
  if (isOverruled(flags, "method"))
    console.error("warning: only the last -m holds; for several use panels, or a batch");
  const composition = await withBranches(composed, signal);

  const bar = new ProgressBar();
  const work = writeOutputs(composition, destinations, { signal, onProgress: bar.update, earlier: file?.plane });
  const { reports } = await work.finally(() => bar.clear());

  printResults(reports, {
    hasPanels: composition.hasPanels,
    json: flags.json,
    describe: describeReport,
    closing: written,
  });
}
