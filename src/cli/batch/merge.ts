import { createReadStream } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../language/input-error.ts";
import { writeTogether } from "../../platform/node/files.ts";
import { type Entry, Ledger, type Planned } from "./ledger.ts";

/** Copies what the shards of one batch have finished into `out`, and returns the batch's plan. */
export async function mergeFolders(folders: readonly string[], out: Ledger): Promise<Planned[]> {
  const sources = folders.map((folder) => new Ledger(folder));
  const plans = sources.map((source) => {
    const plan = source.readPlan();
    if (plan) return plan;
    throw new InputError(
      "no batch has written here; give each shard's --out folder, with its hidden .dynplane",
      [],
      source.folder,
    );
  });
  const other = plans.findIndex((plan) => JSON.stringify(plan) !== JSON.stringify(plans[0]));
  if (other >= 0) {
    const reason = `this is not the batch in "${folders[0]}"; run every shard on the same scenes, with the same options and version`;
    throw new InputError(reason, [], folders[other]);
  }

  await out.create().writePlan(plans[0]);
  for (const job of plans[0]) {
    const known = sources.flatMap((source) => [source.read(job) ?? []].flat().map((entry) => ({ source, entry })));
    const best = known.find(({ source, entry }) => source.isIntact(entry)) ?? known.find(({ entry }) => entry.error);
    if (best) await copy(best.entry, best.source, out);
  }
  return plans[0];
}

async function copy(entry: Entry, source: Ledger, out: Ledger): Promise<void> {
  if (resolve(source.folder) === resolve(out.folder)) return;
  for (const file of Object.keys(entry.files))
    await writeTogether([{ path: out.pathFor(file), contents: createReadStream(join(source.folder, file)) }]);
  await out.write(entry);
}
