import type { Platform } from "../kernel/platform.ts";
import { InputError } from "../language/input-error.ts";
import { OnlyFloat64 } from "../numbers/multiprecision/real.ts";
import type { RenderOptions } from "../progress.ts";
import { type Composition, compose, createLayer, type Layered } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { combinationsOf } from "./combinations.ts";
import { doubtsAbout } from "./doubts.ts";
import type { Job, Result } from "./job.ts";
import { jobOf, type Naming, subjectOfRun } from "./plan.ts";
import { type Run, reportRun } from "./run-report.ts";
import { runJobs } from "./threads.ts";
import { distinguish } from "./titles.ts";

export interface Solution {
  readonly runs: readonly Run[];
  readonly warnings: readonly string[];
}

interface Planned {
  readonly layered: Layered;
  readonly panel: number;
  readonly naming: Naming;
  readonly job: Job;
  readonly order: number | undefined;
  readonly warnings: readonly string[];
}

/** With what a plot needs beside it. */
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
  const planned: Planned[] = [];
  for (const [panel, plane] of composition.planes.entries()) {
    for (const { layered, scene, labels } of await combinationsOf(plane, composition.overrides)) {
      await layered.use(() => {
        const { iteration, naming, order, warnings } = subjectOfRun({ scene, labels });
        const start = [scene.start].flat().join(", ");
        const isPair = !iteration.isSystem && Array.isArray(scene.start) && scene.start.length === 2;
        const doubt = "a start of two numbers is the one complex number x + iy; write it so, or give several as starts";
        planned.push({
          layered,
          panel,
          order,
          warnings: isPair ? [...warnings, doubt] : warnings,
          job: jobOf(scene, iteration),
          naming: { ...naming, start },
        });
      });
    }
  }
  const blame = (error: unknown, k: number): unknown =>
    planned[k].layered.blame(
      error instanceof OnlyFloat64 ? new InputError(`${error.message}; remove digits`, ["digits"]) : error,
    );
  const results = await runJobs(
    platform,
    planned.map(({ job }) => job),
    options,
    blame,
  );

  const runs = planned.map(({ naming, job, layered }, k) =>
    reportRun(naming, job, results[k], layered.scene.table?.significant),
  );
  const titles = distinguish(runs).map((parts) => parts.join(", "));
  const concerned = new Map<string, string[]>();
  planned.forEach(({ job, order, warnings }, k) => {
    for (const text of [...warnings, ...doubtsAbout(job, results[k], order)])
      concerned.set(text, [...(concerned.get(text) ?? []), titles[k]]);
  });
  const warnings = [...concerned].map(([text, names]) => {
    const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
    return names.length === runs.length ? text : `${names.slice(0, MAX_NAMED).join(" / ")}${more}: ${text}`;
  });
  return {
    runs,
    warnings: [...composition.warnings, ...warnings],
    details: planned.map(({ panel }, k) => ({ panel, result: results[k] })),
  };
}
