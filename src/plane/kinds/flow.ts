// The basins of a system of two fractional differential equations. Each pixel is an initial value, and its label is the
// equilibrium that its solution is near at the end.

import { radiusOf } from "../../analysis/planar-method.ts";
import { RootRegistry } from "../../analysis/roots/root-registry.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { percent, rootsOnly, samplePixels, shareEqual } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import { texOf, texOfName } from "../../language/tex.ts";
import { distance, norm, type Point } from "../../numbers/point.ts";
import { withDefaults } from "../../scene/defaults.ts";
import { idleInPlane, refuseMethodKeys } from "../../scene/idle-keys.ts";
import { parametersIn } from "../../scene/parameters.ts";
import { pointOf, realOf } from "../../scene/quantities.ts";
import type { Scene } from "../../scene/scene.ts";
import { resolveView } from "../../scene/view.ts";
import type { Description } from "../description.ts";
import { checkChoice, flowEngines } from "../flow/engines.ts";
import { attracts, equilibriaOf } from "../flow/equilibria.ts";
import { FlowReference } from "../flow/reference.ts";
import { type Flow, type FlowSystem, readSystem } from "../flow/system.ts";
import { basinLegend } from "../legend.ts";
import { labelOfName } from "../look.ts";
import { exactly, inFloat64 } from "../orbits/probe.ts";
import { Tracer } from "../pixels/tracer.ts";
import type { FinishedPixels, PrepareKind, Probe } from "./kind.ts";

/**
 * A solution has arrived within this share of the way to the nearest other equilibrium. That is wide, since a fractional
 * flow nears its end only as a power of t.
 */
const RADIUS_SHARE = 0.3;
const ESCAPE_RADIUS = 1e6;
const LEAST_REACH = 32;
/** So many pixels are computed again with twice the steps. */
const CHECKED_PIXELS = 400;
/** The shares of pixels that get a warning. */
const DOUBTFUL = { changed: 0.05, undecided: 0.05, failed: 0.005 };
/** The counts are steps of time, so the picture is shaded as if there were always this many. */
const SHADING_LENGTH = 25;

export const prepare: PrepareKind = async (checked) => {
  const system = readSystem(checked.given);
  refuseMethodKeys(checked.given);
  const scene = { ...withDefaults(checked.given), maxIter: system.steps };
  checkChoice(scene);

  const listed = scene.roots === "auto" ? undefined : scene.roots.map((root, k) => pointOf(root, ["roots", k]));
  const equilibria = listed ?? equilibriaOf(system, reachOf(scene));
  const attractors = listed ?? equilibria.filter((point) => attracts(system, point));
  const rule = ruleOf(checked.given, system, attractors, equilibria);
  const flow: Flow = { system, rule, attractors };
  const roots = RootRegistry.holding(attractors);
  const [xName, yName] = system.unknowns.map(labelOfName);
  return {
    scene,
    parameters: system.parameters,
    varied: undefined,
    rule,
    roots,
    labels: roots,
    warnings: [...system.warnings, ...idleInPlane(checked)],
    view: () => resolveView(scene, attractors),
    examine: async () => ({ warnings: [] }),
    describe: () => describe(system),
    probe: async () => probeOf(flow),
    analysis() {
      throw new InputError("a flow has no critical points or cycles to find; mark roots, or single points", ["figure"]);
    },
    computation: {
      type: "pixels",
      heldToFloat64: "a flow",
      engines: (backends, choice) => flowEngines(backends, flow, choice),
      doubts: (finished) => doubtsAbout(flow, roots, finished),
    },
    look: {
      figure: {},
      axisLabels: [`${xName}(0)`, `${yName}(0)`],
      shadingLength: SHADING_LENGTH,
      legend: basinLegend(scene, "undecided"),
    },
  };
};

/** How far out equilibria are looked for. It is a power of two, so that a small move of the view finds the same ones. */
function reachOf({ x = [0, 0], y = [0, 0], center = [0, 0], width = 0 }: Scene): number {
  const sizes = Object.entries({ x, y, center }).flatMap(([key, pair]) => pointOf(pair, [key]).map(Math.abs));
  const extent = Math.max(...sizes) + Math.abs(realOf(width, ["width"]));
  return Math.max(LEAST_REACH, 2 ** Math.ceil(Math.log2(4 * extent)));
}

function ruleOf(
  given: Scene,
  system: FlowSystem,
  attractors: readonly Point[],
  equilibria: readonly Point[],
): StopRule {
  const size = Math.max(1, ...attractors.map(norm));
  const radius = givenRadius(given) ?? RADIUS_SHARE * (leastGap(attractors, equilibria) ?? size);
  const { escapeRadius = ESCAPE_RADIUS * size } = given;
  return {
    stop: "root",
    maxIter: system.steps,
    tol: radius,
    rootRadius: radius,
    escapeRadius,
    farRadius: escapeRadius,
  };
}

function givenRadius({ rootRadius, tol }: Scene): number | undefined {
  if (rootRadius !== undefined) return radiusOf(rootRadius, "rootRadius");
  return tol === undefined ? undefined : radiusOf(tol, "tol");
}

/** The least distance from an attractor to another equilibrium, if there is one. */
function leastGap(attractors: readonly Point[], equilibria: readonly Point[]): number | undefined {
  const gaps = attractors.flatMap((point) =>
    equilibria.filter((other) => other !== point).map((other) => distance(point, other)),
  );
  return gaps.length > 0 ? gaps.reduce((least, gap) => Math.min(least, gap)) : undefined;
}

function describe({ unknowns, orders, slopes, parameters }: FlowSystem): Description {
  const names = unknowns.map(texOfName);
  const inSlopes = parametersIn(slopes);
  return {
    starts: [],
    isSystem: true,
    method: undefined,
    params: [...parameters].map(([name, { re }]) => {
      const isOrder = orders.includes(re) && !inSlopes.has(name);
      // Adding 0 turns -0 into 0.
      return { name, tex: texOfName(name), value: [re + 0, 0], isInProblem: true, range: isOrder ? [0, 1] : undefined };
    }),
    tex: { problem: slopes.map((slope, k) => `D^{${orders[k]}} ${names[k]} = ${texOf(slope, names)}`), steps: [] },
  };
}

function probeOf(flow: Flow): Probe {
  return {
    digits: undefined,
    root: exactly,
    follow(start, _, length = Infinity) {
      const points = new FlowReference(flow).follow(inFloat64(start), flow.attractors).points();
      return points.slice(0, length + 1).map(exactly);
    },
  };
}

async function doubtsAbout(flow: Flow, roots: RootRegistry, finished: FinishedPixels): Promise<string[]> {
  if (flow.attractors.length === 0) {
    const finding = "no equilibrium attracts at these orders, so no pixel is decided";
    return [`${finding}; lower the orders, or list the points in roots`];
  }
  const { backends, grid, outcomes, signal } = finished;
  const starts = pickStarts(grid, samplePixels(grid, CHECKED_PIXELS));
  const labelsWith = (steps: number): Promise<Int32Array> =>
    labelsOf(backends, withSteps(flow, steps), roots, starts, signal);
  const changed = 1 - shareEqual(await labelsWith(flow.system.steps), await labelsWith(2 * flow.system.steps));

  const doubts: string[] = [];
  if (changed > DOUBTFUL.changed)
    doubts.push(`${percent(changed)} of sampled pixels change with twice as many steps; raise n`);
  if (outcomes.limit > DOUBTFUL.undecided) {
    const finding = `${percent(outcomes.limit)} of pixels are near no attracting equilibrium at the end, and are black`;
    doubts.push(`${finding}; lengthen t, unless they reach a cycle`);
  }
  if (outcomes.singular > DOUBTFUL.failed) {
    const finding = `Newton's method fails in a step of ${percent(outcomes.singular)} of pixels, which are black`;
    doubts.push(`${finding}; raise n, unless the flow blows up there`);
  }
  return doubts;
}

const withSteps = ({ system, rule, attractors }: Flow, steps: number): Flow => ({
  system: { ...system, steps },
  rule: { ...rule, maxIter: steps },
  attractors,
});

async function labelsOf(
  backends: Backends,
  flow: Flow,
  roots: RootRegistry,
  starts: Starts,
  signal: AbortSignal | undefined,
): Promise<Int32Array> {
  const { inline } = await flowEngines(backends, flow, { backend: "cpu", precision: "f64" });
  const { label } = await new Tracer(backends, roots, flow.rule, signal).trace(inline, starts);
  return rootsOnly(label);
}
