// The parameter plane. Each pixel is a complex value of a parameter, and shows whether its free critical orbits reach roots.

import { resolveView } from "../../scene/view.ts";
import { criticalOrbitLook, criticalOrbitPixels, RED } from "../families/critical-orbits.ts";
import { familyDynamics, readFamily } from "../families/family-method.ts";
import { PARAMETER_REACH } from "../families/views.ts";
import { complexAxes } from "../look.ts";
import type { PrepareKind } from "./kind.ts";

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  return {
    ...familyDynamics(method),
    ...criticalOrbitPixels(method),
    view: () => resolveView(method.scene, [PARAMETER_REACH]),
    look: { ...criticalOrbitLook, figure: { palette: [RED] }, axisLabels: complexAxes(method.varied) },
  };
};
