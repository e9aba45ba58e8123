// The rows of a legend.

import type { Inspection, Shown } from "dynplane/interactive";
import type { Failure } from "../fates.ts";
import { kindOf } from "../kinds.ts";
import { type Attractor, attractorText, percent } from "../words.ts";

export interface Entry {
  readonly name: string;
  readonly value: string;
  /** A colour in CSS. */
  readonly color?: string;
  readonly attractor?: Attractor;
  /** Whether the row stands for the smaller basins, and opens or closes their list. */
  readonly isRest?: boolean;
}

const MAX_ATTRACTORS = 8;

export function entriesOf(shown: Shown, inspection: Inspection, isWhole: boolean): Entry[] {
  // The report is asked for its kind, since the picture may still be of the kind before.
  const listsBasins = kindOf(shown.report).legend === "basins";
  const entries = listsBasins
    ? [...basinEntries(shown, inspection, isWhole), ...failureEntries(shown, inspection)]
    : figureEntries(shown);
  const mean = shown.report.meanIterations;
  if (mean) entries.push({ name: kindOf(inspection).meanName, value: mean.toFixed(2) });
  return entries;
}

/** The largest basins in the report's order, and one entry for the rest. */
function basinEntries({ report, colors }: Shown, { isSystem }: Inspection, isWhole: boolean): Entry[] {
  const { attractors } = report;
  const others = new Set(attractors.toSorted((a, b) => b.share - a.share).slice(MAX_ATTRACTORS));
  const all = attractors.map((attractor, k) => ({
    name: attractorText(attractor, isSystem),
    value: percent(attractor.share),
    color: colors[k] && `rgb(${colors[k]})`,
    attractor,
  }));
  // One more takes no more room than the row that would stand for it.
  if (others.size <= 1) return all;
  if (isWhole) return [...all, { name: "fewer", value: "", isRest: true }];
  const total = [...others].reduce((sum, { share }) => sum + share, 0);
  const largest = all.filter(({ attractor }) => !others.has(attractor));
  return [...largest, { name: `${others.size} more`, value: percent(total), isRest: true }];
}

function failureEntries({ report }: Shown, inspection: Inspection): Entry[] {
  const { failures } = kindOf(inspection);
  const shares = Object.entries(report.outcomes) as [Failure, number][];
  return shares
    .filter(([, share]) => share > 0)
    .map(([failure, share]) => ({
      name: failures[failure],
      value: percent(share),
      color: `rgb(${inspection.outcomeColors[failure]})`,
    }));
}

function figureEntries({ legend }: Shown): Entry[] {
  return legend.map(({ name, share, color }) => ({
    name,
    value: share === undefined ? "" : percent(share),
    color: color && `rgb(${color})`,
  }));
}

/** Whether two kinds of failure that occur have the same colour. */
export function hasLikeFailures({ report }: Shown, { outcomeColors }: Inspection): boolean {
  const shares = Object.entries(report.outcomes) as [Failure, number][];
  const colors = shares.filter(([, share]) => share > 0).map(([failure]) => String(outcomeColors[failure]));
  return new Set(colors).size < colors.length;
}
