import type { Platform } from "../kernel/platform.ts";
import { InputError } from "../language/input-error.ts";
import { OnlyFloat64 } from "../numbers/multiprecision/real.ts";
import type { RenderOptions } from "../progress.ts";
import { type Composition, compose, createLayer, type Layered } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { type Combination, combinationsOf } from "./combinations.ts";
import { doubtsAbout } from "./doubts.ts";
import type { Job, Result } from "./job.ts";
import { type Naming, namedIterationOf } from "./naming.ts";
import { jobOf } from "./plan.ts";
import { type Run, reportRun } from "./run-report.ts";
import { runJobs } from "./threads.ts";
import { distinguish } from "./titles.ts";

export interface Solution {
  readonly runs: readonly Run[];
  readonly warnings: readonly string[];
}

interface PlannedRun {
  readonly layered: Layered;
  readonly panel: number;
  readonly naming: Naming;
  readonly job: Job;
  readonly claimedOrder: number | undefined;
  readonly warnings: readonly string[];
}

/** A solution, with what a plot needs to know of each run. */
export interface Solved extends Solution {
  readonly details: readonly { readonly panel: number; readonly result: Result }[];
}

/** So many runs are named in one warning. */
const MAX_NAMED = 4;

export async function solveScene(platform: Platform, scene: Scene, options: RenderOptions = {}): Promise<Solution> {
  const { runs, warnings } = await solveAll(platform, await compose(createLayer(scene), []), options);
  return { runs, warnings };
}

/** All the input is checked before the first run begins. */
export async function solveAll(platform: Platform, composition: Composition, options: RenderOptions): Promise<Solved> {
  const planned = await planRuns(composition);
  const jobs = planned.map(({ job }) => job);
  const results = await runJobs(platform, jobs, options, (error, k) => planned[k].layered.blame(asInputError(error)));

  const runs = planned.map(({ naming, job, layered }, k) =>
    reportRun(naming, job, results[k], layered.scene.table?.significant),
  );
  const warningsByRun = planned.map(({ job, claimedOrder, warnings }, k) => [
    ...warnings,
    ...doubtsAbout(job, results[k], claimedOrder),
  ]);
  return {
    runs,
    warnings: [...composition.warnings, ...mergeWarnings(runs, warningsByRun)],
    details: planned.map(({ panel }, k) => ({ panel, result: results[k] })),
  };
}

async function planRuns({ planes, overrides }: Composition): Promise<PlannedRun[]> {
  const planned: PlannedRun[] = [];
  for (const [panel, plane] of planes.entries()) {
    for (const combination of await combinationsOf(plane, overrides)) {
      planned.push(await combination.layered.use(() => planRun(combination, panel)));
    }
  }
  return planned;
}

function planRun({ layered, scene, labels }: Combination, panel: number): PlannedRun {
  const { iteration, naming, claimedOrder, warnings } = namedIterationOf(scene, labels);
  const isPair = !iteration.isSystem && Array.isArray(scene.start) && scene.start.length === 2;
  const doubt = "a start of two numbers is the one complex number x + iy; write it so, or give several as starts";
  return {
    layered,
    panel,
    naming: { ...naming, start: [scene.start].flat().join(", ") },
    job: jobOf(scene, iteration),
    claimedOrder,
    warnings: isPair ? [...warnings, doubt] : warnings,
  };
}

/** That multiprecision lacks a function shows only once a run calls it. */
function asInputError(error: unknown): unknown {
  return error instanceof OnlyFloat64 ? new InputError(`${error.message}; remove digits`, ["digits"]) : error;
}

/** Each warning is told once, after the names of the runs that it concerns, unless it concerns them all. */
function mergeWarnings(runs: readonly Run[], warningsByRun: readonly (readonly string[])[]): string[] {
  const titles = distinguish(runs).map((words) => words.join(", "));
  const titlesByWarning = new Map<string, string[]>();
  for (const [k, warnings] of warningsByRun.entries()) {
    for (const warning of warnings) titlesByWarning.set(warning, [...(titlesByWarning.get(warning) ?? []), titles[k]]);
  }
  return [...titlesByWarning].map(([warning, names]) => {
    if (names.length === runs.length) return warning;
    const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
    return `${names.slice(0, MAX_NAMED).join(" / ")}${more}: ${warning}`;
  });
}
