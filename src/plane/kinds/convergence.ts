// The convergence plane. Across is a real start, and upwards is a real parameter.

import { centralRoots } from "../../analysis/planar-method.ts";
import type { Engine } from "../../kernel/backends/engine.ts";
import { number } from "../../language/expression.ts";
import { withParameter } from "../../language/iteration.ts";
import { float64FunctionOf } from "../../reference/precise.ts";
import { type ExactView, mapView, resolveView, sizeOf } from "../../scene/view.ts";
import { along, pixelsOf } from "../families/axes.ts";
import { orderRangeWarnings } from "../families/checks.ts";
import { isCentred, PARAMETER_RANGE, rangeOfOrders, squareView, viewWith } from "../families/views.ts";
import { basinLegend } from "../legend.ts";
import { labelOfName } from "../look.ts";
import { blackWarnings } from "../orbits/black-warnings.ts";
import { orbitEngines } from "../orbits/engines.ts";
import { groupLabels, type KernelMethod, methodDynamics, readMethod } from "../orbits/method.ts";
import { realQuadratureWarnings } from "../orbits/quadrature-warnings.ts";
import type { PrepareKind } from "./kind.ts";

/** The quadrature is checked at this one order, where the order is on the axis. */
const CHECKED_ORDER = 0.5;

export const prepare: PrepareKind = async (checked, options) => {
  const method = readMethod(checked, { ...options, tellsRootsApart: true });
  const { scene, task, iteration, varied = "" } = method;
  // Roots that move with the parameter cannot be told apart, so they share one label.
  const labels = task.rule.goal ? groupLabels(method, [{ type: "root", points: [] }]) : method.roots;
  const atOneOrder = varied === "alpha" ? withParameter(iteration, "alpha", number(CHECKED_ORDER)) : iteration;
  return {
    ...methodDynamics(method),
    labels,
    view: () => viewOf(method),
    examine: async (sampling) => ({
      warnings: [...orderRangeWarnings(method, sampling, "y"), ...realQuadratureWarnings(atOneOrder, sampling)],
    }),
    computation: {
      type: "pixels",
      task,
      heldToFloat64: float64FunctionOf(iteration),
      async engines(backends, choice) {
        const { inline, threaded } = await orbitEngines(backends, task, choice);
        return { inline: overPixels(inline, iteration.isSystem), threaded: overPixels(threaded, iteration.isSystem) };
      },
      doubts: (shares) => blackWarnings(scene, labels, shares),
    },
    look: { figure: {}, axisLabels: ["$x_0$", labelOfName(varied)], legend: basinLegend(scene) },
  };
};

async function viewOf(method: KernelMethod): Promise<ExactView> {
  const { scene, roots } = method;
  if (isCentred(scene)) return resolveView(scene, centralRoots(roots));
  const square = await squareView(scene, centralRoots(roots));
  const [, rows] = sizeOf(scene);
  const x = scene.x ?? mapView(square, String).x;
  const y = scene.y ?? rangeOfOrders(method, rows) ?? PARAMETER_RANGE;
  return viewWith(scene, x, y);
}

/** A system starts on the diagonal. */
function overPixels(engine: Engine, isSystem: boolean): Engine {
  return {
    ...engine,
    run(tile, signal) {
      const pixels = pixelsOf(tile);
      const starts = { ...along(pixels, "x", isSystem), varied: along(pixels, "y") };
      return engine.run({ ...tile, starts, first: 0 }, signal);
    },
  };
}
