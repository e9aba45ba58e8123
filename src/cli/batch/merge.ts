import { createReadStream } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../language/input-error.ts";
import { writeTogether } from "../../platform/node/files.ts";
import { type Entry, Ledger, type Planned } from "./ledger.ts";

/** Copies what the shards of one batch have finished into `out`, and returns the batch's plan. */
export async function mergeFolders(folders: readonly string[], out: Ledger): Promise<Planned[]> {
  const sources = folders.map((folder) => new Ledger(folder));
  const plan = sharedPlan(sources);
  await out.create().writePlan(plan);
  for (const job of plan) {
    const best = bestAttempt(job, sources);
    if (best) await copy(best, out);
  }
  return plan;
}

function sharedPlan(sources: readonly Ledger[]): Planned[] {
  const plans = sources.map(planOf);
  const other = plans.findIndex((plan) => JSON.stringify(plan) !== JSON.stringify(plans[0]));
  if (other < 0) return plans[0];
  const fix = "run every shard on the same scenes, with the same options and version";
  throw new InputError(`this is not the batch in "${sources[0].folder}"; ${fix}`, [], sources[other].folder);
}

function planOf(source: Ledger): Planned[] {
  const plan = source.readPlan();
  if (plan) return plan;
  const reason = "no batch has written here; give each shard's --out folder, with its hidden .dynplane";
  throw new InputError(reason, [], source.folder);
}

/** What one shard made of a job. */
interface Attempt {
  readonly source: Ledger;
  readonly entry: Entry;
}

/** A success whose files are intact is best, and then a failure, so that it is reported. */
function bestAttempt(job: Planned, sources: readonly Ledger[]): Attempt | undefined {
  const attempts = sources.flatMap((source) => {
    const entry = source.read(job);
    return entry ? [{ source, entry }] : [];
  });
  return attempts.find(({ source, entry }) => source.isIntact(entry)) ?? attempts.find(({ entry }) => entry.error);
}

async function copy({ source, entry }: Attempt, out: Ledger): Promise<void> {
  if (resolve(source.folder) === resolve(out.folder)) return;
  for (const file of Object.keys(entry.files)) {
    await writeTogether([{ path: out.pathFor(file), contents: createReadStream(join(source.folder, file)) }]);
  }
  await out.write(entry);
}
