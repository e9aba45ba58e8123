import { join } from "node:path";
import { utf8 } from "../../figure/formats/bytes.ts";
import { encodeFigure } from "../../figure/formats/figure-formats.ts";
import { writeTogether } from "../../platform/node/files.ts";
import { studio } from "../../platform/node/studio.ts";
import { contactSheet } from "./contact-sheet.ts";
import type { Entry, Ledger, Planned } from "./ledger.ts";
import { CONTACT_SHEET, SUMMARY } from "./names.ts";
import { linesOf, summaryCsv, summaryLatex } from "./tables.ts";

export const summaryPaths = ({ folder }: Ledger): string[] =>
  [`${SUMMARY}.csv`, `${SUMMARY}.tex`, `${CONTACT_SHEET}.png`].map((name) => join(folder, name));

/**
 * The summary has every job that the folder knows, whichever shard did it. It is written again if another shard has added
 * one meanwhile, so the summary that is written last is never short of any.
 */
export async function writeSummary(ledger: Ledger, plan: readonly Planned[]): Promise<Entry[]> {
  const readEntries = (): Entry[] => plan.flatMap((job) => ledger.read(job) ?? []);
  let entries = readEntries();
  while (true) {
    await writeFiles(ledger, entries);
    const latest = readEntries();
    if (stateOf(latest) === stateOf(entries)) return entries;
    entries = latest;
  }
}

/** Which jobs have ended, and whether each succeeded. */
const stateOf = (entries: readonly Entry[]): string =>
  entries.map(({ fingerprint, error }) => `${fingerprint} ${error ? "failed" : "done"}`).join();

async function writeFiles(ledger: Ledger, entries: readonly Entry[]): Promise<void> {
  const [csvPath, latexPath, sheetPath] = summaryPaths(ledger);
  const lines = linesOf(entries);
  const sheet = contactSheet(entries, await studio.toolkit.fonts());
  await writeTogether([
    { path: csvPath, contents: [utf8(summaryCsv(lines))] },
    { path: latexPath, contents: [utf8(summaryLatex(lines))] },
    { path: sheetPath, contents: encodeFigure(sheet, "png", studio.toolkit) },
  ]);
}
