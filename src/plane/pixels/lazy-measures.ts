// A report measures its boundaries when they are first read, since that takes about as long as a cheap plane and many
// callers never ask. One that will ask, and can wait, has the threads do it beforehand.

import type { CpuThreads } from "../../kernel/backends/cpu/threads.ts";
import type { Labels } from "../../kernel/backends/engine.ts";
import type { BoxGrid } from "../../kernel/tiles/boundary-survey.ts";
import type { BoundaryMeasures, PlaneFacts, Report } from "../report.ts";
import { measureBoundaries, measureOnThreads } from "./boundaries.ts";

export const NO_MEASURES: BoundaryMeasures = {
  basinEntropy: null,
  boundaryEntropy: null,
  boxDimension: null,
  uncertaintyExponent: null,
};

const measurers = new WeakMap<Report, (threads: CpuThreads) => Promise<void>>();

export function withLazyMeasures(facts: PlaneFacts, labels: () => Labels, grid: BoxGrid): Report {
  let measures: BoundaryMeasures | undefined;
  for (const name of Object.keys(NO_MEASURES) as (keyof BoundaryMeasures)[]) {
    const get = (): number | null => {
      measures ??= measureBoundaries(labels(), grid);
      return measures[name];
    };
    Object.defineProperty(facts, name, { enumerable: true, get });
  }
  const report = facts as Report;
  measurers.set(report, async (threads) => {
    measures ??= await measureOnThreads(threads, labels(), grid);
  });
  return report;
}

/** Afterwards, reading the report's measures takes no time. */
export async function measureAhead(report: Report, threads: CpuThreads): Promise<void> {
  await measurers.get(report)?.(threads);
}
