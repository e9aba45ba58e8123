import { existsSync } from "node:fs";
import { FIGURE_FORMATS } from "../figure/formats/figure-formats.ts";
import { InputError, printable } from "../language/input-error.ts";
import { DATA_FORMATS, type Format } from "../platform/node/outputs.ts";
import { findScenes } from "./batch/find-scenes.ts";
import { planJobs } from "./batch/jobs.ts";
import { type Entry, Ledger } from "./batch/ledger.ts";
import { mergeFolders } from "./batch/merge.ts";
import { type Outcome, runJobs } from "./batch/run.ts";
import { resolveShard, shareOf } from "./batch/shard.ts";
import { summaryPaths, writeSummary } from "./batch/summary.ts";
import { EXIT } from "./exit.ts";
import { commaList } from "./figure-options.ts";
import type { Flags } from "./key-options.ts";
import { optionsLayer } from "./options-layer.ts";
import { ProgressBar } from "./progress.ts";
import { sweepOf } from "./sweep-option.ts";

export interface BatchFlags extends Flags {
  readonly out: string;
  readonly format?: readonly string[];
  readonly sweep?: readonly string[];
  readonly name?: string;
  readonly shard?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

function formatsOf(texts: readonly string[] = ["png"]): Format[] {
  const known: readonly Format[] = [...FIGURE_FORMATS, ...DATA_FORMATS];
  const names = texts.flatMap(commaList).map((name) => name.toLowerCase().replace(/^\./, ""));
  const unknown = names.find((name) => !(known as readonly string[]).includes(name));
  if (unknown !== undefined)
    throw new InputError(`expected any of ${known.join(", ")}, but got "${unknown}"`, [], "--format");
  return known.filter((format) => names.includes(format));
}

/** `summary.tex` is a likely name in a paper's own folder. */
function outputLedger(flags: BatchFlags): Ledger {
  const ledger = new Ledger(flags.out);
  const foreign = flags.force ? undefined : summaryPaths(ledger).find((path) => existsSync(path) && !ledger.readPlan());
  if (foreign)
    throw new InputError(
      `"${foreign}" is not from a batch; choose another folder, or add --force to replace it`,
      [],
      "--out",
    );
  return ledger;
}

function exitStatus(entries: readonly Entry[]): number {
  const errors = entries.flatMap(({ error }) => error ?? []);
  return errors.length === 0 ? EXIT.done : errors.every((error) => error.isBadInput) ? EXIT.badInput : EXIT.failure;
}

function printOutcomes(
  outcomes: readonly Outcome[],
  remaining: number,
  ledger: Ledger,
  json: boolean | undefined,
): void {
  const [done, skipped, failed] = ["done", "skipped", "failed"].map(
    (wanted) => outcomes.filter(({ status }) => status === wanted).length,
  );
  const figures = outcomes.map(({ status, entry }) => {
    return {
      name: entry.name,
      status,
      files: Object.keys(entry.files),
      planes: entry.panels.map(({ row }) => row),
      error: entry.error?.message,
    };
  });
  const rest = remaining > 0 ? `, ${remaining} left to other shards` : "";
  const text = `${done} done, ${skipped} up to date, ${failed} failed${rest}. See ${summaryPaths(ledger).join(", ")}`;
  console.log(json ? JSON.stringify({ done, skipped, failed, remaining, figures }, null, 2) : text);
}

export async function batchCommand(args: readonly string[], flags: BatchFlags, signal: AbortSignal): Promise<number> {
  const [formats, shard] = [formatsOf(flags.format), resolveShard(flags.shard, process.env)];
  const { sweep, name } = flags;
  const options = await optionsLayer(flags, () => ({
    ...(sweep && { sweep: sweepOf(sweep) }),
    ...(name !== undefined && { name }),
  }));
  if (args.length === 0 && !["f", "map"].some((key) => key in options.scene || key in (options.scene.sweep ?? {}))) {
    throw new InputError("there is nothing to draw; give scene files or folders, or a problem with -f", [], "batch");
  }
  const plan = await planJobs(findScenes(args, flags.out), options, formats);
  const ledger = outputLedger(flags).create();

  const total = shareOf(plan, shard).length;
  const outcomes: Outcome[] = [];
  const bar = new ProgressBar();
  let skipped = 0;
  const onProgress = (done: number): void => bar.update((outcomes.length - skipped + done) / (total - skipped));
  try {
    for await (const outcome of runJobs(ledger, plan, {
      formats,
      shard,
      force: flags.force ?? false,
      signal,
      onProgress,
    })) {
      const { entry, status } = outcome;
      if (status === "skipped") skipped++;
      bar.clear();
      console.error(
        `[${outcomes.push(outcome)}/${total}] ${printable(entry.name)}: ${status === "skipped" ? "up to date" : status}`,
      );
      if (entry.error) console.error(entry.error.message);
      for (const warning of status === "done" ? entry.panels.flatMap(({ row }) => row.warnings) : [])
        console.error(`warning: ${warning}`);
    }
  } finally {
    bar.clear();
  }
  const summarised = await writeSummary(ledger, plan);
  printOutcomes(outcomes, plan.length - summarised.length, ledger, flags.json);
  return exitStatus(outcomes.map(({ entry }) => entry));
}

export async function mergeCommand(folders: readonly string[], flags: BatchFlags): Promise<number> {
  const ledger = outputLedger(flags);
  const plan = await mergeFolders(folders, ledger);
  const entries = await writeSummary(ledger, plan);
  const present = new Set(entries.map(({ name }) => name));
  const missing = plan.filter(({ name }) => !present.has(name));
  for (const { name } of missing) console.error(`${printable(name)}: no shard has finished it`);
  for (const { error } of entries) if (error) console.error(error.message);
  printOutcomes(
    entries.map((entry) => ({ entry, status: entry.error ? "failed" : "done" })),
    missing.length,
    ledger,
    flags.json,
  );
  return missing.length > 0 ? EXIT.failure : exitStatus(entries);
}
