// The computation of a parameter plane or line: a pixel stands for the orbits of all its free critical points together.

import type { Rgb } from "../../color.ts";
import { ABSENT, OUTCOMES } from "../../language/stop-rule.ts";
import { float64FunctionOf } from "../../reference/precise.ts";
import type { Dynamics } from "../kinds/kind.ts";
import { failureEntries } from "../legend.ts";
import type { LegendEntry, Look } from "../look.ts";
import { blackWarnings } from "../orbits/black-warnings.ts";
import { groupLabels } from "../orbits/method.ts";
import type { FamilyMethod } from "./family-method.ts";
import { enginesWithHostPoints } from "./host-points.ts";
import { enginesWithKernelPoints } from "./kernel-points.ts";

/** The papers colour the parameters at which all is well red. */
export const RED = "#d7191c";
const ESCAPED: Rgb = [40, 90, 230];

export const criticalOrbitLook: Pick<Look, "outcomeColors" | "legend"> = {
  outcomeColors: new Map([[OUTCOMES.escaped, ESCAPED]]),
  legend({ attractors: [root], outcomes }, coloring) {
    const { limit, escaped, singular, stalled, absent = 0 } = outcomes;
    const entries: LegendEntry[] = [{ color: coloring.ofRoot(root), name: "root", share: root.share }];
    const add = (label: number, name: string, share: number): void => {
      if (share > 0) entries.push({ color: coloring.ofOutcome(label), name, share });
    };
    if (coloring.tellsFailuresApart) {
      entries.push(...failureEntries({ attractors: [], outcomes }, coloring));
    } else {
      add(OUTCOMES.escaped, "escape", escaped);
      add(OUTCOMES.limit, escaped > 0 ? "neither" : "no root", limit + singular + stalled);
    }
    add(ABSENT, "no such point", absent);
    return entries;
  },
};

const LOOK_AT_EACH =
  "nowhere do all the critical orbits reach a root, so the picture is black; look at each with branch: each";

export function criticalOrbitPixels(method: FamilyMethod): Pick<Dynamics, "labels" | "computation"> {
  const { scene, task, roots } = method;
  const { points } = method.family;
  const labels = groupLabels(method, [{ type: "root", points: task.rule.goal ? [] : roots.points }]);
  return {
    labels,
    computation: {
      type: "pixels",
      task,
      heldToFloat64: float64FunctionOf(task.iteration),
      engines: async (backends, choice) =>
        (await enginesWithKernelPoints(backends, method, choice)) ?? enginesWithHostPoints(backends, method, choice),
      doubts: (shares) => blackWarnings(scene, labels, shares, points.most > 1 ? LOOK_AT_EACH : undefined),
    },
  };
}
