import { caputoQuadrature } from "../numbers/gauss-jacobi.ts";
import type { Point } from "../numbers/point.ts";
import { evaluateUniforms } from "./evaluate.ts";
import { type Expansions, Graph } from "./graph.ts";
import type { Precision, TableName, Value } from "./ir.ts";
import { settingName } from "./lower-formula.ts";
import { OrbitLowering, stopSettings } from "./lower-orbit.ts";
import { flatten, type Section, type Statement, schedule } from "./schedule.ts";
import type { Task } from "./task.ts";

/**
 * `state = start(pixel)`, then `state = step(state)` until its last output is true or the limit is reached, then
 * `finish(state)`; but see `rechecksEnds`. The code holds no value of a parameter, no tolerance, no root and no view.
 */
export interface Kernel {
  readonly precision: Precision;
  readonly start: Section;
  readonly step: Section;
  readonly finish: Section;
  /** The constants and uniforms of all three. */
  readonly fixed: readonly Value[];
}

export interface Target {
  readonly expansions: Expansions;
  /** Whether its loop goes on if `finish` finds that the orbit has not ended, so that `step` may use a cheaper test. */
  readonly rechecksEnds: boolean;
}

export const STATE_SIZE = 4;

export function compileKernel(task: Task, precision: Precision, { expansions, rechecksEnds }: Target): Kernel {
  const complexParameters = new Set([...task.parameters].flatMap(([name, value]) => (value.im === 0 ? [] : [name])));
  const domain = { isSystem: task.iteration.isSystem, complexParameters };
  const orbit = new OrbitLowering(new Graph(precision, expansions), domain, task);
  const [start, step, finish] = [orbit.start(), orbit.step(rechecksEnds), orbit.finish(task.withEnds)].map(schedule);
  return { precision, start, step, finish, fixed: [...new Set([...start.fixed, ...step.fixed, ...finish.fixed])] };
}

export const statementsOf = (kernel: Kernel): Statement[] =>
  flatten([kernel.start, kernel.step, kernel.finish].flatMap((section) => section.statements));

export function uniformValues(values: readonly Value[], task: Task, roots: readonly Point[]): number[] {
  const settings = new Map(stopSettings(task.rule, roots));
  for (const [name, { re, im }] of task.parameters) {
    settings.set(settingName(name, "re"), re).set(settingName(name, "im"), im);
  }
  return evaluateUniforms(values, settings);
}

/** Rows of node and weight; none if the kernel has no use for them. */
export function quadratureTable(kernel: Kernel, task: Task): Point[] {
  const isUsed = statementsOf(kernel).some((s) => s.kind === "loop" && s.reduction.table === "quadrature");
  const alpha = task.parameters.get("alpha");
  if (!isUsed || !alpha) return [];
  const { nodes, weights } = caputoQuadrature(alpha.re, task.iteration.nodes);
  return nodes.map((node, j) => [node, weights[j]]);
}

const HOST_CALL_COST = 2000;

/** The operations and the loop passes in one iteration: rough, but enough to size a piece of work before it has run. */
export function stepCost(kernel: Kernel, rows: Record<TableName, number>): { operations: number; passes: number } {
  const count = (statements: readonly Statement[]): number =>
    statements.reduce((sum, s) => {
      if (s.kind === "loop") return sum + rows[s.reduction.table] * count(s.body);
      return sum + (s.kind === "host" ? HOST_CALL_COST : 1);
    }, 1);
  const { statements } = kernel.step;
  const passes = statements.reduce((sum, s) => sum + (s.kind === "loop" ? rows[s.reduction.table] + 1 : 0), 1);
  return { operations: count(statements), passes };
}
