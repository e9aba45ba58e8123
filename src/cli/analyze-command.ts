import type { Analysis } from "../analysis/analysis.ts";
import { analyze } from "../analysis/analyze-scene.ts";
import { InputError } from "../language/input-error.ts";
import { openScene, panelOpener } from "../platform/node/scene-files.ts";
import { compose, createLayer } from "../scene/layers.ts";
import { describeAnalysis } from "./analysis-text.ts";
import type { Flags } from "./key-options.ts";
import { optionsLayer } from "./options-layer.ts";
import { printResults } from "./print-results.ts";

export interface AnalyzeFlags extends Flags {
  readonly operator?: "text" | "latex";
  readonly json?: boolean;
}

export async function analyzeCommand(
  path: string | undefined,
  flags: AnalyzeFlags,
  signal: AbortSignal,
): Promise<void> {
  const base = path === undefined ? createLayer({}) : await openScene(path);
  const { planes, hasPanels } = await compose(base, [await optionsLayer(flags)], panelOpener(path ?? "."));
  const analyses: Analysis[] = [];
  for (const plane of planes) analyses.push(await plane.use((scene) => analyze(scene, { signal })));

  const { operator: form, json } = flags;
  if (form) {
    const operators = analyses.flatMap((analysis) => operatorsOf(analysis, form));
    console.log(operators.join("\n"));
    return;
  }
  const describe = (analysis: Analysis, k: number): string =>
    describeAnalysis(analysis, Array.isArray(planes[k].scene.f ?? planes[k].scene.map));
  printResults(analyses, { hasPanels, json, describe });
}

function operatorsOf(analysis: Analysis, form: "text" | "latex"): string[] {
  const operators = (analysis.coordinates ?? [analysis]).flatMap(({ operator }) => operator?.[form] ?? []);
  if (operators.length > 0) return operators;
  throw new InputError(
    `there is no operator to print, since ${analysis.reason}; leave the option out`,
    [],
    "--operator",
  );
}
