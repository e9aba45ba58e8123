import { MAX_NEWTON } from "../../fde/ode/block-march.ts";
import { branchIf, type Code, get, i32, loop, set, v128, when } from "../../kernel/backends/wasm/binary.ts";
import { overGroups, type WasmCode } from "../../kernel/backends/wasm/emit.ts";
import { INTEGERS, increase, type Place, parameter, SectionEmitter } from "../../kernel/backends/wasm/emit-section.ts";
import { VECTOR_BYTES } from "../../kernel/backends/wasm/layout.ts";
import type { Kernel } from "../../kernel/compile/kernel.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../kernel/compile/task.ts";
import { OUTCOMES } from "../../language/stop-rule.ts";
import { AXES, axisOf, COLUMNS, ENTRIES, INTERLEAVE, type WeightName, weightEntry } from "./weights.ts";

const ROW_BYTES = COLUMNS.length * VECTOR_BYTES;

// The i32 locals. All but the last hold the address of a row of the table.
const CURRENT_ROW = INTEGERS.newest;
const WEIGHT_ROW = INTEGERS.row;
const SLOPE_ROW = INTEGERS.spare;
const NEWTON_STEPS = INTEGERS.iteration;

/** The local from which the kernel reads what the past gives an entry. */
const known = (entry: number): string => `state${VARIED_INPUT + entry}`;

/** The loop of shaders/flow.wgsl. */
export function emitFlowWasm(kernel: Kernel, hasOneOrder: boolean): WasmCode {
  const e = new SectionEmitter(kernel, INTERLEAVE);
  return overGroups(e, new FlowEmitter(e, kernel, hasOneOrder).group());
}

/** Emits the march of one group of starts. `v` is the number of a vector, and a product of scalar conditions is "and". */
class FlowEmitter {
  private readonly e: SectionEmitter;
  private readonly kernel: Kernel;
  private readonly hasOneOrder: boolean;

  constructor(e: SectionEmitter, kernel: Kernel, hasOneOrder: boolean) {
    this.e = e;
    this.kernel = kernel;
    this.hasOneOrder = hasOneOrder;
  }

  /** Goes block by block, until the table ends or every start has escaped or failed. */
  group(): Code {
    const solveBlock = [this.sumOverPast(), this.newton(), this.relabel()];
    const hasMoreBlocks = i32.lt(get(CURRENT_ROW), parameter("quadratureEnd"));
    const anyLive = this.anyOf((v) => this.isLive(v));
    return [
      this.enter(),
      loop(
        solveBlock,
        this.storeSlopes(),
        increase(CURRENT_ROW, ROW_BYTES),
        branchIf(0, i32.mul(hasMoreBlocks, anyLive)),
      ),
      this.leave(),
    ];
  }

  /** The start is the first guess for both points. Its slope is kept, since every block weighs it. */
  private enter(): Code {
    const { e } = this;
    const { start } = this.kernel;
    return [
      this.assign("origin0", (v) => v128.load(...e.floatsIn(parameter("x"), v))),
      this.assign("origin1", (v) => v128.load(...e.floatsIn(parameter("y"), v))),
      ENTRIES.map((k) => this.assign(`state${k}`, (v) => this.local(`origin${axisOf(k)}`, v))),
      e.statements(start.statements),
      AXES.map((axis) => this.assign(`first${axis}`, (v) => e.read(start.outputs[axis], v))),
      this.assign("label", () => e.constant(OUTCOMES.limit)),
      this.assign("steps", () => e.constant(0)),
      set(CURRENT_ROW, parameter("quadrature")),
    ];
  }

  /**
   * In block n, known = origin + start_n F(origin) + Σ (odd_r F(first point) + even_r F(second point)), where the sum is
   * over r < n and the points are those of block n - 1 - r. So the weights are read forwards, and the slopes backwards.
   */
  private sumOverPast(): Code {
    const fromStart = (k: number, v: number): Code =>
      this.add(this.local(`origin${axisOf(k)}`, v), this.weighted("start", k, `first${axisOf(k)}`, v));
    const fromBlock = (k: number, v: number): Code =>
      this.add(this.weighted("odd", k, `slope${axisOf(k)}`, v), this.weighted("even", k, `slope${2 + axisOf(k)}`, v));
    const hasMore = i32.lt(get(WEIGHT_ROW), get(CURRENT_ROW));
    return [
      this.loadWeights("start", CURRENT_ROW),
      ENTRIES.map((k) => this.assign(known(k), (v) => fromStart(k, v))),
      set(SLOPE_ROW, get(CURRENT_ROW)),
      set(WEIGHT_ROW, parameter("quadrature")),
      when(
        hasMore,
        loop(
          increase(SLOPE_ROW, -ROW_BYTES),
          this.loadWeights("odd", WEIGHT_ROW),
          this.loadWeights("even", WEIGHT_ROW),
          ENTRIES.map((k) => this.assign(`slope${k}`, (v) => v128.load(...slopePlace(SLOPE_ROW, k, v)))),
          ENTRIES.map((k) => this.assign(known(k), (v) => this.add(this.local(known(k), v), fromBlock(k, v)))),
          increase(WEIGHT_ROW, ROW_BYTES),
          branchIf(0, hasMore),
        ),
      ),
    ];
  }

  /** Both points begin at the last block's second. A lane stops by its own test, so its neighbours do not affect it. */
  private newton(): Code {
    const { e } = this;
    const { step } = this.kernel;
    const guess = AXES.map((axis) => this.assign(`state${2 + axis}`, (v) => this.local(`state${axis}`, v)));
    const corrected = (k: number, v: number): Code =>
      v128.select(this.local("solving", v), e.read(step.outputs[k], v), this.local(`state${k}`, v));
    const correct = [
      e.statements(step.statements),
      ENTRIES.map((k) => this.assign(`state${k}`, (v) => corrected(k, v))),
      this.assign("solving", (v) => v128.andNot(this.local("solving", v), e.read(step.outputs[STATE_SIZE], v))),
    ];
    const mayGoOn = i32.lt(get(NEWTON_STEPS), i32.constant(MAX_NEWTON));
    const anyUnfinished = this.anyOf((v) => this.local("solving", v));
    return [
      guess,
      this.assign("solving", (v) => this.isLive(v)),
      set(NEWTON_STEPS, i32.constant(0)),
      loop(correct, increase(NEWTON_STEPS, 1), branchIf(0, i32.mul(mayGoOn, anyUnfinished))),
    ];
  }

  /** A live lane takes the label of its newest point. Its count is the step at which its label last changed. */
  private relabel(): Code {
    const { e } = this;
    const { finish } = this.kernel;
    const freshLabel = (v: number): Code => {
      const isLive = this.isLive(v);
      const found = v128.select(this.local("solving", v), e.constant(OUTCOMES.singular), e.read(finish.outputs[0], v));
      return v128.select(isLive, found, this.local("label", v));
    };
    const count = (v: number): Code => {
      const isUnchanged = e.lanes.operation("eq", this.local("fresh", v), this.local("label", v));
      return v128.select(isUnchanged, this.local("count", v), this.local("steps", v));
    };
    return [
      e.statements(finish.statements),
      this.assign("fresh", freshLabel),
      this.assign("steps", (v) => this.add(this.local("steps", v), e.constant(2))),
      this.assign("count", count),
      this.assign("label", (v) => this.local("fresh", v)),
    ];
  }

  private storeSlopes(): Code {
    const { e } = this;
    const { start } = this.kernel;
    return [
      e.statements(start.statements),
      ENTRIES.map((k) => e.each((v) => v128.store(...slopePlace(CURRENT_ROW, k, v), e.read(start.outputs[k], v)))),
    ];
  }

  /** A start that is still undecided is given the number of all the steps. */
  private leave(): Code {
    const { e } = this;
    return e.each((v) => {
      const label = this.local("label", v);
      const isUndecided = e.lanes.operation("eq", label, e.constant(OUTCOMES.limit));
      const iterations = v128.select(isUndecided, this.local("steps", v), this.local("count", v));
      return [
        e.lanes.storeIntegers(...e.integersIn(parameter("label"), v), label),
        e.lanes.storeIntegers(...e.integersIn(parameter("iterations"), v), iterations),
      ];
    });
  }

  private loadWeights(name: WeightName, row: number): Code {
    return ENTRIES.filter((k) => weightEntry(k, this.hasOneOrder) === k).map((k) =>
      set(this.e.local(`${name}${k}`, 0), v128.load(get(row), (COLUMNS[name] + k) * VECTOR_BYTES)),
    );
  }

  /** An entry's weight times the slope in a local. */
  private weighted(name: WeightName, entry: number, slope: string, v: number): Code {
    return this.e.lanes.operation(
      "mul",
      this.local(`${name}${weightEntry(entry, this.hasOneOrder)}`, 0),
      this.local(slope, v),
    );
  }

  /** A lane is live until it escapes or fails. One near an equilibrium may still leave it. */
  private isLive(v: number): Code {
    return this.e.lanes.operation("le", this.e.constant(OUTCOMES.limit), this.local("label", v));
  }

  private anyOf(mask: (v: number) => Code): Code {
    return v128.anyTrue(this.e.each(mask).reduce((a, b) => v128.or(a, b)));
  }

  private add(a: Code, b: Code): Code {
    return this.e.lanes.operation("add", a, b);
  }

  private local(name: string, v: number): Code {
    return get(this.e.local(name, v));
  }

  private assign(name: string, value: (v: number) => Code): Code {
    return this.e.each((v) => set(this.e.local(name, v), value(v)));
  }
}

function slopePlace(row: number, entry: number, v: number): Place {
  return [get(row), (COLUMNS.slopes + ENTRIES.length * v + entry) * VECTOR_BYTES];
}
