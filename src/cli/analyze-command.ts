import type { Analysis } from "../analysis/analysis.ts";
import { analyze } from "../analysis/analyze.ts";
import { InputError } from "../language/input-error.ts";
import { openScene, panelOpener } from "../node/scene-files.ts";
import { compose, createLayer, panelLetter } from "../scene/layers.ts";
import { describeAnalysis } from "./analysis-text.ts";
import type { Flags } from "./key-options.ts";
import { optionsLayer } from "./options-layer.ts";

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
  const prefixOf = (k: number): string => (hasPanels ? `(${panelLetter(k)}) ` : "");
  for (const [k, { warnings }] of analyses.entries())
    for (const warning of warnings) console.error(`warning: ${prefixOf(k)}${warning}`);
  const describe = (analysis: Analysis, k: number): string =>
    prefixOf(k) + describeAnalysis(analysis, Array.isArray(planes[k].scene.f ?? planes[k].scene.map));
  console.log(
    json
      ? JSON.stringify(hasPanels ? { panels: analyses } : analyses[0], null, 2)
      : analyses.map(describe).join("\n\n"),
  );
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
