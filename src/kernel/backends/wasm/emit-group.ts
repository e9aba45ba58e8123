import { OUTCOMES } from "../../../language/stop-rule.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../compile/task.ts";
import { block, branchIf, type Code, get, i32, loop, set, v128, when } from "./binary.ts";
import { INTEGERS, increase, ORIGIN, type Place, parameter, type SectionEmitter } from "./emit-section.ts";
import {
  ITERATE_BYTES,
  MAX_INTERLEAVE,
  PARKED,
  type Parameter,
  RECORD_OFFSET,
  RECORDS,
  VECTOR_BYTES,
} from "./layout.ts";

/** The address of the older of the two iterates. */
const OLDER = i32.xor(get(INTEGERS.newest), i32.constant(ITERATE_BYTES));

/** Whether the round is over, and is the last one for an orbit that is at the limit or in a cycle. */
const MAY_GIVE_UP = i32.mul(
  i32.eq(get(INTEGERS.iteration), parameter("end")),
  i32.add(i32.eq(parameter("end"), parameter("maxIter")), parameter("findsCycles")),
);

const record = (name: (typeof RECORDS)[number], v: number): Place => [
  ORIGIN,
  RECORD_OFFSET + (RECORDS.indexOf(name) * MAX_INTERLEAVE + v) * VECTOR_BYTES,
];

const running = (v: number): Code => v128.load(...record("running", v));

/** Stores a value in the lanes of a mask, and leaves the others. */
const storeWhere = (mask: Code, place: Place, value: Code): Code =>
  v128.store(...place, v128.select(mask, value, v128.load(...place)));

/** Whether a word of the state belongs to the newest iterate, and not to the one before. */
const isNewest = (word: number): boolean => word % STATE_SIZE < 2;

/**
 * Emits a round for one group of interleaved vectors. The state goes from one iteration to the next through memory. In
 * locals, each vector would have a loop variable of its own, and V8 would undo the interleaving and order the code by those.
 * Scalar conditions are 0 or 1, so their sum is "or" and their product is "and". `v` is the number of a vector.
 */
export class GroupEmitter {
  private readonly e: SectionEmitter;
  private readonly kernel: Kernel;
  private readonly words: readonly number[];

  constructor(e: SectionEmitter, kernel: Kernel) {
    this.e = e;
    this.kernel = kernel;
    this.words = Array.from({ length: kernel.stateSize }, (_, word) => word);
  }

  /** Gets the group's states: from the starts in the first round, and from the parked states in the others. */
  enter(): Code {
    const { e, kernel, words } = this;
    const loadVaried = kernel.isVaried ? this.loadPoint(VARIED_INPUT, "variedX", "variedY") : [];
    const resume = e.each((v) =>
      words.map((word) => v128.store(...this.state(word, v), v128.load(...this.parked(word, v)))),
    );
    const start = [this.loadPoint(0, "x", "y"), e.statements(kernel.start.statements), this.store(kernel.start, words)];
    const allLanes = v128.splat32(i32.constant(-1));
    return [
      loadVaried,
      when(parameter("begin"), resume, start),
      e.each((v) => v128.store(...record("running", v), allLanes)),
      set(INTEGERS.iteration, parameter("begin")),
    ];
  }

  /**
   * Steps until every lane has ended, or the round has. Whenever one may have, the results of all running lanes are
   * written. A lane that has ended is left to run on, which keeps selects out of the loop.
   */
  iterate(): Code {
    const { e } = this;
    const { step, stateSize } = this.kernel;
    const inRound = i32.lt(get(INTEGERS.iteration), parameter("end"));
    const advance = [
      increase(INTEGERS.iteration, 1),
      this.run(step),
      e.each((v) => set(e.local("mayEnd", v), e.read(step.outputs[stateSize], v))),
      set(INTEGERS.newest, OLDER),
      this.store(step, this.words.filter(isNewest)),
    ];
    const mayHaveEnded = this.anyOf((v) => v128.and(this.local("mayEnd", v), running(v)));
    // The first branch leaves the block, and the second goes back to the top of the loop.
    const repeatUnlessEnded = block(branchIf(0, mayHaveEnded), branchIf(1, inRound));
    const findLabels = this.findLabels();
    const recordFates = e.each((v) => this.recordFates(v));
    const anyRuns = this.anyOf((v) => this.local("running", v));
    return loop(advance, repeatUnlessEnded, findLabels, recordFates, branchIf(0, i32.mul(inRound, anyRuns)));
  }

  /** Parks the orbits that go on, and writes the labels and iterations of all. */
  leave(): Code {
    const { e } = this;
    const hasMoreRounds = i32.lt(parameter("end"), parameter("maxIter"));
    const park = e.each((v) => this.park(v));
    const write = (name: "label" | "iterations", v: number): Code =>
      e.lanes.storeIntegers(...e.integersIn(parameter(name), v), v128.load(...record(name, v)));
    return [
      when(i32.mul(hasMoreRounds, this.anyOf(running)), park),
      e.each((v) => [write("label", v), write("iterations", v)]),
    ];
  }

  /** Loads the words of a point from two arrays, as the inputs from `firstInput` on. */
  private loadPoint(firstInput: number, x: Parameter, y: Parameter): Code {
    const { e } = this;
    return this.words.filter(isNewest).map((word) => {
      const array = parameter(word % 2 === 0 ? x : y);
      const toWord = word < STATE_SIZE ? ORIGIN : parameter("lowOffset");
      return e.each((v) => {
        const [address, offset] = e.floatsIn(array, v);
        return set(e.local(`state${firstInput + word}`, v), v128.load(i32.add(address, toWord), offset));
      });
    });
  }

  /** `settle` gives the usual labels. The longer `finish` runs only for the others, and for end points. */
  private findLabels(): Code {
    const { e } = this;
    const { settle, finish } = this.kernel;
    const usualLabels = [
      this.run(settle),
      e.each((v) => [set(e.local("running", v), running(v)), set(e.local("label", v), e.read(settle.outputs[0], v))]),
    ];
    const anyUnusual = this.anyOf((v) => this.runsWithLabel("lt", v));
    const [label, ...end] = finish.outputs;
    const storeEnd = (v: number): Code =>
      end.map((part, axis) => {
        const place = e.floatsIn(parameter(axis === 0 ? "endX" : "endY"), v);
        return storeWhere(this.local("running", v), place, e.read(part, v));
      });
    const allLabels = [this.run(finish), e.each((v) => [set(e.local("label", v), e.read(label, v)), storeEnd(v)])];
    return [usualLabels, when(end.length > 0 ? i32.add(MAY_GIVE_UP, anyUnusual) : anyUnusual, allLabels)];
  }

  /**
   * Records the label and count of the running lanes. Only those with the limit's label run on. Before the limit, a
   * lane ends only where its own step said that it may, so that its fate does not depend on its neighbours.
   */
  private recordFates(v: number): Code {
    const { e } = this;
    const isRunning = this.local("running", v);
    const isAtLimit = v128.splat32(i32.mul(i32.eq(get(INTEGERS.iteration), parameter("maxIter")), i32.constant(-1)));
    const mayEnd = v128.or(this.local("mayEnd", v), isAtLimit);
    return [
      set(e.local("label", v), v128.select(mayEnd, this.local("label", v), e.constant(OUTCOMES.limit))),
      storeWhere(isRunning, record("label", v), this.local("label", v)),
      storeWhere(isRunning, record("iterations", v), e.lanes.fromInteger(get(INTEGERS.iteration))),
      set(e.local("running", v), this.runsWithLabel("eq", v)),
      v128.store(...record("running", v), isRunning),
    ];
  }

  /** An orbit that is exactly where it was a round ago is in a cycle and will reach the limit, so it is not parked. */
  private park(v: number): Code {
    const { e, words } = this;
    const findsCycles = e.lanes.operation("truth", e.lanes.fromInteger(parameter("findsCycles")));
    const isInCycle = words
      .map((word) => e.lanes.operation("eq", v128.load(...this.state(word, v)), v128.load(...this.parked(word, v))))
      .reduce((a, b) => v128.and(a, b), findsCycles);
    return [
      storeWhere(v128.andNot(running(v), isInCycle), record("label", v), e.constant(PARKED)),
      storeWhere(running(v), record("iterations", v), e.lanes.fromInteger(parameter("maxIter"))),
      words.map((word) => v128.store(...this.parked(word, v), v128.load(...this.state(word, v)))),
    ];
  }

  /** The mask of the running lanes whose label is equal to the limit's, or less. */
  private runsWithLabel(relation: "eq" | "lt", v: number): Code {
    const { e } = this;
    const isRunning = this.local("running", v);
    return v128.and(isRunning, e.lanes.operation(relation, this.local("label", v), e.constant(OUTCOMES.limit)));
  }

  private local(name: "running" | "label" | "mayEnd", v: number): Code {
    return get(this.e.local(name, v));
  }

  /** Loads the words of the state that a section reads, and runs it. */
  private run({ statements, inputs }: Section): Code {
    const { e } = this;
    const load = (word: number): Code =>
      e.each((v) => set(e.local(`state${word}`, v), v128.load(...this.state(word, v))));
    return [this.words.filter((word) => inputs.includes(word)).map(load), e.statements(statements)];
  }

  private store({ outputs }: Section, words: readonly number[]): Code {
    return words.map((word) => this.e.each((v) => v128.store(...this.state(word, v), this.e.read(outputs[word], v))));
  }

  /** Whether any lane of any vector's mask is set. The masks are joined as a tree, which is shorter than a chain. */
  private anyOf(mask: (v: number) => Code): Code {
    const either = (masks: Code[]): Code => {
      if (masks.length === 1) return masks[0];
      const half = Math.floor(masks.length / 2);
      return v128.or(either(masks.slice(0, half)), either(masks.slice(half)));
    };
    return v128.anyTrue(either(this.e.each(mask)));
  }

  /** An iterate holds x and y, and then their low words. */
  private state(word: number, v: number): Place {
    const slot = (word % 2) + 2 * Math.floor(word / STATE_SIZE);
    return [isNewest(word) ? get(INTEGERS.newest) : OLDER, (slot * MAX_INTERLEAVE + v) * VECTOR_BYTES];
  }

  private parked(word: number, v: number): Place {
    const array = i32.add(parameter("states"), i32.mul(parameter("stateStride"), i32.constant(word)));
    return this.e.floatsIn(array, v);
  }
}
