// A strange attractor, drawn as the later iterates of many orbits that start close together.

import { analysisFor } from "../../analysis/analyze-scene.ts";
import { pointsAt } from "../../analysis/family/points.ts";
import { typedPoints } from "../../analysis/family/typed.ts";
import { centralRoots } from "../../analysis/planar-method.ts";
import type { Group } from "../../analysis/roots/root-registry.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { listOf, type Starts } from "../../kernel/backends/starts.ts";
import { evenPoint } from "../../kernel/tiles/sample.ts";
import { InputError, wrongValue } from "../../language/input-error.ts";
import type { Point } from "../../numbers/point.ts";
import type { Scene } from "../../scene/scene.ts";
import { type ExactView, padded, resolveView } from "../../scene/view.ts";
import { DOT_COLOR, DOT_COUNTS, Dots, ON_WHITE } from "../diagram/dots.ts";
import { fillForFigure, LISTED_SHARE } from "../diagram/fill-for-figure.ts";
import type { Filling } from "../diagram/filling.ts";
import { OrbitRun } from "../diagram/orbit-run.ts";
import { dynamicalAxes, type Look } from "../look.ts";
import { laterIterates } from "../orbits/later-iterates.ts";
import { groupLabels, type KernelMethod, methodDynamics, readMethod } from "../orbits/method.ts";
import { quadratureWarnings } from "../orbits/quadrature-warnings.ts";
import type { Sampling } from "../sampling.ts";
import type { Diagram, DiagramOptions, PrepareKind } from "./kind.ts";

/** Left to itself, it lists batches of orbits until enough iterates are in view. If they are too few, it fills the view. */
const AUTO = { batch: 1000, batches: 16, enough: 100_000 };
const COVERAGE = { ofArea: 0.5, ofCurve: 0.95 };
/** A batch that ends in no more pixels than this has settled on points or cycles, or is lost. */
const LEAST_PLACES = 64;
/** A point that the analysis gave is on its attractor, whose basin may be narrow. */
const SPREAD = { typed: 1e-3, found: 1e-6 };
/** The default view is fitted to orbits of this length on the reference. */
const FITTED = { iterations: 2000, kept: 1500 };

interface AttractorMethod extends KernelMethod {
  /** The points that the orbits start near. */
  readonly origins: readonly Point[];
}

export const prepare: PrepareKind = async (checked, options) => {
  const read = readMethod(checked, options);
  const method = { ...read, origins: await originsOf(read, options.signal) };
  const iterates: Group = { type: "iterates", points: [] };
  return {
    ...methodDynamics(method),
    // The highlighted iterates have a label of their own.
    labels: groupLabels(method, method.scene.highlight ? [iterates, iterates] : [iterates]),
    view: () => viewOf(method),
    examine: async (sampling) => ({ warnings: await quadratureWarnings(method.iteration, sampling) }),
    computation: { type: "diagram", draw: (backends, sampling, work) => draw(backends, method, sampling, work) },
    look: lookOf(method.scene),
  };
};

/** The scene's start, or else a point of each attractor that is no root. */
async function originsOf(method: KernelMethod, signal: AbortSignal | undefined): Promise<Point[]> {
  const { start } = method.scene;
  if (start !== undefined) {
    const points = pointsAt(typedPoints(method.iteration, undefined, "start", start), [0, 0]);
    if (points.length > 0) return points;
    throw wrongValue("expected a finite point, with real coordinates in a system", ["start"]);
  }
  const { attractors } = await analysisFor(method, undefined, signal);
  const points = attractors.flatMap(({ type, points: [first] }) =>
    type === "root" || first === "infinity" ? [] : [first],
  );
  if (points.length > 0) return points;
  throw new InputError("the analysis finds no attractor but the roots; give a start, or other parameters", ["kind"]);
}

function viewOf({ scene, iteration, roots, origins }: AttractorMethod): Promise<ExactView> {
  const isGiven = [scene.x, scene.y, scene.center, scene.width].some((key) => key !== undefined);
  if (isGiven) return resolveView(scene, centralRoots(roots));
  const points = origins.flatMap((start) => laterIterates(iteration, start, FITTED.iterations, FITTED.kept));
  return resolveView({ ...scene, x: padded(points.map(([x]) => x)), y: padded(points.map(([, y]) => y)) }, []);
}

function lookOf(scene: Scene): Look {
  return {
    figure: { palette: [DOT_COLOR, "magenta"], shading: false, dotSize: 0.8 },
    axisLabels: dynamicalAxes(scene),
    outcomeColors: ON_WHITE,
    counts: DOT_COUNTS,
    legend({ attractors: [dots, highlighted] }, coloring) {
      const entries = [{ color: coloring.ofRoot(dots), name: "iterates" }];
      if (highlighted) entries.push({ color: coloring.ofRoot(highlighted), name: `the last ${scene.highlight}` });
      return entries;
    },
  };
}

async function draw(
  backends: Backends,
  method: AttractorMethod,
  sampling: Sampling,
  options: DiagramOptions,
): Promise<Diagram> {
  const { signal, onProgress, until = "filled" } = options;
  const { maxIter, seeds = "auto", highlight = 0 } = method.scene;
  const run = new OrbitRun(backends, { task: method.task, sampling, defaultSkip: Math.floor(maxIter / 2), signal });
  const dots = new Dots(sampling, ["orbit", "iteration", "pointX", "pointY"]);

  // The first orbits are listed in the table.
  const isAuto = seeds === "auto";
  const size = isAuto ? AUTO.batch : seeds;
  const batches = isAuto ? AUTO.batches : 1;
  const batchShare = isAuto ? LISTED_SHARE / batches : 1;
  let filling: Filling | undefined;
  for (let batch = 0; batch < batches && dots.count < AUTO.enough; batch++) {
    const first = batch * size;
    const ends = await run.follow(seedsOf(method, first, size), run.skip + 1, ({ x, y }, iteration) => {
      const label = iteration > maxIter - highlight ? 1 : 0;
      for (let k = 0; k < size; k++)
        dots.add(dots.indexAlong("x", x[k]), dots.indexAlong("y", y[k]), label, first + k + 1, iteration, x[k], y[k]);
      onProgress?.(batchShare * (batch + (iteration - run.skip) / (maxIter - run.skip)));
    });

    // Further orbits are only counted. They can add nothing to a point or a cycle, or to a view beside the attractor.
    const isBeside = run.staysAwayFrom("x", dots.cells.x) || run.staysAwayFrom("y", dots.cells.y);
    const canHelp = isAuto && !isBeside && placesAmong(ends, dots) > LEAST_PLACES;
    const startOf = (orbit: number) => ({ point: seedOf(method, first + size + orbit) });
    filling = canHelp ? run.fillingOf(dots, { skip: run.skip, batch: AUTO.batch, startOf }) : undefined;
    if (filling && until === "begun") break;
  }

  const isThin = dots.count < AUTO.enough && fullness(dots) < 1;
  const filled = filling && isThin && until === "filled" ? await fillForFigure(filling, fullness, options) : undefined;
  onProgress?.(1);
  const facts = await run.facts(dots.count, { filled, isBegun: filling !== undefined && until === "begun" });
  return { label: dots.label, iterations: dots.iterations, table: dots.table(), facts, filling };
}

/** An area is well filled by enough iterates that cover half of it. A thin curve is complete with fewer. */
function fullness({ count, coverage }: Dots): number {
  const ofArea = Math.min(count / AUTO.enough, coverage / COVERAGE.ofArea);
  const ofCurve = Math.min(count / AUTO.batch, coverage / COVERAGE.ofCurve);
  return Math.max(ofArea, ofCurve);
}

/** In how many pixels the points lie, on a grid that goes on beyond the view. */
function placesAmong({ x, y }: Starts, { cells, size }: Dots): number {
  const width = (cells.x[1] - cells.x[0]) / size[0];
  const height = (cells.y[1] - cells.y[0]) / size[1];
  const places = new Set<string>();
  for (let k = 0; k < x.length; k++)
    if (!Number.isNaN(x[k])) places.add(`${Math.round(x[k] / width)} ${Math.round(y[k] / height)}`);
  return places.size;
}

function seedsOf(method: AttractorMethod, first: number, count: number): Starts {
  const seeds = listOf(new Float64Array(count), new Float64Array(count));
  for (let k = 0; k < count; k++) [seeds.x[k], seeds.y[k]] = seedOf(method, first + k);
  return seeds;
}

/** The first seeds are the origins themselves. Those around a real point stay real, since its attractor may hold only them. */
function seedOf({ scene, iteration, origins }: AttractorMethod, orbit: number): Point {
  const { spread = scene.start === undefined ? SPREAD.found : SPREAD.typed } = scene;
  const [x, y] = origins[orbit % origins.length];
  const [dx, dy] = evenPoint(Math.floor(orbit / origins.length)).map((share) => spread * (2 * share - 1));
  const staysReal = y === 0 && !iteration.isSystem;
  return [x + dx, staysReal ? 0 : y + dy];
}
