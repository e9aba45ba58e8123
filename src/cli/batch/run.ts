import { join } from "node:path";
import { InputError } from "../../language/input-error.ts";
import type { Plane } from "../../plane/report.ts";
import { WriteError } from "../../platform/node/file-faults.ts";
import { removeLeftovers } from "../../platform/node/files.ts";
import { type Format, isFigure, writeFigure } from "../../platform/node/outputs.ts";
import { studio } from "../../platform/node/studio.ts";
import { writeTables } from "../../platform/node/table-outputs.ts";
import { solveAll } from "../../runs/solve.ts";
import type { Composition } from "../../scene/layers.ts";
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
  /** It is called with the share of the current job that is done. */
  onProgress(done: number): void;
}

export interface Outcome {
  readonly entry: Entry;
  readonly status: "done" | "skipped" | "failed";
}

/** What the ledger keeps of a job, beside its files. */
type Findings = Pick<Entry, "panels" | "warnings">;

const TABLE_FORMATS = ["tex", "csv", "md"] as const;

const isTable = ({ page }: Composition): boolean => page.scene.kind === "table";

/** Does this shard's jobs, one after the other. */
export async function* runJobs(ledger: Ledger, plan: readonly Job[], options: BatchOptions): AsyncGenerator<Outcome> {
  const { shard, force, signal } = options;
  const jobs = shareOf(plan, shard);
  const writer = new JobWriter(ledger, options);
  removeLeftovers([
    ...jobs.flatMap((job) => [ledger.entryPath(job), ...writer.filesOf(job).map((file) => join(ledger.folder, file))]),
    ...(shard.count === 1 ? [ledger.planPath, ...summaryPaths(ledger)] : []),
  ]);
  await ledger.writePlan(plan);

  for (const job of jobs) {
    signal.throwIfAborted();
    const known = force ? undefined : ledger.read(job);
    if (known && ledger.isIntact(known)) {
      yield { entry: known, status: "skipped" };
      continue;
    }
    const entry = await writer.write(job).catch((cause: Error): Entry => {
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

class JobWriter {
  private readonly ledger: Ledger;
  private readonly options: BatchOptions;
  /** Neighbours that differ only in their figure keys share one plane. */
  private earlier: Plane | undefined;

  constructor(ledger: Ledger, options: BatchOptions) {
    this.ledger = ledger;
    this.options = options;
  }

  filesOf({ name, composition }: Job): string[] {
    const formats = composition instanceof InputError ? this.options.formats : this.formatsOf(composition);
    return formats.map((format) => `${name}.${format}`);
  }

  async write(job: Job): Promise<Entry> {
    const { name, fingerprint, composition } = job;
    if (composition instanceof InputError) throw composition;
    const { panels, warnings } = isTable(composition)
      ? await this.writeTable(name, composition)
      : await this.writePicture(name, composition);
    const files = Object.fromEntries(this.filesOf(job).map((file) => [file, this.ledger.checksum(file) ?? ""]));
    return { name, fingerprint, panels, ...(warnings?.length && { warnings }), files };
  }

  private formatsOf(composition: Composition): readonly string[] {
    return isTable(composition) ? TABLE_FORMATS : this.pictureFormats(composition);
  }

  /** A plot has no arrays, so a batch that asks for them passes over those formats. */
  private pictureFormats({ type }: Composition): Format[] {
    return this.options.formats.filter((format) => type === "plane" || isFigure(format) || format === "csv");
  }

  private destinationsOf<F extends string>(name: string, formats: readonly F[]): { path: string; format: F }[] {
    return formats.map((format) => ({ path: this.ledger.pathFor(`${name}.${format}`), format }));
  }

  private async writeTable(name: string, composition: Composition): Promise<Findings> {
    const { signal, onProgress } = this.options;
    const destinations = this.destinationsOf(name, TABLE_FORMATS);
    const solution = await solveAll(studio.backends.platform, composition, { signal, onProgress });
    const { table } = composition.page.scene;
    // The times are left out, so that every run gives the same files.
    const columns = table?.columns ?? COLUMNS.filter((column) => column !== "time");
    await writeTables(solution, destinations, { ...table, columns });
    return { panels: [], warnings: solution.warnings };
  }

  private async writePicture(name: string, composition: Composition): Promise<Findings> {
    const { signal, onProgress } = this.options;
    const destinations = this.destinationsOf(name, this.pictureFormats(composition));
    const { figure, reports } = await writeFigure(composition, destinations, {
      signal,
      onProgress,
      earlier: this.earlier,
    });
    if (figure.type === "plot") return { panels: [], warnings: figure.warnings };
    this.earlier = figure.panels[0].plane;
    const panels = [];
    for (const [k, panel] of figure.panels.entries())
      panels.push({ row: rowOf(panel.plan, reports[k]), thumbnail: await thumbnailOf(panel, studio.toolkit.workshop) });
    return { panels };
  }
}
