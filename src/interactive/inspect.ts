import { centralRoots } from "../analysis/planar-method.ts";
import type { Rgb } from "../color.ts";
import { type Letter, nameLetters } from "../figure/page/markup.ts";
import { outcomeColor } from "../figure/planes/coloring.ts";
import { resolvePageStyle, resolveStyle, type Style } from "../figure/style.ts";
import { ABSENT, OUTCOMES } from "../language/stop-rule.ts";
import type { Point } from "../numbers/point.ts";
import type { Description } from "../plane/description.ts";
import { dynamicsOf } from "../plane/kinds/index.ts";
import { checkPlaneScene } from "../scene/checked.ts";
import { kindOf } from "../scene/kinds.ts";
import type { KindName, Scene } from "../scene/scene.ts";
import { mapView, type Range, type Size, sizeOf, type View } from "../scene/view.ts";

/** What a scene means, short of computing its plane. */
export interface Inspection extends Description {
  /** The view, with every digit. */
  readonly view: View<string>;
  readonly kind: KindName;
  /** Height over width in print, for a kind whose axes measure different things. Otherwise pixels should be square. */
  readonly aspect?: number;
  /** The parameter on an axis. */
  readonly vary?: { readonly name: string; readonly axes: "x" | "y" | "xy" };
  readonly size: Size;
  readonly maxIter: number;
  /** The roots that a default view shows. */
  readonly roots: readonly Point[];
  /** What x and y stand for, as a figure names them. */
  readonly axisNames: readonly [x: readonly Letter[], y: readonly Letter[]];
  /** The axis on the right, if the picture has curves that are not measured on y. */
  readonly secondAxis?: { readonly name: readonly Letter[]; readonly range: Range };
  /** The unshaded colour of each outcome in a report. */
  readonly outcomeColors: Readonly<Record<keyof typeof OUTCOMES | "absent", Rgb>>;
}

/** Rejects with an `InputError`, as `render` would. */
export async function inspect(scene: Scene): Promise<Inspection> {
  const checked = checkPlaneScene(scene);
  const dynamics = await dynamicsOf(checked);
  const style = await resolveStyle(scene, resolvePageStyle(scene).isLaidOut, dynamics.look);
  const { varies, aspect } = kindOf(scene);
  const { varied } = dynamics;
  const [xName, yName] = dynamics.look.axisLabels;
  const secondAxis = dynamics.look.curves?.secondAxis;
  return {
    view: mapView(await dynamics.view(), String),
    kind: checked.kind,
    aspect,
    vary: varied && varies ? { name: varied, axes: varies } : undefined,
    size: sizeOf(dynamics.scene),
    maxIter: dynamics.scene.maxIter,
    roots: centralRoots(dynamics.roots),
    axisNames: [nameLetters(xName), nameLetters(yName)],
    secondAxis: secondAxis && { name: nameLetters(secondAxis.label), range: secondAxis.range },
    outcomeColors: outcomeColorsOf(style),
    ...dynamics.describe(),
  };
}

function outcomeColorsOf(style: Style): Inspection["outcomeColors"] {
  return {
    limit: outcomeColor(style, OUTCOMES.limit),
    escaped: outcomeColor(style, OUTCOMES.escaped),
    singular: outcomeColor(style, OUTCOMES.singular),
    stalled: outcomeColor(style, OUTCOMES.stalled),
    absent: outcomeColor(style, ABSENT),
  };
}
