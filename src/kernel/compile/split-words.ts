import { InputError } from "../../language/input-error.ts";
import { type Double, DoubleWords, float32Words, isPowerOfTwo, isSingle } from "./double-word.ts";
import type { Graph } from "./graph.ts";
import { isInKernel, type Op, typedName, type Value } from "./ir.ts";
import { reachable } from "./schedule.ts";
import { STATE_SIZE } from "./task.ts";

export const wordSetting = (index: number, word: number): string => `word ${word} of ${index}`;

/** Rewrites values of a double-word format as pairs of single words. A condition is the high word of its pair. */
export class WordSplitter {
  /** What the host has to compute in the wide format. It passes each as two settings. */
  readonly uniforms: Value[] = [];
  private readonly g: Graph;
  private readonly words: DoubleWords;
  private readonly known = new Map<Value, Double>();

  /** The words are built in `graph`, whose format is a single word. */
  constructor(graph: Graph, hasProductError = false) {
    this.g = graph;
    this.words = new DoubleWords(graph, hasProductError);
  }

  split(outputs: readonly Value[]): Double[] {
    for (const value of reachable(outputs, isInKernel))
      if (!this.known.has(value)) this.known.set(value, this.translate(value));
    return outputs.map(this.of);
  }

  private readonly of = (value: Value): Double => this.known.get(value) as Double;

  private translate(value: Value): Double {
    const { g, words } = this;
    if (value.kind === "constant") {
      const [high, low] = g.format.word === "f32" ? float32Words(value.value) : [value.value, 0];
      return { high: g.constant(high), low: g.constant(low) };
    }
    if (!isInKernel(value)) {
      const index = this.uniforms.length;
      this.uniforms.push(value);
      return { high: g.setting(wordSetting(index, 0)), low: g.setting(wordSetting(index, 1)) };
    }
    switch (value.kind) {
      case "input":
        return { high: g.input(value.index), low: g.input(value.index + STATE_SIZE) };
      case "column":
        // A row is its own number, which needs no low word, then two high words, then their low words.
        return { high: g.column(value.index), low: value.index === 0 ? g.constant(0) : g.column(value.index + 2) };
      case "carried":
        return { high: g.carried(2 * value.index), low: g.carried(2 * value.index + 1) };
      case "op": {
        if (value.op === "rough") return this.rough(value.args[0]);
        const args = value.args.map(this.of);
        const powerOfTwo = value.op === "mul" ? value.args.findIndex(isPowerOfTwo) : -1;
        if (powerOfTwo < 0) return this.operate(value.op, args);
        return words.scale(args[1 - powerOfTwo], args[powerOfTwo].high);
      }
      case "result": {
        if (value.of.kind === "host")
          throw new InputError(`${typedName(value.of)} of the unknown has no double words; use f64 or auto`, [
            "precision",
          ]);
        const flat = (values: readonly Value[]): Value[] => values.map(this.of).flatMap(({ high, low }) => [high, low]);
        const results = g.fold(value.of.table, flat(value.of.initial), flat(value.of.next));
        return { high: results[2 * value.index], low: results[2 * value.index + 1] };
      }
      default:
        throw new Error(`a ${value.kind} does not change from pixel to pixel`);
    }
  }

  /** A sum or a product that is wanted in one word is computed in one word. */
  private rough(value: Value): Double {
    const { g, words } = this;
    if (value.kind === "op") {
      const [a, b] = value.args.map(this.of);
      if (value.op === "add") return words.roughSum(a, b);
      if (value.op === "sub") return words.roughSum(a, words.neg(b));
      if (value.op === "mul") return words.single(g.mul(a.high, b.high));
    }
    return words.single(this.of(value).high);
  }

  private operate(op: Op, args: readonly Double[]): Double {
    const { g, words } = this;
    const [a, b, c] = args;
    if ((op === "min" || op === "max") && args.every(isSingle)) return words.single(g.op(op, a.high, b.high));
    switch (op) {
      case "add":
      case "mul":
      case "div":
        return words[op](a, b);
      case "sub":
        return words.add(a, words.neg(b));
      case "neg":
      case "sqrt":
      case "round":
        return words[op](a);
      case "abs":
        return words.select(g.lt(a.high, 0), words.neg(a), a);
      // A NaN in the first place stays, as on the CPU.
      case "min":
        return words.select(words.compare("lt", b, a), b, a);
      case "max":
        return words.select(words.compare("lt", a, b), b, a);
      case "select":
        return words.select(a.high, b, c);
      case "lt":
      case "le":
      case "eq":
        return words.single(words.compare(op, a, b));
      case "truth":
        return words.single(g.pixelCondition(a.high));
      default:
        // The high words decide the rest. Elementary functions do not come here, since they were expanded as series.
        return words.single(g.op(op, ...args.map(({ high }) => high)));
    }
  }
}
