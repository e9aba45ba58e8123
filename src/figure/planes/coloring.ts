import { BLACK, type Rgb, WHITE } from "../../color.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { distance, type Point } from "../../numbers/point.ts";
import type { Coloring, RootIdentity } from "../../plane/look.ts";
import type { Style } from "../style.ts";

interface Panel {
  readonly style: Style;
  /** The roots whose numbers do not depend on the view. None if the labels are not places in the plane. */
  readonly stableRoots: readonly Point[];
  readonly tol: number;
}

/** The pixels with nothing to follow are grey. */
const EMPTY: Rgb = [205, 205, 205];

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

/** Shading never reaches black, which is for no root. */
const brightness = (beyondLeast: number): number => 0.25 + 0.75 / (1 + Math.max(0, beyondLeast) / 10);

/** A root that several panels have gets one colour, and different roots get different ones. */
export function shareColors(panels: readonly Panel[]): Coloring[] {
  const shared: Point[] = [];
  const slotNear = (point: Point, tol: number, taken: readonly number[] = []): number =>
    shared.findIndex((other, slot) => distance(other, point) < tol && !taken.includes(slot));
  return panels.map(({ style, stableRoots, tol }): Coloring => {
    const { look, palette, shading, failures, iterationRange } = style;
    const pace = look.shadingLength ? look.shadingLength / iterationRange[1] : 1;
    const shaded = ([red, green, blue]: Rgb, iterations: number): Rgb => {
      const light = shading ? brightness((iterations - Math.max(1, iterationRange[0])) * pace) : 1;
      return [Math.round(red * light), Math.round(green * light), Math.round(blue * light)];
    };
    const ofOutcome = (label: number, iterations = 0): Rgb => {
      const isShaded = label === OUTCOMES.escaped && look.outcomeColors?.has(label);
      return shaded(outcomeColor(style, label), isShaded ? iterations : 0);
    };
    const slots: number[] = [];
    for (const point of stableRoots) {
      const slot = slotNear(point, tol, slots);
      slots.push(slot >= 0 ? slot : shared.length);
      if (slot < 0) shared.push(point);
    }
    if (palette.kind === "counts") {
      const [low, high] = iterationRange;
      return {
        ofOutcome,
        tellsFailuresApart: failures,
        ofRoot: () => undefined,
        ofPixel: (_, iterations) => palette.at((iterations - low) / (high - low)),
      };
    }
    const ofRoot = ({ points: [point], paletteIndex }: RootIdentity): Rgb => {
      const slot = paletteIndex === null ? slotNear(point, tol, slots) : (slots[paletteIndex] ?? paletteIndex);
      return slot >= 0 ? palette.ofSlot(slot) : palette.ofPosition(point);
    };
    const ofPixel = (root: RootIdentity, iterations: number): Rgb => {
      if (look.tint) return look.tint;
      // The count of an orbit that reached no root says nothing of its way to another attractor.
      return shaded(ofRoot(root), root.type === "root" || root.type === "iterates" ? iterations : 0);
    };
    return { ofRoot, ofPixel, ofOutcome, tellsFailuresApart: failures };
  });
}
