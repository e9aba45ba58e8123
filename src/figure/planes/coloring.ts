import { BLACK, type Rgb, WHITE } from "../../color.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { distance, type Point } from "../../numbers/point.ts";
import type { Coloring, RootIdentity } from "../../plane/look.ts";
import { colorOnScale, type Ink, type Inks, inkTable, shade } from "../pixels/inks.ts";
import type { Style } from "../style.ts";

interface Panel {
  readonly style: Style;
  /** The roots whose numbers do not depend on the view. None if the labels are not places in the plane. */
  readonly stableRoots: readonly Point[];
  readonly tol: number;
}

export interface PlaneColors extends Coloring {
  /** The same colours as tables, for a plane whose labels from 0 up stand for these roots. */
  inksOf(roots: readonly RootIdentity[]): Inks;
}

/** The pixels with nothing to follow are grey. */
const EMPTY: Rgb = [205, 205, 205];

const LABELS_BELOW_ZERO = Array.from({ length: -ABSENT }, (_, k) => ABSENT + k);

/** These are unlike any root's colour at any shade. An orbit that only ran out of iterations stays black. */
const FAILURE_COLORS = new Map<number, Rgb>([
  [OUTCOMES.escaped, [135, 140, 155]],
  [OUTCOMES.singular, WHITE],
  [OUTCOMES.stalled, [80, 45, 110]],
]);

/** The unshaded colour of a label below 0. */
export function outcomeColor({ look, failures }: Style, label: number): Rgb {
  if (label === ABSENT) return EMPTY;
  const ownColor = failures ? FAILURE_COLORS.get(label) : undefined;
  return look.outcomeColors?.get(label) ?? ownColor ?? BLACK;
}

/** A root that several panels have gets one colour, and different roots get different ones. */
export function shareColors(panels: readonly Panel[]): PlaneColors[] {
  const shared: Point[] = [];
  const slotNear = (point: Point, tol: number, taken: readonly number[] = []): number =>
    shared.findIndex((other, slot) => distance(other, point) < tol && !taken.includes(slot));
  return panels.map(({ style, stableRoots, tol }) => {
    const slots: number[] = [];
    for (const point of stableRoots) {
      const slot = slotNear(point, tol, slots);
      slots.push(slot >= 0 ? slot : shared.length);
      if (slot < 0) shared.push(point);
    }
    return colorsOf(style, ({ points: [point], paletteIndex }) =>
      paletteIndex === null ? slotNear(point, tol, slots) : (slots[paletteIndex] ?? paletteIndex),
    );
  });
}

/** `slotOf` gives a root's place in the palette, or -1 if it has none. */
function colorsOf(style: Style, slotOf: (root: RootIdentity) => number): PlaneColors {
  const { look, palette, iterationRange } = style;
  const pace = look.shadingLength ? look.shadingLength / iterationRange[1] : 1;
  const shading = { from: Math.max(1, iterationRange[0]), pace };
  const inkOfOutcome = (label: number): Ink => ({
    color: outcomeColor(style, label),
    isShaded: style.shading && label === OUTCOMES.escaped && look.outcomeColors?.has(label) === true,
  });
  const ofOutcome = (label: number, iterations = 0): Rgb => shade(inkOfOutcome(label), shading, iterations);
  const outcomes = LABELS_BELOW_ZERO.map(inkOfOutcome);

  if (palette.kind === "counts") {
    const scale = { range: iterationRange, colors: palette.colors };
    return {
      ofOutcome,
      tellsFailuresApart: style.failures,
      ofRoot: () => undefined,
      ofPixel: (_, iterations) => colorOnScale(scale, iterations),
      inksOf: () => ({ table: inkTable(outcomes), shading, scale }),
    };
  }
  const ofRoot = (root: RootIdentity): Rgb => {
    const slot = slotOf(root);
    return slot >= 0 ? palette.ofSlot(slot) : palette.ofPosition(root.points[0]);
  };
  const inkOfRoot = (root: RootIdentity): Ink => {
    if (look.tint) return { color: look.tint, isShaded: false };
    // The count of an orbit that reached no root says nothing of its way to another attractor.
    return { color: ofRoot(root), isShaded: style.shading && (root.type === "root" || root.type === "iterates") };
  };
  return {
    ofOutcome,
    tellsFailuresApart: style.failures,
    ofRoot,
    ofPixel: (root, iterations) => shade(inkOfRoot(root), shading, iterations),
    inksOf: (roots) => ({ table: inkTable([...outcomes, ...roots.map(inkOfRoot)]), shading, scale: undefined }),
  };
}

/** Gives the inks for so many labels. They are worked out again only when orbits have revealed more roots. */
export function inkSupply(colors: PlaneColors, rootOf: (label: number) => RootIdentity): (labels: number) => Inks {
  let known: { labels: number; inks: Inks } | undefined;
  return (labels) => {
    if (known?.labels !== labels)
      known = { labels, inks: colors.inksOf(Array.from({ length: labels }, (_, label) => rootOf(label))) };
    return known.inks;
  };
}
