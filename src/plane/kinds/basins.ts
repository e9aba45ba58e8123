// The dynamical plane. Each pixel is a start, and its label is the root that its orbit reaches.

import { analysisFor } from "../../analysis/analyze-scene.ts";
import { centralRoots } from "../../analysis/planar-method.ts";
import { float64FunctionOf } from "../../reference/precise.ts";
import { resolveView } from "../../scene/view.ts";
import { basinLegend } from "../legend.ts";
import { dynamicalAxes } from "../look.ts";
import { blackWarnings } from "../orbits/black-warnings.ts";
import { orbitEngines } from "../orbits/engines.ts";
import { type KernelMethod, methodDynamics, readMethod } from "../orbits/method.ts";
import { OtherAttractors } from "../orbits/other-attractors.ts";
import { quadratureWarnings } from "../orbits/quadrature-warnings.ts";
import type { Sampling } from "../sampling.ts";
import type { PrepareKind, ViewFindings } from "./kind.ts";

export const prepare: PrepareKind = async (checked, options) => {
  const method = readMethod(checked, { ...options, tellsRootsApart: true });
  const { scene, task, roots } = method;
  return {
    ...methodDynamics(method),
    labels: roots,
    view: () => resolveView(scene, centralRoots(roots)),
    examine: (sampling) => examine(method, sampling, options.signal),
    computation: {
      type: "pixels",
      task,
      isPlain: true,
      heldToFloat64: float64FunctionOf(task.iteration),
      engines: (backends, choice) => orbitEngines(backends, task, choice),
      doubts: (shares) => blackWarnings(scene, roots, shares),
    },
    look: { figure: {}, axisLabels: dynamicalAxes(scene), legend: basinLegend(scene) },
  };
};

async function examine(
  method: KernelMethod,
  sampling: Sampling,
  signal: AbortSignal | undefined,
): Promise<ViewFindings> {
  const warnings = await quadratureWarnings(method.iteration, sampling);
  if (method.scene.attractors !== "all") return { warnings };
  const others = new OtherAttractors(method, await analysisFor(method, sampling.view, signal));
  return { warnings: [...others.warnings, ...warnings], labelOthers: others.label.bind(others) };
}
