import { Graph } from "../../../kernel/compile/graph.ts";
import type { Value } from "../../../kernel/compile/ir.ts";
import { type Kernel, plainKernel, type Target } from "../../../kernel/compile/kernel.ts";
import { settingName } from "../../../kernel/compile/lower-formula.ts";
import { OrbitLowering } from "../../../kernel/compile/lower-orbit.ts";
import { schedule } from "../../../kernel/compile/schedule.ts";
import { STATE_SIZE, type Task, VARIED_INPUT } from "../../../kernel/compile/task.ts";

type Axis = "x" | "y";

/** The view comes as parameters, under names that no formula can have, so a zoom compiles nothing. */
export const viewName = (axis: Axis, part: "low" | "high" | "samples"): string => `view ${axis} ${part}`;

/**
 * The kernel that finds the pixels of iterates, in float64. `step` is the bare step, whose last output tells whether the
 * new iterate is in view. `finish` gives the number of its pixel, and has to run only then. A lost orbit becomes NaN,
 * which is never in view. With a varied parameter the picture is a bifurcation diagram, of x over that parameter.
 */
export function binningKernel(task: Task, { expansions }: Target): Kernel {
  const { iteration, complexParameters, varied } = task;
  const g = new Graph("f64", expansions);
  const domain = { isSystem: iteration.isSystem, complexParameters: new Set(complexParameters), varied };
  const orbit = new OrbitLowering(g, domain, task);
  const view = (...name: Parameters<typeof viewName>): Value => g.setting(settingName(viewName(...name), "re"));
  const placeOf = (x: Value, y: Value): Record<Axis, Value> => (varied ? { x: g.input(VARIED_INPUT), y: x } : { x, y });

  const [nextX, nextY, lastX, lastY, isLost] = orbit.step(false);
  const [x, y] = [nextX, nextY].map((part) => g.select(isLost, Number.NaN, part));
  const next = placeOf(x, y);
  const isWithin = (axis: Axis): Value =>
    g.and(g.op("le", view(axis, "low"), next[axis]), g.lt(next[axis], view(axis, "high")));
  const isInView = g.pixelCondition(g.and(isWithin("x"), isWithin("y")));

  const newest = placeOf(g.input(0), g.input(1));
  const indexAlong = (axis: Axis): Value => {
    const share = g.div(g.sub(newest[axis], view(axis, "low")), g.sub(view(axis, "high"), view(axis, "low")));
    // Rounding can put an iterate at the very edge one pixel too far.
    return g.op("min", floor(g, g.mul(share, view(axis, "samples"))), g.sub(view(axis, "samples"), 1));
  };
  const pixel = g.add(g.mul(indexAlong("y"), view("x", "samples")), indexAlong("x"));

  const start = schedule(orbit.start());
  const step = schedule([x, y, lastX, lastY, isInView]);
  const finish = schedule([pixel]);
  return plainKernel({ precision: "f64", stateSize: STATE_SIZE, isVaried: varied !== undefined, start, step, finish });
}

function floor(g: Graph, value: Value): Value {
  const nearest = g.op("round", value);
  return g.sub(nearest, g.select(g.lt(value, nearest), 1, 0));
}
