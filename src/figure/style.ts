import { type Rgb, WHITE } from "../color.ts";
import { InputError, type KeyPath, type Source, wrongValue } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import type { Look } from "../plane/look.ts";
import { withDefaults } from "../scene/defaults.ts";
import { kindOf } from "../scene/kinds.ts";
import { pointOf } from "../scene/quantities.ts";
import {
  type FigureKeys,
  figureKeys,
  type MarkerKeys,
  type MarkerShape,
  type OrbitKeys,
  type PointSet,
  type QuantityPair,
  type Scene,
} from "../scene/scene.ts";
import { LENGTH } from "../scene/schema.ts";
import type { Range } from "../scene/view.ts";
import type { Scale } from "./page/ticks.ts";
import { type Palette, parseColor, resolvePalette } from "./palettes.ts";

/** One column or two, 600 dpi and 8 pt type meet the rules of Elsevier, Springer and MDPI alike. */
const DEFAULTS = { width: "84mm", wideWidth: "174mm", dpi: 600, fontSize: 8, orbitColor: [255, 235, 0] as Rgb };

/** These are the shapes that Moscoso-Martínez and others use. */
const SHAPE_OF: Record<PointSet, MarkerShape> = {
  roots: "asterisk",
  fixed: "circle",
  critical: "square",
  attractors: "asterisk",
};

const POINTS_PER = { mm: 72 / 25.4, cm: 72 / 2.54, in: 72, pt: 1 };

export interface PageStyle {
  /** Whether it has a physical size and a layout. Otherwise it is the bare plane, one pixel a sample. */
  readonly isLaidOut: boolean;
  /** The width, in points. */
  readonly width: number;
  readonly dpi: number;
  readonly fontSize: number;
  readonly columns: number;
  /** The title over all the panels. */
  readonly title: Source | undefined;
}

/** A point as it was typed, since only the view tells how many digits it needs. */
export interface Site {
  readonly typed: QuantityPair;
  readonly path: KeyPath;
}

export interface Marker {
  readonly at: PointSet | Site;
  readonly shape: MarkerShape;
  readonly color: Rgb;
}

export interface Orbit {
  readonly start: "critical" | Site;
  readonly iterations: number | undefined;
  readonly color: Rgb;
}

/** A chart has a look too, but makes its own legend. */
export type PanelLook = Omit<Look, "legend">;

/** How one panel is drawn. */
export interface Style {
  readonly look: PanelLook;
  readonly axes: boolean;
  readonly hasYAxis: boolean;
  readonly labels: readonly [x: Source, y: Source];
  readonly scales?: Readonly<Partial<Record<"x" | "y", Scale>>>;
  readonly title: Source | undefined;
  readonly aspect: number | undefined;
  readonly legend: boolean;
  readonly markers: readonly Marker[];
  readonly orbits: readonly Orbit[];
  readonly supersample: number;
  readonly palette: Palette;
  readonly shading: boolean;
  /** Whether each kind of failure has a colour of its own. */
  readonly failures: boolean;
  readonly iterationRange: readonly [number, number];
  /** The diameter of a dot, in points. */
  readonly dotSize: number;
  /** What a chart's colour bar shows, or that it has none. */
  readonly bar?: { readonly range: Range; readonly label: string } | false;
}

/** Keys that say how to colour or mark a plane, but do not ask for a page around it. */
const BARE_KEYS = [
  "dpi",
  "markers",
  "orbits",
  "supersample",
  "palette",
  "shading",
  "failures",
  "iterationRange",
  "dotSize",
];

function titleOf(scene: Scene): Source | undefined {
  const values = new Map(Object.entries({ method: scene.method, f: scene.f, branch: scene.branch, ...scene.params }));
  // Braces after a script sign or a command are TeX's own.
  const text = String(figureKeys(scene).title ?? "").replace(/(?<![_^]|\\[A-Za-z]+)\{(\w+)\}/g, (typed, name: string) =>
    [values.get(name) ?? typed].flat().join(", "),
  );
  return text.trim() ? { path: ["figure", "title"], text } : undefined;
}

/** Up to three panels stand in one row, and more in a square. */
const usualColumns = (panels: number): number => (panels <= 3 ? panels : Math.ceil(Math.sqrt(panels)));

export function resolvePageStyle(scene: Scene): PageStyle {
  const keys = figureKeys(scene);
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  const asksForPage = given.some(([name, value]) => value !== false && !BARE_KEYS.includes(name));
  const count = scene.panels?.length ?? 1;
  const columns = Math.min(count, keys.columns ?? usualColumns(count));
  const [, amount, unit] = LENGTH.exec(keys.width ?? (columns > 1 ? DEFAULTS.wideWidth : DEFAULTS.width)) ?? [];
  const width = Number(amount) * POINTS_PER[unit as keyof typeof POINTS_PER];
  const { dpi = DEFAULTS.dpi, fontSize = DEFAULTS.fontSize } = keys;
  const isLaidOut = scene.panels !== undefined || asksForPage || (scene.figure !== undefined && given.length === 0);
  const pixels = Math.round((width * dpi) / 72);
  if (isLaidOut && (pixels < 1 || pixels > LIMITS.side)) {
    const reason = `this width at ${dpi} dpi is ${pixels} pixels, and a figure has 1 to ${LIMITS.side}; change the width or the dpi`;
    throw new InputError(reason, ["figure", keys.width ? "width" : "dpi"]);
  }
  return { isLaidOut, width, dpi, fontSize, columns, title: scene.panels && titleOf(scene) };
}

/** An `iterationRange` of auto is left at its default here, since it takes a look at the plane. */
export async function resolveStyle(scene: Scene, isLaidOut: boolean, look: PanelLook): Promise<Style> {
  const { aspect, shows, isStrip } = kindOf(scene);
  // A diagram has no counts to sample, so there auto stands for the kind's default.
  const isGiven = (value: unknown): boolean => value !== undefined && !(value === "auto" && shows);
  const given = Object.entries(figureKeys(scene)).filter(([, value]) => isGiven(value));
  const keys: FigureKeys = { ...look.figure, ...Object.fromEntries(given) };
  const palette = await resolvePalette(keys.palette);
  const iterationRange = iterationRangeOf(keys, withDefaults(scene).maxIter);
  const secondAxis = look.curves?.secondAxis;
  if (secondAxis) checkAscends(secondAxis.range, [secondAxis.key]);
  return {
    look,
    axes: keys.axes ?? isLaidOut,
    hasYAxis: !isStrip,
    labels: labelsOf(scene, look.axisLabels),
    title: titleOf(scene),
    aspect: keys.aspect ?? aspect,
    legend: keys.legend ?? false,
    markers: await Promise.all(markerList(keys).map(resolveMarker)),
    orbits: await Promise.all((keys.orbits ?? []).map(resolveOrbit)),
    supersample: shows ? 1 : (keys.supersample ?? 1),
    palette,
    shading: keys.shading ?? (palette.kind === "roots" && palette.shadesByDefault),
    failures: keys.failures ?? false,
    iterationRange,
    dotSize: shows === "iterates" ? (keys.dotSize ?? 0) : 0,
  };
}

function iterationRangeOf({ iterationRange = "auto" }: FigureKeys, maxIter: number): Range {
  if (iterationRange === "auto") return [Math.min(1, maxIter - 1), maxIter];
  checkAscends(iterationRange, ["figure", "iterationRange"]);
  return iterationRange;
}

function checkAscends([low, high]: Range, path: KeyPath): void {
  if (low >= high) throw wrongValue("expected [low, high] with low < high", path);
}

function markerList({ markers }: FigureKeys): readonly MarkerKeys[] {
  if (markers === true) return ["roots"];
  if (typeof markers === "string") return [markers];
  return markers || [];
}

function labelsOf(scene: Scene, usual: readonly [string, string]): [Source, Source] {
  const { labels = true } = figureKeys(scene);
  const sourceOf = (index: 0 | 1, name: "x" | "y"): Source => {
    if (typeof labels === "boolean") return { path: ["figure", "labels"], text: labels ? usual[index] : "" };
    if ("length" in labels) return { path: ["figure", "labels", index], text: labels[index] };
    return { path: ["figure", "labels", name], text: labels[name] ?? usual[index] };
  };
  return [sourceOf(0, "x"), sourceOf(1, "y")];
}

function siteOf(typed: QuantityPair, path: KeyPath): Site {
  pointOf(typed, path);
  return { typed, path };
}

async function resolveMarker(keys: MarkerKeys, index: number): Promise<Marker> {
  const path = ["figure", "markers", index];
  const { at, shape, color } =
    typeof keys === "string" || "length" in keys ? { at: keys, shape: undefined, color: undefined } : keys;
  return {
    at: typeof at === "string" ? at : siteOf(at, path),
    shape: shape ?? (typeof at === "string" ? SHAPE_OF[at] : "circle"),
    color: color === undefined ? WHITE : await parseColor(color, [...path, "color"]),
  };
}

async function resolveOrbit(keys: OrbitKeys, index: number): Promise<Orbit> {
  const path = ["figure", "orbits", index];
  const { start, iterations, color } =
    typeof keys === "string" || "length" in keys ? { start: keys, iterations: undefined, color: undefined } : keys;
  return {
    start: start === "critical" ? start : siteOf(start, path),
    iterations,
    color: color === undefined ? DEFAULTS.orbitColor : await parseColor(color, [...path, "color"]),
  };
}

/** What the counts at the two ends of a palette mean. */
export function scaleOf({ look, bar, iterationRange: [low, high] }: Style): {
  range: Range;
  label: string;
  isWhole: boolean;
} {
  if (bar) return { ...bar, isWhole: false };
  const { label, perUnit } = look.counts ?? { label: "Iterations", perUnit: 1 };
  return { range: [low / perUnit, high / perUnit], label, isWhole: perUnit === 1 };
}
