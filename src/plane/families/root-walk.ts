// The kernel that follows all the roots of a family's polynomial along the rows of a plane, by Aberth's iteration.

import { BRANCH, PointLowering, type Vouched } from "../../analysis/family/lower-points.ts";
import type { MovingPoints, Recipe as PointRecipe } from "../../analysis/family/points.ts";
import { settingsOf, shapeOf, type Tables, tablesOf } from "../../analysis/family/tables.ts";
import type { Engine, Tile } from "../../kernel/backends/engine.ts";
import type { Recipe } from "../../kernel/backends/recipe.ts";
import { emitWalkWasm } from "../../kernel/backends/walk/emit-wasm.ts";
import { FIRST_STATE_INPUT } from "../../kernel/backends/walk/layout.ts";
import type { Walk, WalkedFates } from "../../kernel/backends/walk/runner.ts";
import { Graph, type Operand } from "../../kernel/compile/graph.ts";
import { float64Inputs } from "../../kernel/compile/inputs.ts";
import type { Value } from "../../kernel/compile/ir.ts";
import { type Kernel, plainKernel, type Target } from "../../kernel/compile/kernel.ts";
import { type Pair, Pairs } from "../../kernel/compile/pairs.ts";
import { aberthSweep, CLOSED_FORM_DEGREE, startsForRoots } from "../../kernel/compile/polynomial-roots.ts";
import { schedule } from "../../kernel/compile/schedule.ts";
import type { Ending } from "../../kernel/compile/task.ts";
import { complex } from "../../numbers/complex.ts";

/** The code of a sweep grows as the square of the degree, and that of the sorting as the square of the points. */
const LARGEST = { degree: 20, points: 24 };
/** The roots are found afresh after so many pixels. */
const STRETCH = 32;
const MAX_SWEEPS = 80;
/** A pixel takes about so many sweeps, its share of the fresh start included. */
const USUAL_SWEEPS = 3;

/** The state is the roots and then the sweeps that are left, or one of these. */
const STATUS = { failed: 0, settled: -1 };

/** What a kind makes of the roots at each pixel. */
export interface Outcome {
  readonly name: string;
  readonly resultsPerPixel: number;
  /** Estimates of time multiply by a pixel's count, which is usually about this. */
  readonly usualCount: number;
  lower(c: Pairs, points: PointLowering, powers: Vouched<Pair>): [label: Operand, count: Operand, ...results: Value[]];
}

export class RootWalk {
  private readonly points: PointRecipe;
  private readonly tables: Tables;
  private readonly outcome: Outcome;
  private readonly degree: number;

  /** Only derived points over a complex parameter have a walk, and only if they are not too many. */
  static of({ recipe, most }: MovingPoints, outcome: Outcome): RootWalk | undefined {
    if (!recipe || recipe.selection === "real") return undefined;
    const walk = new RootWalk(recipe, outcome);
    const turns = recipe.selection === "distinct" ? 1 : recipe.family.symmetry;
    const isShort = walk.degree <= LARGEST.degree && Math.max(most, walk.degree * turns) <= LARGEST.points;
    return isShort ? walk : undefined;
  }

  private constructor(points: PointRecipe, outcome: Outcome) {
    this.points = points;
    this.tables = tablesOf(points);
    this.outcome = outcome;
    this.degree = Math.max(0, this.tables.powers.length - 1);
  }

  /** It runs in float64 on the CPU. `ending` is any, since no orbit is followed. */
  recipe(ending: Ending): Recipe {
    const { points, tables, outcome } = this;
    const { selection, family, branch } = points;
    const settings = settingsOf(tables).set(BRANCH, complex(branch ?? 0));
    return {
      key: `${outcome.name} ${selection} ${family.symmetry} ${branch === undefined} ${shapeOf(tables)}`,
      maxIter: outcome.usualCount,
      withEnds: false,
      maxRoots: 0,
      compile: (_, target) => this.compile(target),
      inputs: async (kernel) => float64Inputs(kernel, ending, settings),
      cost({ start, step, finish }) {
        const operations = start.statements.length + USUAL_SWEEPS * step.statements.length + finish.statements.length;
        return { operations: operations / outcome.usualCount, passes: 1 };
      },
      loops: {
        wasm: emitWalkWasm,
        c: async (kernel) => (await import("../../kernel/backends/walk/emit-c.ts")).emitWalkC(kernel),
        wgsl() {
          throw new Error("a walk needs float64, which no shader has");
        },
        stateBytes: 0,
      },
    };
  }

  /** Runs a tile on an engine of that recipe. `room` and `into` are both shared memory, or both left out. */
  run(engine: Engine, { starts, first, count, into }: Omit<Tile, "roots">, room?: Float64Array): Promise<WalkedFates> {
    const walk: Walk = {
      stateSize: this.stateSize,
      resultsPerPixel: this.outcome.resultsPerPixel,
      stretch: STRETCH,
      room,
    };
    const tile = { starts, first, count, roots: [], into, walk };
    return engine.run(tile) as Promise<WalkedFates>;
  }

  private get stateSize(): number {
    return 2 * this.degree + 1;
  }

  private compile({ expansions }: Target): Kernel {
    const { degree, stateSize } = this;
    const g = new Graph("f64", expansions);
    const c = new Pairs(g);
    const points = new PointLowering(c, this.points, this.tables, c.pair(g.input(0), g.input(1)));
    const word = (k: number): Value => g.input(FIRST_STATE_INPUT + k);
    const roots = Array.from({ length: degree }, (_, k) => c.pair(word(2 * k), word(2 * k + 1)));
    const status = word(2 * degree);
    const isSettled = g.eq(status, STATUS.settled);
    const rootsWhere = (condition: Value, some: readonly Pair[], others: readonly Pair[]): Value[] =>
      some.map((root, k) => c.select(condition, root, others[k])).flatMap(({ re, im }) => [re, im]);

    // A closed form is nearer than the last pixel's roots.
    const fresh = degree > 0 ? startsForRoots(c, points.coefficients) : [];
    const continues = degree > CLOSED_FORM_DEGREE ? isSettled : g.constant(0);
    const allowed = g.select(points.isUsual(), MAX_SWEEPS, STATUS.failed);
    const start = schedule([...rootsWhere(continues, roots, fresh), allowed]);

    const sweep = aberthSweep(c, points.coefficients, roots);
    const isRunning = g.lt(STATUS.failed, status);
    const next = g.select(isRunning, g.select(sweep.isSettled, STATUS.settled, g.sub(status, 1)), status);
    const step = schedule([...rootsWhere(isRunning, sweep.roots, roots), next, g.lt(STATUS.failed, next)]);

    const outputs = this.outcome.lower(c, points, { values: roots, isSure: isSettled });
    const finish = schedule(outputs.map((output) => g.asValue(output)));
    return plainKernel({ precision: "f64", stateSize, isVaried: false, start, step, finish });
  }
}
