import { MAX_NEWTON } from "../../fde/ode/block-march.ts";
import { aroundFollow } from "../../kernel/backends/native/emit.ts";
import { CSectionEmitter } from "../../kernel/backends/native/emit-section.ts";
import { BATCH, MAX_LANES } from "../../kernel/backends/native/layout.ts";
import type { Value } from "../../kernel/compile/ir.ts";
import type { Kernel } from "../../kernel/compile/kernel.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../kernel/compile/task.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { LIMITS } from "../../limits.ts";
import { AXES, axisOf, COLUMNS, ENTRIES, type WeightName, weightEntry } from "./weights.ts";

/** A block has enough to overlap within itself, and the past of a second vector would only crowd the cache. */
const INTERLEAVE = 1;

/** A block is two steps, and a sample of each plane is checked with twice its steps. */
const MAX_BLOCKS = LIMITS.flowSteps;

const LIMIT = `splat(${OUTCOMES.limit})`;
/** A lane is live until it escapes or fails. One near an equilibrium may still leave it. */
const IS_LIVE = `is_at_most(${LIMIT}, label)`;

/**
 * The loop of emit-wasm.ts in C, with the same operations in the same order. A flow has no rounds and parks nothing, so
 * the room for parked states holds the past of the current vector.
 */
export function emitFlowC(kernel: Kernel, hasOneOrder: boolean): string {
  const pastWords = MAX_BLOCKS * ENTRIES.length * MAX_LANES;
  const withRoom = { ...kernel, stateSize: Math.ceil(pastWords / BATCH) };
  return aroundFollow(withRoom, INTERLEAVE, new FlowEmitter(kernel, hasOneOrder).follow());
}

/** Writes `follow` of shaders/tile.c. */
class FlowEmitter {
  private readonly e: CSectionEmitter;
  private readonly kernel: Kernel;
  private readonly hasOneOrder: boolean;

  constructor(kernel: Kernel, hasOneOrder: boolean) {
    this.e = new CSectionEmitter(kernel, INTERLEAVE);
    this.kernel = kernel;
    this.hasOneOrder = hasOneOrder;
  }

  /** Each vector goes block by block, until the table ends or every start has escaped or failed. */
  follow(): string[] {
    const { start, step, finish } = this.kernel;
    return [
      "static int follow(Work *work, Results *results, int count, int begin, int end, int finds_cycles) {",
      ...this.e.loadFixed([start, step, finish]),
      `const Word (*weights)[${COLUMNS.length}] = (const void *)work->quadrature;`,
      `Word (*past)[${ENTRIES.length}][LANES] = (void *)&work->states;`,
      "for (int at = 0; at < count; at += LANES) {",
      ...this.enter(),
      `for (int block = 0; block < work->quadrature_rows && any(${IS_LIVE}); block++) {`,
      ...this.sumOverPast(),
      ...this.newton(),
      ...this.relabel(),
      ...this.storeSlopes(),
      "}",
      ...this.leave(),
      "}",
      "return 0;",
      "}",
    ];
  }

  /** The start is the first guess for both points. Its slope is kept, since every block weighs it. */
  private enter(): string[] {
    const { start } = this.kernel;
    return [
      ...AXES.map((axis) => `const Vector origin${axis} = load(work->columns[${axis}] + at);`),
      ...ENTRIES.map((k) => `Vector ${this.input(k)} = origin${axisOf(k)};`),
      `Vector first0, first1, label = ${LIMIT}, changed = splat(0);`,
      "{",
      ...this.e.statements(start.statements),
      ...AXES.map((axis) => `first${axis} = ${this.read(start.outputs[axis])};`),
      "}",
    ];
  }

  /**
   * In block n, known = origin + start_n F(origin) + Σ (odd_r F(first point) + even_r F(second point)), where the sum is
   * over r < n and the points are those of block n - 1 - r.
   */
  private sumOverPast(): string[] {
    const known = (k: number): string => this.input(VARIED_INPUT + k);
    const fromStart = (k: number): string => `${this.weight("start", k, "block")} * first${axisOf(k)}`;
    const fromOdd = (k: number): string => `${this.weight("odd", k, "row")} * slope${axisOf(k)}`;
    const fromEven = (k: number): string => `${this.weight("even", k, "row")} * slope${2 + axisOf(k)}`;
    return [
      ...ENTRIES.map((k) => `Vector ${known(k)} = origin${axisOf(k)} + ${fromStart(k)};`),
      "for (long row = 0; row < block; row++) {",
      ...ENTRIES.map((k) => `Vector slope${k} = load(past[block - 1 - row][${k}]);`),
      ...ENTRIES.map((k) => `${known(k)} += ${fromOdd(k)} + ${fromEven(k)};`),
      "}",
    ];
  }

  /** Both points begin at the last block's second. A lane stops by its own test, so its neighbours do not affect it. */
  private newton(): string[] {
    const { step } = this.kernel;
    return [
      ...AXES.map((axis) => `${this.input(2 + axis)} = ${this.input(axis)};`),
      `Mask solving = ${IS_LIVE};`,
      `for (int tries = 0; tries < ${MAX_NEWTON} && any(solving); tries++) {`,
      ...this.e.statements(step.statements),
      ...ENTRIES.map((k) => `${this.input(k)} = pick(solving, ${this.read(step.outputs[k])}, ${this.input(k)});`),
      `solving &= ~${this.read(step.outputs[STATE_SIZE])};`,
      "}",
    ];
  }

  /** A live lane takes the label of its newest point. `changed` is the step at which its label last changed. */
  private relabel(): string[] {
    const { finish } = this.kernel;
    return [
      "{",
      ...this.e.statements(finish.statements),
      `Vector found = pick(solving, splat(${OUTCOMES.singular}), ${this.read(finish.outputs[0])});`,
      `Vector fresh = pick(${IS_LIVE}, found, label);`,
      "changed = pick(is_equal(fresh, label), changed, splat(2 * block + 2));",
      "label = fresh;",
      "}",
    ];
  }

  private storeSlopes(): string[] {
    const { start } = this.kernel;
    return [
      "{",
      ...this.e.statements(start.statements),
      ...ENTRIES.map((k) => `store(past[block][${k}], ${this.read(start.outputs[k])});`),
      "}",
    ];
  }

  /** A start that is still undecided is given the number of all the steps. */
  private leave(): string[] {
    return [
      "store_integers(results->label + at, label);",
      `store_integers(results->iterations + at, pick(is_equal(label, ${LIMIT}), splat(work->max_iter), changed));`,
    ];
  }

  private weight(name: WeightName, entry: number, row: string): string {
    return `splat(weights[${row}][${COLUMNS[name] + weightEntry(entry, this.hasOneOrder)}])`;
  }

  private input(index: number): string {
    return this.e.input(index, 0);
  }

  private read(value: Value): string {
    return this.e.read(value, 0);
  }
}
