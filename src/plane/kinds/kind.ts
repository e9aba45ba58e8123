// What a kind of picture has to provide. Each module in this folder exports one `prepare`, and index.ts lists them.

import type { Analysis } from "../../analysis/analysis.ts";
import type { RootRegistry } from "../../analysis/roots/root-registry.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import type { Engine, Engines, Fates } from "../../kernel/backends/engine.ts";
import type { Starts } from "../../kernel/backends/starts.ts";
import type { Task } from "../../kernel/compile/task.ts";
import type { Traced } from "../../kernel/tiles/traced.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import type { Complex } from "../../numbers/complex.ts";
import type { ExactPoint } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import type { RenderOptions } from "../../progress.ts";
import type { PlaneScene } from "../../scene/checked.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import type { ExactView } from "../../scene/view.ts";
import type { Description } from "../description.ts";
import type { Filling } from "../diagram/filling.ts";
import type { Look } from "../look.ts";
import type { Choice } from "../precision/precisions.ts";
import type { Plane, Report } from "../report.ts";
import type { Sampling } from "../sampling.ts";

export type PrepareKind = (scene: PlaneScene, options: PrepareOptions) => Promise<Dynamics>;

export interface PrepareOptions {
  readonly signal?: AbortSignal;
  /** Asks for kernels that suit every value of the parameters, so that a slider compiles nothing. */
  readonly forSliders?: boolean;
}

/** The dynamical system of a scene, and how its kind shows it. None of it depends on the view or the size. */
export interface Dynamics {
  readonly scene: SceneWithDefaults;
  readonly parameters: ReadonlyMap<string, Complex>;
  /** The parameter on an axis. */
  readonly varied: string | undefined;
  readonly rule: StopRule;
  /** The roots of the problem, or the equilibria that attract. */
  readonly roots: RootRegistry;
  /** What the labels of the picture stand for. Where they tell the roots apart, this is `roots` itself. */
  readonly labels: RootRegistry;
  readonly warnings: readonly string[];
  readonly computation: PixelOrbits | WholeDiagram;
  readonly look: Look;
  /** The scene's view. What the scene leaves open is chosen to show what the kind is about. */
  view(): Promise<ExactView>;
  /** Refuses a view that would give a blank picture, and finds what else depends on the view. */
  examine(sampling: Sampling): Promise<ViewFindings>;
  /** For a family of methods: the most points that it has at one value in the view. */
  countBranches?(sampling: Sampling): number;
  describe(): Description;
  /** For markers and drawn orbits. */
  probe(sampling: Sampling): Promise<Probe>;
  analysis(view: ExactView, signal: AbortSignal | undefined): Promise<Analysis>;
}

export interface ViewFindings {
  readonly warnings: readonly string[];
  /** Gives labels to the pixels that reach attractors other than roots, if the scene asks for that. */
  readonly labelOthers?: (
    backends: Backends,
    computed: ComputedPixels,
    signal: AbortSignal | undefined,
  ) => Promise<void>;
}

export interface ComputedPixels {
  readonly starts: Starts;
  readonly fates: Traced;
  /** The engine that gave the fates. */
  readonly engine: Engine;
}

/** The computation of a kind in which each pixel has a fate of its own. render.ts chooses the device and checks it. */
export interface PixelOrbits {
  readonly type: "pixels";
  /** The iterative method whose orbits are followed. A flow has none. */
  readonly task?: Task;
  /** Whether a pixel is simply the start of the task's orbit, and its label that of the kernel. */
  readonly isPlain?: boolean;
  /** What keeps it from every precision beyond float64, if anything does, in words for a message. */
  readonly heldToFloat64: string | undefined;
  /** The starts of these engines are the coordinates of pixels, whatever those mean in the kind. */
  engines(backends: Backends, choice: Choice): Promise<Engines>;
  /** The kind's own warnings about a finished picture. */
  doubts(finished: FinishedPixels): Promise<string[]> | string[];
}

export interface FinishedPixels extends Pick<Report, "attractors" | "outcomes"> {
  readonly backends: Backends;
  readonly grid: Starts;
  readonly signal: AbortSignal | undefined;
}

/** The computation of a kind that is drawn in one piece, from iterates or multipliers. */
export interface WholeDiagram {
  readonly type: "diagram";
  draw(backends: Backends, sampling: Sampling, options: DiagramOptions): Promise<Diagram>;
}

export interface DiagramOptions extends RenderOptions {
  /**
   * How far a picture of iterates is taken, if further orbits can add to it: through the first batch of orbits, through
   * all that are listed in the table, or until it is filled, which is the default.
   */
  readonly until?: "begun" | "listed" | "filled";
}

export interface Diagram extends Fates, Pick<Plane, "table" | "curves"> {
  /** The part of the report that only the diagram knows. */
  readonly facts: Pick<Report, "backend" | "device" | "precision" | "digits" | "agreement" | "warnings"> &
    Partial<Pick<Report, "orbits" | "iterates" | "iterations" | "iterationBound" | "converged" | "outcomes">>;
  /** For a picture of iterates to which further orbits can add something. */
  readonly filling?: Filling;
}

/** Follows single points of a plane on the reference, with the digits that its view needs. */
export interface Probe {
  /** It is undefined in float64. */
  readonly digits: number | undefined;
  /** A root with all those digits. */
  root(point: Point): ExactPoint;
  /** The start and the finite iterates. They end as a pixel's would, or after `length` iterations. */
  follow(start: ExactPoint, roots: readonly Point[], length?: number): ExactPoint[];
}
