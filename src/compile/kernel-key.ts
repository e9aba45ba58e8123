import type { Precision } from "./ir.ts";
import type { Task } from "./task.ts";

/** All that a kernel's code depends on. A view, a tolerance or a parameter's value is no part of it. */
export function kernelKey(task: Task, precision: Precision): string {
  const { iteration, rule, withEnds, slots } = task;
  const shape = [precision, task.complexParameters, rule.stop, rule.escapeRadius === undefined, withEnds, slots];
  return JSON.stringify([shape, { ...iteration, parameters: undefined }], (key, value) =>
    key === "place" ? undefined : value,
  );
}
