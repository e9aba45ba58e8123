// The legend of the kinds whose labels are roots and other attractors.

import { BLACK } from "../color.ts";
import { withMinusSign } from "../language/minus-sign.ts";
import { ABSENT, OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import type { Scene } from "../scene/scene.ts";
import { type Coloring, isTypedAsSystem, type LegendEntry, type Look, type Shares } from "./look.ts";
import type { Attractor } from "./report.ts";

const MAX_ROOTS = 20;
const DIGITS = { least: 3, most: 16 };

/** With listed roots, a black pixel may well reach one that is not in the list. */
const usualNameOfBlack = ({ roots, attractors }: Scene): string =>
  Array.isArray(roots) || attractors === "all" ? "none of these" : "no root";

/** An entry for each of the largest basins, and one for all the pixels that reach none. */
export function basinLegend(scene: Scene, nameOfBlack = usualNameOfBlack(scene)): Look["legend"] {
  return (shares, coloring) => {
    const { limit, escaped, singular, stalled, absent = 0 } = shares.outcomes;
    const black = limit + escaped + singular + stalled;
    const entries = attractorEntries(shares, coloring, isTypedAsSystem(scene));
    if (coloring.tellsFailuresApart) entries.push(...failureEntries(shares, coloring));
    else if (black > 0) entries.push({ color: BLACK, name: nameOfBlack, share: black });
    if (absent > 0) entries.push({ color: coloring.ofOutcome(ABSENT), name: "not defined", share: absent });
    return entries;
  };
}

const FAILURE_NAMES = [
  ["limit", "at the limit"],
  ["escaped", "escaped"],
  ["singular", "singular step"],
  ["stalled", "stopped short"],
] as const;

/** An entry for each kind of failure that occurs. */
export function failureEntries({ outcomes }: Shares, coloring: Coloring): LegendEntry[] {
  return FAILURE_NAMES.filter(([failure]) => outcomes[failure] > 0).map(([failure, name]) => ({
    color: coloring.ofOutcome(OUTCOMES[failure]),
    name,
    share: outcomes[failure],
  }));
}

function attractorEntries({ attractors }: Shares, coloring: Coloring, isSystem: boolean): LegendEntry[] {
  const largest = new Set(attractors.toSorted((a, b) => b.share - a.share).slice(0, MAX_ROOTS));
  const shown = attractors.filter((attractor) => largest.has(attractor));
  const others = attractors.filter((attractor) => !largest.has(attractor));
  const names = distinctNames(shown, isSystem);
  const entries: LegendEntry[] = shown.map((attractor, k) => ({
    color: coloring.ofRoot(attractor),
    name: names[k],
    share: attractor.share,
  }));
  const rest = others.reduce((total, { share }) => total + share, 0);
  if (others.length > 0) entries.push({ color: undefined, name: `${others.length} more`, share: rest });
  return entries;
}

/** The names have as few digits as tell them all apart. */
function distinctNames(attractors: readonly Attractor[], isSystem: boolean): string[] {
  for (let digits = DIGITS.least; ; digits++) {
    const names = attractors.map((attractor) => attractorName(attractor, isSystem, digits));
    if (digits === DIGITS.most || new Set(names).size === names.length) return names;
  }
}

/** A cycle or a chaotic set goes by one of its points. */
function attractorName({ type, points: [point], period }: Attractor, isSystem: boolean, digits: number): string {
  if (!point) return "a root";
  const prefixes = { root: "", iterates: "", fixed: "strange ", cycle: `${period}-cycle at `, chaotic: "chaos at " };
  const [x, y] = point.map((part) => rounded(part, digits));
  return prefixes[type] + withMinusSign(isSystem ? `(${x}, ${y})` : complexText([x, y]));
}

const rounded = (value: number, digits: number): number =>
  Number(Math.abs(value) >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits));

function complexText([re, im]: Point): string {
  if (im === 0) return `${re}`;
  const imaginary = Math.abs(im) === 1 ? "i" : `${Math.abs(im)}i`;
  if (re === 0) return im < 0 ? `-${imaginary}` : imaginary;
  return `${re} ${im < 0 ? "-" : "+"} ${imaginary}`;
}
