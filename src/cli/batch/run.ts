import { join } from "node:path";
import { withBranches } from "../../figure/planes/branches.ts";
import { InputError } from "../../language/input-error.ts";
import type { Plane } from "../../plane/report.ts";
import { WriteError } from "../../platform/node/file-faults.ts";
import { removeLeftovers } from "../../platform/node/files.ts";
import { type Format, isFigure, writeOutputs } from "../../platform/node/outputs.ts";
import { writePlot, writeTables } from "../../platform/node/run-outputs.ts";
import { studio } from "../../platform/node/studio.ts";
import { solveAll } from "../../runs/solve.ts";
import { isOfRuns } from "../../scene/layers.ts";
import { COLUMNS } from "../../scene/scene.ts";
import { thumbnailOf } from "./contact-sheet.ts";
import type { Job } from "./jobs.ts";
import type { Entry, Ledger } from "./ledger.ts";
import { rowOf } from "./rows.ts";
import { type Shard, shareOf } from "./shard.ts";
import { summaryPaths } from "./summary.ts";

export interface BatchOptions {
  readonly formats: readonly Format[];
  readonly shard: Shard;
  readonly force: boolean;
  readonly signal: AbortSignal;
  /** The share of the current job. */
  onProgress(done: number): void;
}

export interface Outcome {
  readonly entry: Entry;
  readonly status: "done" | "skipped" | "failed";
}

const TABLE_FORMATS = ["tex", "csv", "md"] as const;

/** This shard's jobs, one after the other. */
export async function* runJobs(ledger: Ledger, plan: readonly Job[], options: BatchOptions): AsyncGenerator<Outcome> {
  const { formats, shard, force, signal, onProgress } = options;
  const jobs = shareOf(plan, shard);
  const formatsOf = ({ composition }: Job): readonly string[] => {
    if (composition instanceof InputError || !isOfRuns(composition)) return formats;
    return composition.page.scene.kind === "table"
      ? TABLE_FORMATS
      : formats.filter((format) => isFigure(format) || format === "csv");
  };
  const filesOf = (job: Job): string[] => formatsOf(job).map((format) => `${job.name}.${format}`);
  removeLeftovers([
    ...jobs.flatMap((job) => [ledger.entryPath(job), ...filesOf(job).map((file) => join(ledger.folder, file))]),
    ...(shard.count === 1 ? [ledger.planPath, ...summaryPaths(ledger)] : []),
  ]);
  await ledger.writePlan(plan);

  // Neighbours that differ only in their figure keys share one plane.
  let earlier: Plane | undefined;
  const draw = async (job: Job): Promise<Entry> => {
    const { name, fingerprint, composition } = job;
    if (composition instanceof InputError) throw composition;
    const files = filesOf(job);
    const paths = files.map((file) => ledger.pathFor(file));
    const destinationsOf = <F>(list: readonly F[]) => paths.map((path, k) => ({ path, format: list[k] }));
    const entryWith = (panels: Entry["panels"], warnings?: readonly string[]): Entry => ({
      ...{ name, fingerprint, panels, ...(warnings?.length && { warnings }) },
      files: Object.fromEntries(files.map((file) => [file, ledger.checksum(file) ?? ""])),
    });
    if (composition.page.scene.kind === "table") {
      const solution = await solveAll(studio.backends.platform, composition, { signal, onProgress });
      const { table } = composition.page.scene;
      // Without times, so that every run gives the same files.
      const columns = table?.columns ?? COLUMNS.filter((column) => column !== "time");
      await writeTables(solution, destinationsOf(TABLE_FORMATS), { ...table, columns });
      return entryWith([], solution.warnings);
    }
    const destinations = destinationsOf(formatsOf(job) as Format[]);
    if (isOfRuns(composition))
      return entryWith([], (await writePlot(composition, destinations, { signal, onProgress })).warnings);
    const { drawing, reports } = await writeOutputs(await withBranches(composition, signal), destinations, {
      signal,
      onProgress,
      earlier,
    });
    earlier = drawing.panels[0].plane;
    const panels = [];
    for (const [k, panel] of drawing.panels.entries())
      panels.push({ row: rowOf(panel.plan.setup, reports[k]), thumbnail: await thumbnailOf(panel) });
    return entryWith(panels);
  };

  for (const job of jobs) {
    signal.throwIfAborted();
    const known = force ? undefined : ledger.read(job);
    if (known && ledger.isIntact(known)) {
      yield { entry: known, status: "skipped" };
      continue;
    }
    const entry = await draw(job).catch((cause: Error): Entry => {
      signal.throwIfAborted();
      // Every later figure would be computed only to be lost.
      if (cause instanceof WriteError && cause.isDiskFull) throw cause;
      const error = { message: cause.message, isBadInput: cause instanceof InputError };
      return { name: job.name, fingerprint: job.fingerprint, files: {}, panels: [], error };
    });
    await ledger.write(entry);
    yield { entry, status: entry.error ? "failed" : "done" };
  }
}
