import { OUTCOMES } from "../../language/stop-rule.ts";
import { distance, type Point } from "../../numbers/point.ts";
import type { RootIdentity } from "../../plane/source.ts";
import { BLACK, type Rgb } from "../formats/page.ts";
import type { Style } from "../style.ts";

/** The colours of one plane. They depend on a root and a count alone, never on what else is in the picture. */
export interface Coloring {
  /** Unshaded. None if the palette shows counts only. */
  ofRoot(root: RootIdentity): Rgb | undefined;
  ofPixel(root: RootIdentity, iterations: number): Rgb;
  /** For a label below 0. Without a count it is unshaded. */
  ofOutcome(label: number, iterations?: number): Rgb;
}

interface Panel {
  readonly style: Style;
  /** The roots whose numbers do not depend on the view. None if the labels are not places in the plane. */
  readonly stableRoots: readonly Point[];
  readonly tol: number;
}

const TINT: Rgb = [226, 240, 217];

/** Never black, which is for no root. */
const brightness = (beyondLeast: number): number => 0.25 + 0.75 / (1 + Math.max(0, beyondLeast) / 10);

/** A root that several panels have gets one colour, and different roots get different ones. */
export function shareColors(panels: readonly Panel[]): Coloring[] {
  const shared: Point[] = [];
  const slotNear = (point: Point, tol: number, taken: readonly number[] = []): number =>
    shared.findIndex((other, slot) => distance(other, point) < tol && !taken.includes(slot));
  return panels.map(({ style, stableRoots, tol }): Coloring => {
    const { palette, shading, iterationRange } = style;
    // A flow's counts are steps of time, so its picture must not darken as they get finer.
    const pace = style.kind === "flow" ? 25 / iterationRange[1] : 1;
    const shaded = ([red, green, blue]: Rgb, iterations: number): Rgb => {
      const light = shading ? brightness((iterations - Math.max(1, iterationRange[0])) * pace) : 1;
      return [Math.round(red * light), Math.round(green * light), Math.round(blue * light)];
    };
    const ofOutcome = (label: number, iterations = 0): Rgb =>
      shaded(style.outcomeColors.get(label) ?? BLACK, label === OUTCOMES.escaped ? iterations : 0);
    const slots: number[] = [];
    for (const point of stableRoots) {
      const slot = slotNear(point, tol, slots);
      slots.push(slot >= 0 ? slot : shared.push(point) - 1);
    }
    if (palette.kind === "counts") {
      const [low, high] = iterationRange;
      return {
        ofOutcome,
        ofRoot: () => undefined,
        ofPixel: (_, iterations) => palette.at((iterations - low) / (high - low)),
      };
    }
    const ofRoot = ({ points: [point], paletteIndex }: RootIdentity): Rgb => {
      const slot = paletteIndex === null ? slotNear(point, tol, slots) : (slots[paletteIndex] ?? paletteIndex);
      return slot >= 0 ? palette.ofSlot(slot) : palette.ofPosition(point);
    };
    const ofPixel = (root: RootIdentity, iterations: number): Rgb => {
      // Behind the curves, the columns in which a point attracts are only tinted.
      if (style.kind === "stability-line") return TINT;
      // The count of an orbit that reached no root says nothing of its way to another attractor.
      return shaded(ofRoot(root), root.type === "root" || root.type === "iterates" ? iterations : 0);
    };
    return { ofRoot, ofPixel, ofOutcome };
  });
}
