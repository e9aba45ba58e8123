import { OUTCOMES } from "../../../language/stop-rule.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Section } from "../../compile/schedule.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../compile/task.ts";
import { block, branchIf, type Code, get, i32, loop, set, v128, when } from "./binary.ts";
import { INTEGERS, ORIGIN, parameter, type SectionEmitter } from "./emit-section.ts";
import {
  ITERATE_BYTES,
  MAX_INTERLEAVE,
  PARKED,
  type Parameter,
  RECORD_OFFSET,
  RECORDS,
  VECTOR_BYTES,
} from "./layout.ts";

type Place = [address: Code, offset: number];

const OLDER = i32.xor(get(INTEGERS.newest), i32.constant(ITERATE_BYTES));

const record = (name: (typeof RECORDS)[number], v: number): Place => [
  ORIGIN,
  RECORD_OFFSET + (RECORDS.indexOf(name) * MAX_INTERLEAVE + v) * VECTOR_BYTES,
];

const running = (v: number): Code => v128.load(...record("running", v));

/** Whether a word of the state belongs to the newest iterate, and not to the one before. */
const isNewest = (word: number): boolean => word % STATE_SIZE < 2;

/**
 * Emits a round for one group of interleaved vectors. The state goes from one iteration to the next through memory. In
 * locals, each vector would have a loop variable of its own, and V8 would undo the interleaving and order the code by those.
 */
export class GroupEmitter {
  private readonly e: SectionEmitter;
  private readonly kernel: Kernel;
  private readonly words: readonly number[];

  constructor(e: SectionEmitter, kernel: Kernel) {
    [this.e, this.kernel] = [e, kernel];
    this.words = Array.from({ length: kernel.stateSize }, (_, word) => word);
  }

  /** From the starts in the first round, and from the parked states in the others. */
  enter(): Code {
    const { e, kernel, words } = this;
    const load = (first: number, x: Code, y: Code): Code =>
      words.filter(isNewest).map((word) => {
        const address = i32.add(word % 2 ? y : x, word < STATE_SIZE ? ORIGIN : parameter("lowOffset"));
        return e.each((v) => set(e.local(`state${first + word}`, v), v128.load(address, v * VECTOR_BYTES)));
      });
    return [
      kernel.isVaried ? load(VARIED_INPUT, this.floats("variedX", 0)[0], this.floats("variedY", 0)[0]) : [],
      when(
        parameter("begin"),
        e.each((v) => words.map((word) => v128.store(...this.state(word, v), v128.load(...this.parked(word, v))))),
        [
          load(0, this.floats("x", 0)[0], this.floats("y", 0)[0]),
          e.statements(kernel.start.statements),
          this.store(kernel.start, words),
        ],
      ),
      e.each((v) => v128.store(...record("running", v), v128.splat32(i32.constant(-1)))),
      set(INTEGERS.iteration, parameter("begin")),
    ];
  }

  /**
   * Steps until every lane has ended, or the round has. Whenever one may have, the results of all running lanes are
   * written. A lane that has ended is left to run on, which keeps selects out of the loop.
   */
  iterate(): Code {
    const { e, words } = this;
    const { step, finish, settle, stateSize } = this.kernel;
    const iteration = get(INTEGERS.iteration);
    const inRound = i32.lt(iteration, parameter("end"));
    const write = (place: Place, v: number, value: Code): Code =>
      v128.store(...place, v128.select(get(e.local("running", v)), value, v128.load(...place)));
    const [label, ...end] = finish.outputs;
    const labelIs = (relation: "eq" | "lt", v: number): Code =>
      v128.and(
        get(e.local("running", v)),
        e.lanes.operation(relation, get(e.local("label", v)), e.constant(OUTCOMES.limit)),
      );
    return loop(
      set(INTEGERS.iteration, i32.add(iteration, i32.constant(1))),
      this.run(step),
      set(INTEGERS.newest, OLDER),
      this.store(step, words.filter(isNewest)),
      block(
        branchIf(
          0,
          this.anyOf((v) => v128.and(e.read(step.outputs[stateSize], v), running(v))),
        ),
        branchIf(1, inRound),
      ),
      this.run(settle),
      e.each((v) => [set(e.local("running", v), running(v)), set(e.local("label", v), e.read(settle.outputs[0], v))]),
      when(
        i32.add(
          i32.eq(iteration, parameter("end")),
          this.anyOf((v) => labelIs("lt", v)),
        ),
        [
          this.run(finish),
          e.each((v) => [
            set(e.local("label", v), e.read(label, v)),
            end.map((part, k) => write(this.floats(k === 0 ? "endX" : "endY", v), v, e.read(part, v))),
          ]),
        ],
      ),
      e.each((v) => [
        write(record("label", v), v, get(e.local("label", v))),
        write(record("iterations", v), v, e.lanes.fromInteger(iteration)),
        set(e.local("running", v), labelIs("eq", v)),
        v128.store(...record("running", v), get(e.local("running", v))),
      ]),
      branchIf(
        0,
        i32.mul(
          inRound,
          this.anyOf((v) => get(e.local("running", v))),
        ),
      ),
    );
  }

  /** Parks the orbits that go on. One that is exactly where it was a round ago is in a cycle, and will reach the limit. */
  leave(): Code {
    const { e, words } = this;
    const replace = (place: Place, mask: Code, value: Code): Code =>
      v128.store(...place, v128.select(mask, value, v128.load(...place)));
    const park = (v: number): Code => {
      const isUnmoved = words
        .map((word) => e.lanes.operation("eq", v128.load(...this.state(word, v)), v128.load(...this.parked(word, v))))
        .reduce((a, b) => v128.and(a, b), e.lanes.operation("truth", e.lanes.fromInteger(parameter("findsCycles"))));
      return [
        replace(record("label", v), v128.andNot(running(v), isUnmoved), e.constant(PARKED)),
        replace(record("iterations", v), running(v), e.lanes.fromInteger(parameter("maxIter"))),
        words.map((word) => v128.store(...this.parked(word, v), v128.load(...this.state(word, v)))),
      ];
    };
    return [
      when(i32.mul(i32.lt(parameter("end"), parameter("maxIter")), this.anyOf(running)), e.each(park)),
      e.each((v) =>
        (["label", "iterations"] as const).map((name) =>
          e.lanes.storeIntegers(...this.entries(parameter(name), v, 4), v128.load(...record(name, v))),
        ),
      ),
    ];
  }

  private run({ statements, inputs }: Section): Code {
    const { e } = this;
    const load = (word: number): Code =>
      e.each((v) => set(e.local(`state${word}`, v), v128.load(...this.state(word, v))));
    return [this.words.filter((word) => inputs.includes(word)).map(load), e.statements(statements)];
  }

  private store({ outputs }: Section, words: readonly number[]): Code {
    return words.map((word) => this.e.each((v) => v128.store(...this.state(word, v), this.e.read(outputs[word], v))));
  }

  private anyOf(mask: (v: number) => Code): Code {
    const either = (masks: Code[]): Code =>
      masks.length > 1
        ? v128.or(either(masks.slice(0, masks.length >> 1)), either(masks.slice(masks.length >> 1)))
        : masks[0];
    return v128.anyTrue(either(this.e.each(mask)));
  }

  private state(word: number, v: number): Place {
    const slot = (word % 2) + 2 * Math.floor(word / STATE_SIZE);
    return [isNewest(word) ? get(INTEGERS.newest) : OLDER, (slot * MAX_INTERLEAVE + v) * VECTOR_BYTES];
  }

  private parked(word: number, v: number): Place {
    const array = i32.add(parameter("states"), i32.mul(parameter("stateStride"), i32.constant(word)));
    return this.entries(array, v, VECTOR_BYTES / this.e.lanes.count);
  }

  private floats(array: Parameter, v: number): Place {
    return this.entries(parameter(array), v, VECTOR_BYTES / this.e.lanes.count);
  }

  /** A vector of the current group, in an array of entries of so many bytes. */
  private entries(array: Code, v: number, bytes: number): Place {
    return [i32.add(array, i32.mul(get(INTEGERS.done), i32.constant(bytes))), v * this.e.lanes.count * bytes];
  }
}
