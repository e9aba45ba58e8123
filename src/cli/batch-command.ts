import { existsSync } from "node:fs";
import { FIGURE_FORMATS } from "../figure/formats/figure-formats.ts";
import { InputError, printable } from "../language/input-error.ts";
import { DATA_FORMATS, type Format } from "../platform/node/outputs.ts";
import type { Scene } from "../scene/scene.ts";
import { findScenes } from "./batch/find-scenes.ts";
import { type Job, planJobs } from "./batch/jobs.ts";
import { type Entry, Ledger } from "./batch/ledger.ts";
import { mergeFolders } from "./batch/merge.ts";
import { type BatchOptions, type Outcome, runJobs } from "./batch/run.ts";
import { resolveShard, shareOf } from "./batch/shard.ts";
import { isSideThread, workOnSide } from "./batch/side-thread.ts";
import { summaryPaths, writeSummary } from "./batch/summary.ts";
import { EXIT } from "./exit.ts";
import type { Flags } from "./key-options.ts";
import { commaList } from "./option-values.ts";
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

/** It refuses to replace a summary that no batch wrote, since `summary.tex` is a likely name in a paper's own folder. */
function outputLedger(flags: BatchFlags): Ledger {
  const ledger = new Ledger(flags.out);
  if (flags.force) return ledger;
  const existing = summaryPaths(ledger).find((path) => existsSync(path));
  if (existing && !ledger.readPlan()) {
    const reason = `"${existing}" is not from a batch; choose another folder, or add --force to replace it`;
    throw new InputError(reason, [], "--out");
  }
  return ledger;
}

function exitStatus(entries: readonly Entry[]): number {
  const errors = entries.flatMap(({ error }) => error ?? []);
  if (errors.length === 0) return EXIT.done;
  return errors.every((error) => error.isBadInput) ? EXIT.badInput : EXIT.failure;
}

function printOutcomes(
  outcomes: readonly Outcome[],
  remaining: number,
  ledger: Ledger,
  json: boolean | undefined,
): void {
  const countOf = (wanted: Outcome["status"]): number => outcomes.filter(({ status }) => status === wanted).length;
  const done = countOf("done");
  const skipped = countOf("skipped");
  const failed = countOf("failed");
  if (json) {
    const figures = outcomes.map(({ status, entry }) => ({
      name: entry.name,
      status,
      files: Object.keys(entry.files),
      planes: entry.panels.map(({ row }) => row),
      error: entry.error?.message,
    }));
    console.log(JSON.stringify({ done, skipped, failed, remaining, figures }, null, 2));
  } else {
    const rest = remaining > 0 ? `, ${remaining} left to other shards` : "";
    console.log(`${done} done, ${skipped} up to date, ${failed} failed${rest}. See ${summaryPaths(ledger).join(", ")}`);
  }
}

const givesProblem = (scene: Scene): boolean => ["f", "map"].some((key) => key in scene || key in (scene.sweep ?? {}));

export async function batchCommand(args: readonly string[], flags: BatchFlags, signal: AbortSignal): Promise<number> {
  if (isSideThread()) return workOnSide().then(() => EXIT.done);
  const { sweep, name, force = false } = flags;
  const formats = formatsOf(flags.format);
  const shard = resolveShard(flags.shard, process.env);
  const options = await optionsLayer(flags, () => ({ sweep: sweep && sweepOf(sweep), name }));
  if (args.length === 0 && !givesProblem(options.scene)) {
    throw new InputError("there is nothing to draw; give scene files or folders, or a problem with -f", [], "batch");
  }
  const plan = await planJobs(findScenes(args, flags.out), options, formats);
  const ledger = outputLedger(flags).create();
  const outcomes = await runWithProgress(ledger, plan, { formats, shard, force, signal });
  const summarised = await writeSummary(ledger, plan);
  printOutcomes(outcomes, plan.length - summarised.length, ledger, flags.json);
  return exitStatus(outcomes.map(({ entry }) => entry));
}

async function runWithProgress(
  ledger: Ledger,
  plan: readonly Job[],
  options: Omit<BatchOptions, "onProgress">,
): Promise<Outcome[]> {
  const total = shareOf(plan, options.shard).length;
  const outcomes: Outcome[] = [];
  const bar = new ProgressBar();
  // Skipped jobs take no time, so the bar leaves them out.
  let skipped = 0;
  const onProgress = (done: number): void => bar.update((outcomes.length - skipped + done) / (total - skipped));
  try {
    for await (const outcome of runJobs(ledger, plan, { ...options, onProgress })) {
      outcomes.push(outcome);
      if (outcome.status === "skipped") skipped++;
      bar.clear();
      logOutcome(outcome, outcomes.length, total);
    }
  } finally {
    bar.clear();
  }
  return outcomes;
}

function logOutcome({ entry, status }: Outcome, position: number, total: number): void {
  console.error(`[${position}/${total}] ${printable(entry.name)}: ${status === "skipped" ? "up to date" : status}`);
  if (entry.error) console.error(entry.error.message);
  if (status !== "done") return;
  for (const warning of entry.panels.flatMap(({ row }) => row.warnings)) console.error(`warning: ${warning}`);
}

export async function mergeCommand(folders: readonly string[], flags: BatchFlags): Promise<number> {
  const ledger = outputLedger(flags);
  const plan = await mergeFolders(folders, ledger);
  const entries = await writeSummary(ledger, plan);
  const present = new Set(entries.map(({ name }) => name));
  const missing = plan.filter(({ name }) => !present.has(name));
  for (const { name } of missing) console.error(`${printable(name)}: no shard has finished it`);
  for (const { error } of entries) if (error) console.error(error.message);
  const outcomes = entries.map((entry): Outcome => ({ entry, status: entry.error ? "failed" : "done" }));
  printOutcomes(outcomes, missing.length, ledger, flags.json);
  return missing.length > 0 ? EXIT.failure : exitStatus(entries);
}
