// How a kind looks unless the scene says otherwise. The figure and the viewer both draw by this.

import type { Rgb } from "../color.ts";
import { texOfName } from "../language/tex.ts";
import type { FigureKeys, MarkerShape, Scene } from "../scene/scene.ts";
import type { Range } from "../scene/view.ts";
import type { Attractor, Curve, Report } from "./report.ts";

export interface Look {
  /** Defaults for the scene's `figure`. */
  readonly figure: FigureKeys;
  readonly axisLabels: readonly [x: string, y: string];
  /** The colours of the outcomes that are not black. */
  readonly outcomeColors?: ReadonlyMap<number, Rgb>;
  /** The one colour of all labelled pixels, where they are only a background for curves. */
  readonly tint?: Rgb;
  /** Shading spreads the whole range of counts over this many iterations, where counts are not iterations. */
  readonly shadingLength?: number;
  /** What a colour bar calls the counts, and how many of them make one of its units. The default is iterations. */
  readonly counts?: { readonly label: string; readonly perUnit: number };
  readonly curves?: CurveLook;
  /** `curves` are the entries of the curves, which the kind puts where it likes. */
  legend(shares: Shares, coloring: Coloring, curves: readonly LegendEntry[]): LegendEntry[];
}

export interface CurveLook {
  /** The height at which stability changes, which gets a thin line. */
  readonly level: number;
  /** An axis on the right, if the curves are not measured on the view's own, and the key that gave its range. */
  readonly secondAxis?: { readonly range: Range; readonly label: string; readonly key: keyof Scene };
  /** Without it, each curve takes a colour of the palette. */
  readonly color?: Rgb;
  nameOf(curve: Curve, index: number): string;
}

export type Shares = Pick<Report, "attractors" | "outcomes">;

/** What decides the colour of a label. */
export type RootIdentity = Pick<Attractor, "type" | "points" | "paletteIndex">;

/** The colours of one plane. They depend on a root and a count alone, never on what else is in the picture. */
export interface Coloring {
  /** The unshaded colour. There is none if the palette shows counts only. */
  ofRoot(root: RootIdentity): Rgb | undefined;
  ofPixel(root: RootIdentity, iterations: number): Rgb;
  /** The colour of a label below 0. Without a count it is unshaded. */
  ofOutcome(label: number, iterations?: number): Rgb;
  /** Whether each kind of failure has a colour of its own, and so needs its own entry in a legend. */
  readonly tellsFailuresApart: boolean;
}

export interface LegendEntry {
  readonly color: Rgb | undefined;
  readonly name: string;
  /** A marker to show instead of a swatch. */
  readonly shape?: MarkerShape;
  /** The share of all pixels, where that means something. */
  readonly share?: number;
}

/** A name as the label of an axis, in TeX. */
export const labelOfName = (name: string): string => `$${texOfName(name).replace("\\mathit", "").trim()}$`;

/** Whether the problem was typed as a list of formulas. */
export const isTypedAsSystem = ({ f, map }: Scene): boolean => typeof (f ?? map) !== "string";

export const dynamicalAxes = (scene: Scene): Look["axisLabels"] =>
  isTypedAsSystem(scene) ? ["$x_1$", "$x_2$"] : ["Re $z$", "Im $z$"];

export const complexAxes = (name: string): Look["axisLabels"] => [`Re ${labelOfName(name)}`, `Im ${labelOfName(name)}`];
