import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../language/input-error.ts";
import { type Format, writeOutputs } from "../node/outputs.ts";
import type { Plane } from "../plane/report.ts";
import { withBranches } from "../publish/branches.ts";
import { thumbnailOf } from "./contact-sheet.ts";
import type { Job } from "./jobs.ts";
import { type Entry, type Ledger, removeLeftovers } from "./ledger.ts";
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

/** This shard's jobs, one after the other. */
export async function* runJobs(ledger: Ledger, plan: readonly Job[], options: BatchOptions): AsyncGenerator<Outcome> {
  const { formats, shard, force, signal, onProgress } = options;
  const jobs = shareOf(plan, shard);
  const filesOf = ({ name }: Job): string[] => formats.map((format) => `${name}.${format}`);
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
    const destinations = files.map((file, k) => ({ path: join(ledger.folder, file), format: formats[k] }));
    mkdirSync(dirname(destinations[0].path), { recursive: true });
    const { drawing, reports } = await writeOutputs(await withBranches(composition, signal), destinations, {
      signal,
      onProgress,
      earlier,
    });
    earlier = drawing.panels[0].plane;
    const panels = [];
    for (const [k, panel] of drawing.panels.entries())
      panels.push({ row: rowOf(panel.plan.setup, reports[k]), thumbnail: await thumbnailOf(panel) });
    return {
      name,
      fingerprint,
      files: Object.fromEntries(files.map((file) => [file, ledger.checksum(file) ?? ""])),
      panels,
    };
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
      const error = { message: cause.message, isBadInput: cause instanceof InputError };
      return { name: job.name, fingerprint: job.fingerprint, files: {}, panels: [], error };
    });
    await ledger.write(entry);
    yield { entry, status: entry.error ? "failed" : "done" };
  }
}
