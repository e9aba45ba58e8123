import { iterationKey } from "../../language/iteration.ts";
import type { Task } from "./task.ts";

/** All that a kernel's code depends on, beside its precision. A view, a tolerance or a parameter's value is no part of it. */
export function kernelKey(task: Task): string {
  const { iteration, rule, withEnds, slots, complexParameters, varied } = task;
  const ending = [rule.stop, rule.goal, rule.escapeRadius === undefined, withEnds, slots];
  const shape = [complexParameters, varied, ending];
  return JSON.stringify(shape) + iterationKey({ ...iteration, parameters: new Map() });
}
