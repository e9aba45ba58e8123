import type { Backends } from "../kernel/backends/backends.ts";
import { countTotals } from "../kernel/backends/totals.ts";
import { type RenderOptions, secondsSince } from "../progress.ts";
import { type SceneWithDefaults, withDefaults } from "../scene/defaults.ts";
import type { Scene } from "../scene/scene.ts";
import { SCENE_KEYS } from "../scene/schema.ts";
import type { Drawn } from "./diagram/drawn.ts";
import { drawAttractor } from "./kinds/attractor.ts";
import { drawBifurcation } from "./kinds/bifurcation.ts";
import { drawStabilityLine, drawStabilityPlane } from "./kinds/stability.ts";
import { setUp } from "./prepare.ts";
import { framing, NO_TIME, outcomesBy, type Plane, type Report } from "./report.ts";
import type { Setup } from "./setup.ts";
import { checkOnePlane } from "./subject.ts";
import { Tally } from "./tally.ts";
import { checkFitsMemory, surveyPlane } from "./whole-plane.ts";

const DIAGRAMS: Partial<
  Record<SceneWithDefaults["kind"], (backends: Backends, setup: Setup, options: RenderOptions) => Promise<Drawn>>
> = {
  bifurcation: drawBifurcation,
  attractor: drawAttractor,
  stability: (_, setup, options) => drawStabilityPlane(setup, options),
  "stability-line": (_, setup, options) => drawStabilityLine(setup, options),
};

export async function renderPlane(backends: Backends, scene: Scene, options: RenderOptions = {}): Promise<Plane> {
  const began = performance.now();
  checkFitsMemory(withDefaults(checkOnePlane(scene, "use draw, or render each panel's scene")));
  const setup = await setUp(scene, options.signal);
  const misplaced = SCENE_KEYS.filter((key) => key in options).map(
    (key) => `${key} has no effect among the options; put it in the scene`,
  );
  return computePlane(backends, { ...setup, warnings: [...setup.warnings, ...misplaced] }, options, began);
}

/** Of any kind, into memory. */
export async function computePlane(
  backends: Backends,
  setup: Setup,
  options: RenderOptions,
  began = performance.now(),
): Promise<Plane> {
  const draw = DIAGRAMS[setup.scene.kind];
  if (!draw) return surveyPlane(backends, setup, options, began);
  const compile = secondsSince(began);
  const { facts, ...drawn } = await draw(backends, setup, options);
  const tally = new Tally(setup.registry);
  tally.add(countTotals(drawn.label, drawn.iterations));
  const report: Report = {
    ...{
      converged: 0,
      outcomes: outcomesBy(() => 0),
      ...facts,
      ...framing(setup),
      attractors: tally.summary().attractors,
    },
    ...{ meanIterations: null, meanIterationsAll: setup.scene.maxIter, rechecked: 0 },
    ...{ basinEntropy: null, boundaryEntropy: null, boxDimension: null, uncertaintyExponent: null },
    seconds: { ...NO_TIME, compile, compute: secondsSince(began) - compile },
    warnings: [...setup.warnings, ...facts.warnings],
  };
  return { ...drawn, x: setup.grid.x, y: setup.grid.y, report, scene: setup.pinned };
}
