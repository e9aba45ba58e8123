import { caputoQuadrature } from "../../numbers/gauss-jacobi.ts";
import type { Point } from "../../numbers/point.ts";
import { float32Words } from "./double-word.ts";
import { evaluateUniforms, FLOAT64 } from "./evaluate.ts";
import type { Host } from "./host.ts";
import { FORMATS } from "./ir.ts";
import { type Kernel, statementsOf } from "./kernel.ts";
import { settingName } from "./lower-formula.ts";
import { preciseHost } from "./precise-host.ts";
import { wordSetting } from "./split-words.ts";
import { stopSettings } from "./stop-settings.ts";
import type { Ending, Task } from "./task.ts";

/** Rows of `rowLength` words. */
export type Table = readonly (readonly number[])[];

/** What a device needs beside the code and the starts. */
export interface Inputs {
  /** The table is empty if the kernel has no use for it. */
  readonly quadrature: Table;
  /** The values of the kernel's `fixed`, and the table of roots. */
  withRoots(roots: readonly Point[]): { readonly fixed: readonly number[]; readonly roots: Table };
}

export async function inputsOf(kernel: Kernel, task: Task): Promise<Inputs> {
  if (kernel.precision === "dd") return gather(kernel, task, await preciseHost(task));
  return float64Inputs(kernel, task, task.parameters, () => caputoRows(task));
}

function caputoRows({ parameters, iteration }: Task): ReturnType<Host<number>["quadrature"]> {
  const { nodes, weights } = caputoQuadrature(parameters.get("alpha")?.re ?? Number.NaN, iteration.nodes);
  return nodes.map((node, j) => [node, weights[j]]);
}

/** The inputs of a kernel in any precision but dd. */
export function float64Inputs(
  kernel: Kernel,
  ending: Ending,
  parameters: Task["parameters"],
  quadrature: Host<number>["quadrature"] = () => [],
): Inputs {
  return gather(kernel, ending, {
    numbers: FLOAT64,
    parameters: new Map([...parameters].map(([name, { re, im }]) => [name, [re, im]])),
    root: (point) => point,
    quadrature,
    words: float32Words,
  });
}

function gather<T>(kernel: Kernel, ending: Ending, host: Host<T>): Inputs {
  const isDouble = FORMATS[kernel.precision].words > 1;
  // A single word is left to the device to round.
  const wordsOf = (value: T): readonly number[] => (isDouble ? host.words(value) : [Number(value)]);
  const tableOf = (rows: readonly (readonly T[])[]): Table =>
    rows.map((row, index) => {
      const [a, b] = row.map(wordsOf);
      return isDouble ? [index, a[0], b[0], a[1], b[1]] : [index, a[0], b[0]];
    });
  const fixedFor = (roots: readonly Point[]): number[] => {
    const settings = stopSettings(ending, roots, host);
    for (const [name, [re, im]] of host.parameters) {
      settings.set(settingName(name, "re"), re);
      settings.set(settingName(name, "im"), im);
    }
    if (!isDouble) return evaluateUniforms(host.numbers, kernel.fixed, settings).map(Number);

    // The wide uniforms are computed first, and their words are the settings of the kernel's own.
    const words = new Map<string, number>();
    for (const [index, value] of evaluateUniforms(host.numbers, kernel.wideUniforms, settings).entries()) {
      const [high, low] = host.words(value);
      words.set(wordSetting(index, 0), high);
      words.set(wordSetting(index, 1), low);
    }
    return evaluateUniforms(FLOAT64, kernel.fixed, words);
  };

  const usesQuadrature = statementsOf(kernel).some((s) => s.kind === "loop" && s.fold.table === "quadrature");
  // Tile after tile brings the same roots, so the last answer is kept.
  let last: { key: string; values: ReturnType<Inputs["withRoots"]> } | undefined;
  return {
    quadrature: usesQuadrature ? tableOf(host.quadrature()) : [],
    withRoots(roots) {
      const key = roots.join();
      if (last?.key !== key) last = { key, values: { fixed: fixedFor(roots), roots: tableOf(roots.map(host.root)) } };
      return last.values;
    },
  };
}
