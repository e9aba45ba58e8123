import { centralRoots } from "../analysis/planar-method.ts";
import { resolvePageStyle, resolveStyle } from "../figure/style.ts";
import type { Point } from "../numbers/point.ts";
import type { Description } from "../plane/description.ts";
import { dynamicsOf } from "../plane/kinds/index.ts";
import { checkPlaneScene } from "../scene/checked.ts";
import { kindOf } from "../scene/kinds.ts";
import type { KindName, Scene } from "../scene/scene.ts";
import { mapView, type Size, sizeOf, type View } from "../scene/view.ts";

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
}

/** Rejects with an `InputError`, as `render` would. */
export async function inspect(scene: Scene): Promise<Inspection> {
  const checked = checkPlaneScene(scene);
  const dynamics = await dynamicsOf(checked);
  // The style is not part of the answer, but its faults are.
  await resolveStyle(scene, resolvePageStyle(scene).isLaidOut, dynamics.look);
  const { varies, aspect } = kindOf(scene);
  const { varied } = dynamics;
  return {
    view: mapView(await dynamics.view(), String),
    kind: checked.kind,
    aspect,
    vary: varied && varies ? { name: varied, axes: varies } : undefined,
    size: sizeOf(dynamics.scene),
    maxIter: dynamics.scene.maxIter,
    roots: centralRoots(dynamics.roots),
    ...dynamics.describe(),
  };
}
