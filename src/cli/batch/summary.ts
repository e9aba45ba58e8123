import { join } from "node:path";
import { utf8 } from "../../figure/formats/bytes.ts";
import { encodeFigure } from "../../figure/formats/figure-formats.ts";
import { writeTogether } from "../../platform/node/files.ts";
import { nodeToolkit } from "../../platform/node/toolkit.ts";
import { contactSheet } from "./contact-sheet.ts";
import type { Entry, Ledger, Planned } from "./ledger.ts";
import { CONTACT_SHEET, SUMMARY } from "./names.ts";
import { linesOf, summaryCsv, summaryLatex } from "./tables.ts";

export const summaryPaths = ({ folder }: Ledger): string[] =>
  [`${SUMMARY}.csv`, `${SUMMARY}.tex`, `${CONTACT_SHEET}.png`].map((name) => join(folder, name));

/**
 * Of every job that the folder knows, whichever shard did it. It starts over if another shard has added one meanwhile,
 * so the summary that is written last is never short of any.
 */
export async function writeSummary(ledger: Ledger, plan: readonly Planned[]): Promise<Entry[]> {
  const read = (): Entry[] => plan.flatMap((job) => ledger.read(job) ?? []);
  const outline = (entries: readonly Entry[]): string =>
    entries.map(({ fingerprint, error }) => `${fingerprint}${!error}`).join();
  for (let entries = read(); ; ) {
    const lines = linesOf(entries);
    const sheet = encodeFigure(contactSheet(entries, await nodeToolkit.fonts()), "png", nodeToolkit);
    const contents = [[utf8(summaryCsv(lines))], [utf8(summaryLatex(lines))], sheet];
    await writeTogether(summaryPaths(ledger).map((path, k) => ({ path, contents: contents[k] })));
    const now = read();
    if (outline(now) === outline(entries)) return entries;
    entries = now;
  }
}
