import { InputError } from "../../language/input-error.ts";
import type { Plane } from "../../plane/report.ts";
import { writeTogether } from "../../platform/node/files.ts";
import { type Format, writeFigure } from "../../platform/node/outputs.ts";
import { studio } from "../../platform/node/studio.ts";
import type { RenderOptions } from "../../progress.ts";
import type { Composition } from "../../scene/layers.ts";
import { thumbnailOf } from "./contact-sheet.ts";
import type { Job } from "./jobs.ts";
import type { Entry, Ledger } from "./ledger.ts";
import { rowOf } from "./rows.ts";
import { extensionsOf, isSolved, type SolvedFiles, solvedFiles } from "./solved-files.ts";

/** What the ledger keeps of a job, beside its files. */
type Findings = Pick<Entry, "panels" | "warnings">;

export class JobWriter {
  private readonly ledger: Ledger;
  private readonly formats: readonly Format[];
  private readonly options: RenderOptions;
  /** Neighbours that differ only in their figure keys share one plane. */
  private earlier: Plane | undefined;

  constructor(ledger: Ledger, formats: readonly Format[], options: RenderOptions) {
    this.ledger = ledger;
    this.formats = formats;
    this.options = options;
  }

  filesOf({ name, composition }: Job): string[] {
    const extensions = composition instanceof InputError ? this.formats : extensionsOf(composition, this.formats);
    return extensions.map((extension) => `${name}.${extension}`);
  }

  /** `ready` are the job's files, if another thread has made them. */
  async write(job: Job, ready?: SolvedFiles): Promise<Entry> {
    const { name, fingerprint, composition } = job;
    if (composition instanceof InputError) throw composition;
    const names = this.filesOf(job);
    const paths = names.map((file) => this.ledger.pathFor(file));
    const { panels, warnings } = isSolved(composition)
      ? await this.writeSolved(composition, paths, ready)
      : await this.writePlanes(composition, paths);
    const files = Object.fromEntries(names.map((file) => [file, this.ledger.checksum(file) ?? ""]));
    return { name, fingerprint, panels, ...(warnings?.length && { warnings }), files };
  }

  private async writeSolved(
    composition: Composition,
    paths: readonly string[],
    ready: SolvedFiles | undefined,
  ): Promise<Findings> {
    const { contents, warnings } = ready ?? (await solvedFiles(studio, composition, this.formats, this.options));
    const outputs = paths.map((path, k) => ({ path, contents: contents[k] }));
    await composition.page.use(() => writeTogether(outputs, this.options.signal));
    return { panels: [], warnings };
  }

  private async writePlanes(composition: Composition, paths: readonly string[]): Promise<Findings> {
    const destinations = paths.map((path, k) => ({ path, format: this.formats[k] }));
    const options = { ...this.options, earlier: this.earlier };
    const { figure, reports } = await writeFigure(composition, destinations, options);
    const drawn = figure.type === "planes" ? figure.panels : [];
    this.earlier = drawn.at(0)?.plane;
    const panels = [];
    for (const [k, panel] of drawn.entries())
      panels.push({ row: rowOf(panel.plan, reports[k]), thumbnail: await thumbnailOf(panel, studio.toolkit.workshop) });
    return { panels };
  }
}
