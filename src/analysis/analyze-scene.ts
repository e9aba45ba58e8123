import { InputError } from "../language/input-error.ts";
import { hasMemory, iterationKey } from "../language/iteration.ts";
import { pausing } from "../pause.ts";
import { centralRoots, checkOnePlane, type Subject, subjectOf } from "../plane/subject.ts";
import { Recent } from "../recent.ts";
import { withDefaults } from "../scene/defaults.ts";
import { asBasins } from "../scene/kinds.ts";
import type { Scene } from "../scene/scene.ts";
import { type ExactView, mapView, resolveView, type View } from "../scene/view.ts";
import type { Analysis } from "./analysis.ts";
import { analyzeIteration } from "./analyze.ts";

export interface AnalyzeOptions {
  /** Stops the work. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The fixed points, the critical points and the attractors of a scene's method on its problem. */
export async function analyze(given: Scene, { signal }: AnalyzeOptions = {}): Promise<Analysis> {
  const scene = asBasins(checkOnePlane(given));
  const subject = subjectOf(scene);
  checkNoMemory(subject);
  const view = rounded(await resolveView(withDefaults(scene), centralRoots(subject.registry)));
  const found = await analyzeIteration(subject.task.iteration, subject.registry, view, pausing(signal));
  return { ...found, warnings: [...subject.warnings, ...found.warnings] };
}

const known = new Recent<{ analysis?: Analysis }>(8);

/** For a picture. A search covers the default view as well, so that a zoom keeps the same attractors. */
export async function analysisFor(
  subject: Subject,
  view: ExactView | undefined,
  signal?: AbortSignal,
): Promise<Analysis> {
  checkNoMemory(subject);
  const { task, registry } = subject;
  const home = rounded(await resolveView(withDefaults({}), centralRoots(registry)));
  const own = view ? rounded(view) : home;
  const both = (axis: "x" | "y") =>
    [Math.min(home[axis][0], own[axis][0]), Math.max(home[axis][1], own[axis][1])] as const;
  const searched = { x: both("x"), y: both("y") };
  const key = iterationKey(task.iteration);
  const exact = known.get(key, () => ({}));
  const entry = exact.analysis ? exact : known.get(key + JSON.stringify(searched), () => ({}));
  entry.analysis ??= await analyzeIteration(task.iteration, registry, searched, pausing(signal));
  if (entry.analysis.complete) exact.analysis = entry.analysis;
  return entry.analysis;
}

const rounded = (view: ExactView): View => mapView(view, (end) => end.toNumber());

function checkNoMemory({ task, scene, flow }: Subject): void {
  if (flow)
    throw new InputError("a flow has no critical points or cycles to find; mark roots, or single points", ["figure"]);
  if (!hasMemory(task.iteration)) return;
  const reason = "this method uses the iterate before, so its step is no map of the plane; analyse one without prev";
  throw new InputError(reason, [scene.steps === undefined ? "method" : "steps"]);
}
