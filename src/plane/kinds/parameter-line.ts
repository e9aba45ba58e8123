// The parameter line. It is a parameter plane for real values alone, drawn as a strip.

import { criticalOrbitLook, criticalOrbitPixels, RED } from "../families/critical-orbits.ts";
import { familyDynamics, readFamily } from "../families/family-method.ts";
import { parameterAxis, viewWith } from "../families/views.ts";
import { labelOfName } from "../look.ts";
import type { PrepareKind } from "./kind.ts";

export const prepare: PrepareKind = async (checked, options) => {
  const method = await readFamily(checked, options);
  return {
    ...familyDynamics(method),
    ...criticalOrbitPixels(method),
    async view() {
      const { x } = await parameterAxis(method);
      return viewWith(method.scene, x, [0, 1]);
    },
    look: {
      ...criticalOrbitLook,
      figure: { palette: [RED], shading: false },
      axisLabels: [labelOfName(method.varied), ""],
    },
  };
};
