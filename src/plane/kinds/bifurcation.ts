// The bifurcation diagram. Over each value of a real parameter stand the later iterates of its free critical orbits:
// their real parts, or in a system the first unknown.

import { pointsAt } from "../../analysis/family/points.ts";
import type { Rgb } from "../../color.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { listOf, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { evenPoint } from "../../kernel/tiles/sample.ts";
import { InputError } from "../../language/input-error.ts";
import { hasMemory, withParameter } from "../../language/iteration.ts";
import type { Point } from "../../numbers/point.ts";
import { constantOf } from "../../scene/quantities.ts";
import type { Scene } from "../../scene/scene.ts";
import { padded, type Range } from "../../scene/view.ts";
import { curvesOf, firstBranchOf } from "../diagram/curves.ts";
import { DOT_COLOR, DOT_COUNTS, Dots, ON_WHITE } from "../diagram/dots.ts";
import { fillForFigure, LISTED_SHARE } from "../diagram/fill-for-figure.ts";
import type { FurtherOrbits } from "../diagram/filling.ts";
import { Exponents } from "../diagram/lyapunov.ts";
import { OrbitRun } from "../diagram/orbit-run.ts";
import { along } from "../families/axes.ts";
import { type FamilyMethod, familyDynamics, readFamily } from "../families/family-method.ts";
import { graphView } from "../families/views.ts";
import { type CurveLook, isTypedAsSystem, type Look, labelOfName } from "../look.ts";
import { laterIterates } from "../orbits/later-iterates.ts";
import { groupLabels } from "../orbits/method.ts";
import { Stepper } from "../orbits/stepper.ts";
import { cpuFloat64, REFERENCE } from "../precision/precisions.ts";
import type { Curve } from "../report.ts";
import type { Sampling } from "../sampling.ts";
import type { Diagram, DiagramOptions, PrepareKind } from "./kind.ts";

const DRAWN_ITERATES = 100;
/** A view is thin if it holds less than this share of the drawn iterates. */
const THIN_SHARE = 0.25;
/** Further orbits begin within this relative distance of where the critical ones ended. */
const NUDGE = 1e-9;
/** The reference is slow, so the default height comes from short orbits. */
const FITTED = { iterations: 200, kept: 40 };
const LYAPUNOV = { name: "Lyapunov exponent", color: [215, 25, 28] as Rgb, range: [-2, 1] as Range };

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  // A scene that says which iterates to draw gets just those.
  const isAuto = checked.given.maxIter === undefined && checked.given.skip === undefined;
  return {
    ...familyDynamics(method),
    labels: groupLabels(method, [{ type: "iterates", points: [] }]),
    view: () => graphView(method, (values) => heightsAt(method, values)),
    computation: {
      type: "diagram",
      draw: (backends, sampling, work) =>
        draw(backends, method, sampling, { until: isAuto ? "filled" : "listed", ...work }),
    },
    look: lookOf(method),
  };
};

function heightsAt({ iteration, varied, family, rule }: FamilyMethod, values: readonly Point[]): Range {
  const iterates = values.flatMap((value) => {
    const member = withParameter(iteration, varied, constantOf(value[0], []));
    const starts = pointsAt(family.points, value);
    return starts.flatMap((start) => laterIterates(member, start, FITTED.iterations, FITTED.kept));
  });
  // An orbit on its way to infinity would flatten all the others.
  return padded(iterates.map(([x]) => x).filter((x) => Math.abs(x) < rule.farRadius));
}

function lookOf({ scene, varied }: FamilyMethod): Look {
  return {
    figure: { palette: [DOT_COLOR], shading: false, dotSize: 0.3 },
    axisLabels: [labelOfName(varied), heightLabel(scene)],
    outcomeColors: ON_WHITE,
    counts: DOT_COUNTS,
    curves: lyapunovLook(scene),
    legend: ({ attractors: [dots] }, coloring, curves) => [
      { color: coloring.ofRoot(dots), name: "iterates" },
      ...curves,
    ],
  };
}

function heightLabel(scene: Scene): string {
  if (isTypedAsSystem(scene)) return "$x_1$";
  return scene.critical === "all" ? "Re $z$" : "$x$";
}

function lyapunovLook({ lyapunov }: Scene): CurveLook | undefined {
  if (!lyapunov) return undefined;
  const range = lyapunov === true ? LYAPUNOV.range : lyapunov;
  return {
    level: 0,
    secondAxis: { range, label: LYAPUNOV.name, key: "lyapunov" },
    color: LYAPUNOV.color,
    nameOf: () => LYAPUNOV.name,
  };
}

interface CriticalOrbit {
  readonly start: Point;
  readonly column: number;
  readonly branch: number;
}

async function draw(
  backends: Backends,
  { task, family }: FamilyMethod,
  sampling: Sampling,
  options: DiagramOptions,
): Promise<Diagram> {
  const { signal, onProgress, until = "filled" } = options;
  const { scene, grid } = sampling;
  const { maxIter } = scene;
  if (scene.lyapunov && hasMemory(task.iteration))
    throw new InputError("a method that uses the iterate before has no exponent here; remove lyapunov", ["lyapunov"]);
  const defaultSkip = maxIter - Math.min(DRAWN_ITERATES, Math.ceil(maxIter / 2));
  const run = new OrbitRun(backends, { task, sampling, defaultSkip, signal });

  // Each column has an orbit for each of its critical points.
  const orbits = Array.from(grid.x).flatMap((value, column) =>
    pointsAt(family.points, [value, 0]).map(
      (start, k): CriticalOrbit => ({ start, column, branch: firstBranchOf(scene) + k }),
    ),
  );
  const columns = orbits.map(({ column }) => column);
  const values = pickStarts(along(grid, "x"), columns);
  const x = Float64Array.from(orbits, ({ start }) => start[0]);
  const y = Float64Array.from(orbits, ({ start }) => start[1]);

  // The differences for an exponent need float64, whatever draws the dots. They take at least half of the orbit.
  const float64 = new Stepper(backends, task, scene.backend === "reference" ? REFERENCE : cpuFloat64(scene), signal);
  const exponents = scene.lyapunov ? new Exponents(float64, orbits.length, task.iteration.isSystem) : undefined;
  const first = 1 + (exponents ? Math.min(run.skip, Math.floor(maxIter / 2)) : run.skip);

  const dots = new Dots(sampling, ["parameter", "branch", "iteration", "value", "orbit"]);
  const listedShare = until === "filled" ? LISTED_SHARE : 1;
  const ends = await run.follow(listOf(x, y, values), first, async (iterates, iteration) => {
    await exponents?.add(iterates);
    if (iteration > run.skip) {
      for (let k = 0; k < orbits.length; k++) {
        const { column, branch } = orbits[k];
        dots.add(column, dots.indexAlong("y", iterates.x[k]), 0, values.x[k], branch, iteration, iterates.x[k], k);
      }
    }
    onProgress?.((listedShare * (iteration + 1 - first)) / (maxIter + 1 - first));
  });

  // Further orbits go on from the ends. They would hide a transient, and a method with memory cannot go on from a point.
  const further = orbitsBeyond(ends, values, maxIter);
  const showsLimit = run.skip >= further.skip && !hasMemory(task.iteration);
  const canHelp = showsLimit && further.batch > 0 && !run.staysAwayFrom("x", dots.cells.y);
  const filling = canHelp ? run.fillingOf(dots, further) : undefined;

  // A thin view is filled until it holds as many iterates as a view of them all, or has nothing but lines.
  const drawn = further.batch * (maxIter - run.skip);
  const fullness = ({ count, coverage }: Dots): number => (coverage === 1 ? 1 : count / drawn);
  const isThin = fullness(dots) < THIN_SHARE;
  const filled = filling && isThin && until === "filled" ? await fillForFigure(filling, fullness, options) : undefined;
  onProgress?.(1);

  const { orbit, ...table } = dots.table();
  const facts = await run.facts(dots.count, { filled, isBegun: filling !== undefined && until === "begun" });
  const diagram = { label: dots.label, iterations: dots.iterations, table, facts, filling };
  if (!exponents) return diagram;
  return {
    ...diagram,
    table: { ...table, lyapunov: orbit.map((k) => exponents.of(k)) },
    curves: largestExponents(grid.x, orbits, exponents),
  };
}

/** Each batch has an orbit beside each end that was not lost. In half of its length, chaos parts it from the others. */
function orbitsBeyond(ends: Starts, values: Starts, maxIter: number): Omit<FurtherOrbits, "task"> {
  const live = [...ends.x.keys()].filter((k) => !Number.isNaN(ends.x[k]));
  return {
    skip: Math.floor(maxIter / 2),
    batch: live.length,
    startOf(orbit) {
      const k = live[orbit % live.length];
      const [share] = evenPoint(Math.floor(orbit / live.length));
      // One factor for both coordinates keeps an orbit on an axis or on the diagonal.
      const factor = 1 + NUDGE * (2 * share - 1);
      return { point: [factor * ends.x[k], factor * ends.y[k]], value: values.x[k] };
    },
  };
}

/** There is one curve, of the largest exponent in each column, since those of a symmetric pair would hide each other. */
function largestExponents(values: Float64Array, orbits: readonly CriticalOrbit[], exponents: Exponents): Curve[] {
  const largest = Array.from(values, () => Number.NaN);
  for (const [k, { column }] of orbits.entries()) {
    const exponent = exponents.of(k);
    if (exponent > largest[column] || Number.isNaN(largest[column])) largest[column] = exponent;
  }
  const heights = largest.map((exponent) => [exponent]);
  return curvesOf(values, heights);
}
