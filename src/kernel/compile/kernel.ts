import type { Double } from "./double-word.ts";
import { type Expansions, Graph } from "./graph.ts";
import { FORMATS, type Precision, type TableName, type Value } from "./ir.ts";
import { OrbitLowering } from "./lower-orbit.ts";
import { mirrorsOf } from "./mirrors.ts";
import { flatten, type Section, type Statement, schedule } from "./schedule.ts";
import { SERIES } from "./series.ts";
import { WordSplitter } from "./split-words.ts";
import { STATE_SIZE, type Task } from "./task.ts";

/**
 * `state = start(pixel)`, then `state = step(state)` until its last output is true or the limit is reached, then
 * `finish(state)`; but see `rechecksEnds`. The code holds no value of a parameter, no tolerance, no root and no view.
 */
export interface Kernel {
  readonly precision: Precision;
  /** The number of words in a state. */
  readonly stateSize: number;
  /** Whether each start brings a parameter's value. */
  readonly isVaried: boolean;
  /** In single words: whether changing the sign of x, and of y, changes that sign all along the orbit and nothing else. */
  readonly mirrors: readonly [x: boolean, y: boolean];
  readonly start: Section;
  readonly step: Section;
  readonly finish: Section;
  /** A short cut to the usual labels, for a target that rechecks ends. It is empty for the others. */
  readonly settle: Section;
  /** The constants and uniforms of all sections. */
  readonly fixed: readonly Value[];
  /** In double words: the uniforms that the settings of `fixed` are the words of. */
  readonly wideUniforms: readonly Value[];
}

export interface Target {
  readonly expansions: Expansions;
  /** Whether its loop goes on if `finish` finds that the orbit has not ended, so that `step` may use a cheaper test. */
  readonly rechecksEnds: boolean;
  /** Whether it finds the rounding error of a product in one operation, by a fused multiply-add. */
  readonly hasProductError?: boolean;
}

/**
 * Lowers the task to a graph of real values, and schedules each section of it. A graph of double words is first
 * rewritten into a second graph, of single words.
 */
export function compileKernel(task: Task, precision: Precision, target: Target): Kernel {
  const { expansions, rechecksEnds, hasProductError = false } = target;
  const { iteration, complexParameters, varied } = task;
  const domain = { isSystem: iteration.isSystem, complexParameters: new Set(complexParameters), varied };
  const { word, words } = FORMATS[precision];
  const isDouble = words > 1;
  // No device has elementary functions of double words.
  const orbit = new OrbitLowering(new Graph(precision, isDouble ? SERIES : expansions), domain, task);
  const splitter = isDouble ? new WordSplitter(new Graph(word, expansions), hasProductError) : undefined;
  const section = (outputs: Value[], stateLength: number): Section =>
    schedule(splitter ? outputWords(splitter.split(outputs), stateLength) : outputs);
  const start = section(orbit.start(), STATE_SIZE);
  const step = section(orbit.step(rechecksEnds), STATE_SIZE);
  const finish = section(orbit.finish(task.withEnds), 0);
  const settle = section(rechecksEnds ? orbit.settle() : [], 0);
  const fixed = [...new Set([start, step, finish, settle].flatMap((part) => part.fixed))];
  const wideUniforms = splitter?.uniforms ?? [];
  return {
    precision,
    stateSize: words * STATE_SIZE,
    isVaried: varied !== undefined,
    mirrors: splitter ? [false, false] : mirrorsOf(start.outputs, step.outputs),
    start,
    step,
    finish,
    settle,
    fixed,
    wideUniforms,
  };
}

/** The first outputs are a state, whose high words are followed by its low words. The others keep only their high word. */
function outputWords(outputs: readonly Double[], stateLength: number): Value[] {
  const state = outputs.slice(0, stateLength);
  const others = outputs.slice(stateLength);
  return [...state.map(({ high }) => high), ...state.map(({ low }) => low), ...others.map(({ high }) => high)];
}

export const statementsOf = (kernel: Kernel): Statement[] =>
  flatten([kernel.start, kernel.step, kernel.finish, kernel.settle].flatMap((section) => section.statements));

/** The work in one iteration: rough, but enough to size a piece of work before it has run. */
export interface StepCost {
  readonly operations: number;
  /** The passes through loops, which some drivers limit. */
  readonly passes: number;
}

/** A call to the host takes about as long as so many operations. */
const HOST_CALL_COST = 2000;

export function stepCost(kernel: Kernel, rows: Record<TableName, number>): StepCost {
  const operationsIn = (statements: readonly Statement[]): number => {
    let operations = 1;
    for (const statement of statements) {
      if (statement.kind === "loop") operations += rows[statement.fold.table] * operationsIn(statement.body);
      else operations += statement.kind === "host" ? HOST_CALL_COST : 1;
    }
    return operations;
  };
  const { statements } = kernel.step;
  let passes = 1;
  for (const statement of statements) {
    if (statement.kind === "loop") passes += rows[statement.fold.table] + 1;
  }
  return { operations: operationsIn(statements), passes };
}

type OwnParts = Pick<Kernel, "precision" | "stateSize" | "isVaried" | "start" | "step" | "finish">;

/** A kernel for a loop of its own, in single words. It mirrors no pixel and has no orbit to settle. */
export function plainKernel(parts: OwnParts): Kernel {
  const { start, step, finish } = parts;
  return {
    ...parts,
    mirrors: [false, false],
    settle: schedule([]),
    fixed: [...new Set([start, step, finish].flatMap((section) => section.fixed))],
    wideUniforms: [],
  };
}
