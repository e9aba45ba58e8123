import { OUTCOMES } from "../../../language/stop-rule.ts";
import type { Kernel } from "../../compile/kernel.ts";
import { columnInputs } from "../cpu/program.ts";
import { CSectionEmitter } from "./emit-section.ts";

const LIMIT = `splat(${OUTCOMES.limit})`;

/** Writes `follow` of shaders/tile.c for an iterative method. It decides each orbit's fate as wasm/emit-group.ts does. */
export class OrbitEmitter {
  private readonly e: CSectionEmitter;
  private readonly kernel: Kernel;
  private readonly words: readonly number[];
  /** The inputs that `finish` is given: the state, and then the varied parameter. */
  private readonly inputs: readonly number[];

  constructor(kernel: Kernel, interleave: number) {
    this.e = new CSectionEmitter(kernel, interleave);
    this.kernel = kernel;
    this.words = Array.from({ length: kernel.stateSize }, (_, word) => word);
    this.inputs = [...this.words, ...columnInputs(kernel).varied];
  }

  emit(): string[] {
    const { start, step, settle } = this.kernel;
    return [
      ...this.finish(),
      "static int follow(Work *work, Results *results, int count, int begin, int end, int finds_cycles) {",
      ...this.e.loadFixed([start, step, settle]),
      "const int max_iter = work->max_iter;",
      "int listed = 0;",
      "for (int at = 0; at < count; at += GROUP) {",
      ...this.enter(),
      "for (int iteration = begin + 1;; iteration++) {",
      ...this.advance(),
      ...this.findLabels(),
      ...this.recordFates(),
      "}",
      ...this.leave(),
      "}",
      "return listed;",
      "}",
    ];
  }

  /** It is long and seldom needed, so it is compiled once and not for each vector. It stores the ends of the running lanes. */
  private finish(): string[] {
    const { finish } = this.kernel;
    const e = new CSectionEmitter(this.kernel, 1);
    const [label, ...end] = finish.outputs;
    return [
      "static __attribute__((noinline))",
      "Vector finish(Work *work, Results *results, int at, Mask running, const Vector *inputs) {",
      ...e.loadFixed([finish]),
      ...this.inputs.map((input, k) => `Vector ${e.input(input, 0)} = inputs[${k}];`),
      ...e.statements(finish.statements),
      ...end.map((part, axis) => {
        const place = `results->ends[${axis}] + at`;
        return `store(${place}, pick(running, ${e.read(part, 0)}, load(${place})));`;
      }),
      `return ${e.read(label, 0)};`,
      "}",
    ];
  }

  /** Gets the group's states: from the starts in the first round, and from the parked states in the others. */
  private enter(): string[] {
    const { e, words } = this;
    const { start } = this.kernel;
    const { own, varied } = columnInputs(this.kernel);
    const column = (k: number, v: number): string => `load(work->columns[${k}] + ${placeOf(v)})`;
    return [
      ...e.each((v) => [
        ...words.map((word) => `Vector ${e.input(word, v)} = splat(0);`),
        ...varied.map((input, k) => `Vector ${e.input(input, v)} = ${column(own.length + k, v)};`),
        `Vector label${v} = ${LIMIT}, count${v} = splat(max_iter);`,
        `Mask running${v} = EVERY_LANE;`,
      ]),
      "if (begin) {",
      ...e.each((v) => words.map((word) => `${e.input(word, v)} = load(${parkedAt(word, v)});`)),
      "} else {",
      ...e.each((v) => own.map((input, k) => `${e.input(input, v)} = ${column(k, v)};`)),
      ...e.statements(start.statements),
      ...e.assign(e.input, start.outputs),
      "}",
    ];
  }

  /** Steps until some lane may have ended. A lane that has ended is left to run on, which keeps selects out of the loop. */
  private advance(): string[] {
    const { e } = this;
    const { step, stateSize } = this.kernel;
    return [
      ...e.each((v) => `Mask may_end${v};`),
      "{",
      ...e.statements(step.statements),
      ...e.each((v) => `may_end${v} = running${v} & ${e.read(step.outputs[stateSize], v)};`),
      ...e.assign(e.input, step.outputs.slice(0, stateSize)),
      "}",
      `if (__builtin_expect(!${this.anyOf((v) => `may_end${v}`)} && iteration < end, 1)) continue;`,
    ];
  }

  /** `settle` gives the usual labels. The longer `finish` runs only for the others, and for end points. */
  private findLabels(): string[] {
    const { e } = this;
    const { settle } = this.kernel;
    const isUnusual = (v: number): string => `(may_end${v} & is_less(found${v}, ${LIMIT}))`;
    const inputsOf = (v: number): string => this.inputs.map((input) => e.input(input, v)).join(", ");
    return [
      ...e.each((v) => `Vector found${v};`),
      "{",
      ...e.statements(settle.statements),
      ...e.each((v) => `found${v} = ${e.read(settle.outputs[0], v)};`),
      "}",
      // At the limit every lane takes the label that was found for it.
      `if (iteration == max_iter) ${e.each((v) => `may_end${v} = running${v}`).join(", ")};`,
      // The end of a round is the last that is seen of an orbit at the limit or in a cycle.
      "const int wants_ends = WITH_ENDS && iteration == end && (end == max_iter || finds_cycles);",
      `if (__builtin_expect(wants_ends || ${this.anyOf(isUnusual)}, 0)) {`,
      // The inputs wait in an array during the calls, so that the compiler need not keep them in memory throughout.
      `Vector inputs[][${this.inputs.length}] = {${e.each((v) => `{${inputsOf(v)}}`).join(", ")}};`,
      ...e.each(
        (v) => `if (any(running${v})) found${v} = finish(work, results, ${placeOf(v)}, running${v}, inputs[${v}]);`,
      ),
      ...e.each((v) => this.inputs.map((input, k) => `${e.input(input, v)} = inputs[${v}][${k}];`)),
      "}",
    ];
  }

  /** A lane ends only where its own step said that it may, so its fate does not depend on its neighbours. */
  private recordFates(): string[] {
    return [
      ...this.e.each((v) => [
        `Mask ended${v} = may_end${v} & ~is_equal(found${v}, ${LIMIT});`,
        `label${v} = pick(ended${v}, found${v}, label${v});`,
        `count${v} = pick(ended${v}, splat(iteration), count${v});`,
        `running${v} ^= ended${v};`,
      ]),
      `if (iteration == end || !${this.anyOf((v) => `running${v}`)}) break;`,
    ];
  }

  /** An orbit that is exactly where it was a round ago is in a cycle and will reach the limit, so it is not parked. */
  private leave(): string[] {
    const { e, words } = this;
    const isInCycle = (v: number): string =>
      words.map((word) => `is_equal(${e.input(word, v)}, load(${parkedAt(word, v)}))`).join(" & ");
    return [
      ...e.each((v) => [
        `store_integers(results->label + ${placeOf(v)}, label${v});`,
        `store_integers(results->iterations + ${placeOf(v)}, count${v});`,
      ]),
      `if (end == max_iter || !${this.anyOf((v) => `running${v}`)}) continue;`,
      ...e.each((v) => [
        `if (finds_cycles) running${v} &= ~(${isInCycle(v)});`,
        ...words.map((word) => `store(${parkedAt(word, v)}, ${e.input(word, v)});`),
        `listed = park(work, listed, lanes_of(running${v}), ${placeOf(v)}, count);`,
      ]),
    ];
  }

  private anyOf(mask: (v: number) => string): string {
    return `any(${this.e.each(mask).join(" | ")})`;
  }
}

/** Where a vector of the current group begins, in an array with an entry for each orbit. */
export const placeOf = (v: number): string => `at + ${v} * LANES`;

const parkedAt = (word: number, v: number): string => `work->states[${word}] + ${placeOf(v)}`;
