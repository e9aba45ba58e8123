import { Decimal } from "../../numbers/decimal.ts";
import { FLOAT64, isExact } from "./evaluate.ts";
import {
  type Definition,
  FORMATS,
  type Fold,
  type HostCall,
  isInKernel,
  type Op,
  operandsOf,
  type Precision,
  RATE,
  type Value,
} from "./ir.ts";
import { HOPELESS_SIZE, kernelTooLong } from "./too-long.ts";

export type Operand = Value | number;

/** Operations that a device lacks, written in those it has. */
export type Expansions = Partial<Record<Op, (graph: Graph, ...args: Value[]) => Value>>;

export const isConstant = (value: Value, number: number): boolean =>
  value.kind === "constant" && value.value === number;

/** The a of a value -a. */
export const negated = (value: Value): Value | undefined =>
  value.kind === "op" && value.op === "neg" ? value.args[0] : undefined;

/** Builds values. Constants are folded, identities dropped and equal values shared as they are made. */
export class Graph {
  readonly format: (typeof FORMATS)[Precision];
  /** Whether float64 is as good as the format. Otherwise what it would round is left to the host. */
  private readonly foldsAll: boolean;
  private readonly expansions: Expansions;
  private readonly values = new Map<string, Value>();
  private readonly expanded = new Map<string, Value>();
  private readonly sources = new Map<string, Fold | HostCall>();

  constructor(precision: Precision, expansions: Expansions = {}) {
    this.format = FORMATS[precision];
    this.foldsAll = this.format.bits <= 53;
    this.expansions = expansions;
  }

  constant(value: number): Value {
    // Shader languages have no literal for what is not finite, so such a number arrives as a uniform.
    const rate = Math.abs(value) <= 2 ** this.format.maxExponent ? RATE.constant : RATE.uniform;
    // Adding 0 turns -0 into 0.
    return this.intern(`#${value}`, { kind: "constant", value: value + 0 }, rate);
  }

  /** A literal. Where float64 would round it and the format would notice, the host reads its digits instead. */
  decimal(text: string): Value {
    const isHeld = this.foldsAll || Decimal.parse(text)?.minus(Decimal.ofBinary(Number(text))).sign === 0;
    return isHeld ? this.constant(Number(text)) : this.intern(`#"${text}"`, { kind: "decimal", text }, RATE.uniform);
  }

  asValue(operand: Operand): Value {
    return typeof operand === "number" ? this.constant(operand) : operand;
  }

  get pi(): Value {
    return this.op("atan2", 0, -1);
  }

  get ln2(): Value {
    return this.op("log", 2);
  }

  setting(name: string): Value {
    return this.intern(`$${name}`, { kind: "setting", name }, RATE.uniform);
  }

  input(index: number): Value {
    return this.intern(`input ${index}`, { kind: "input", index }, RATE.pixel);
  }

  readonly add = (a: Operand, b: Operand): Value => this.op("add", a, b);
  readonly sub = (a: Operand, b: Operand): Value => this.op("sub", a, b);
  readonly mul = (a: Operand, b: Operand): Value => this.op("mul", a, b);
  readonly div = (a: Operand, b: Operand): Value => this.op("div", a, b);
  readonly neg = (a: Operand): Value => this.op("neg", a);
  readonly abs = (a: Operand): Value => this.op("abs", a);
  readonly lt = (a: Operand, b: Operand): Value => this.op("lt", a, b);
  readonly eq = (a: Operand, b: Operand): Value => this.op("eq", a, b);
  readonly and = (a: Operand, b: Operand): Value => this.op("and", a, b);
  readonly or = (a: Operand, b: Operand): Value => this.op("or", a, b);
  readonly select = (condition: Value, a: Operand, b: Operand): Value => this.op("select", condition, a, b);

  op(op: Op, ...operands: Operand[]): Value {
    let args = operands.map((operand) => this.asValue(operand));
    const simpler = this.foldConstants(op, args) ?? this.simplify(op, args);
    if (simpler) return simpler;

    const rate = rateOf(args);
    if (rate >= RATE.pixel) {
      const expansion = this.expansions[op];
      if (expansion) return this.expand(`${op} ${idsOf(args)}`, () => expansion(this, ...args));
      if (op === "and" || op === "or") args = args.map((arg) => this.pixelCondition(arg));
      if (op === "select") args[0] = this.pixelCondition(args[0]);
    }
    // With their operands in one order, a + b and b + a are one value.
    if (op === "add" || op === "mul") args.sort((a, b) => a.id - b.id);
    return this.intern(`${op} ${idsOf(args)}`, { kind: "op", op, args }, rate);
  }

  /** The same condition, as the kernel holds it. The host passes its own as numbers. */
  pixelCondition(condition: Value): Value {
    if (condition.rate >= RATE.pixel) return condition;
    return this.intern(`truth ${condition.id}`, { kind: "op", op: "truth", args: [condition] }, RATE.pixel);
  }

  /** The real and the imaginary part of a special function. */
  hostCall(name: HostCall["name"], args: readonly Value[]): Value[] {
    const numbers = constantsOf(args);
    if (numbers && this.foldsAll) return FLOAT64.call(name, numbers).map((part) => this.constant(part));
    return this.results(`${name} ${idsOf(args)}`, { kind: "host", name, args }, 2);
  }

  column(index: number): Value {
    return this.intern(`column ${index}`, { kind: "column", index }, RATE.row);
  }

  carried(index: number): Value {
    return this.intern(`carried ${index}`, { kind: "carried", index }, RATE.row);
  }

  /** The results of a loop over a table. `next` is made of the `column` and `carried` values. */
  fold(table: Fold["table"], start: readonly Operand[], next: readonly Value[]): Value[] {
    const initial = start.map((operand) => this.asValue(operand));
    return this.results(
      `${table} ${idsOf(initial)} ${idsOf(next)}`,
      { kind: "fold", table, initial, next },
      next.length,
    );
  }

  /** c[0] + c[1] x + ..., by Horner's rule. */
  polynomial(x: Value, coefficients: readonly Value[]): Value {
    return coefficients.reduceRight((sum, c) => this.add(this.mul(sum, x), c), this.constant(0));
  }

  private foldConstants(op: Op, args: readonly Value[]): Value | undefined {
    const numbers = constantsOf(args);
    if (!numbers) return undefined;
    const result = FLOAT64.apply(op, numbers);
    return this.foldsAll || isExact(op, numbers, result) ? this.constant(result) : undefined;
  }

  private expand(key: string, build: () => Value): Value {
    const value = this.expanded.get(key) ?? build();
    this.expanded.set(key, value);
    return value;
  }

  private results(key: string, source: Fold | HostCall, count: number): Value[] {
    const of = this.sources.get(key) ?? source;
    this.sources.set(key, of);
    return Array.from({ length: count }, (_, index) => {
      const definition = { kind: "result", of, index } as const;
      const rate = of.kind === "host" ? rateOf(operandsOf(definition)) : RATE.pixel;
      return this.intern(`${key}.${index}`, definition, rate);
    });
  }

  private intern(key: string, definition: Definition, rate: number): Value {
    const known = this.values.get(key);
    if (known) return known;
    const value = Object.assign(definition, { id: this.values.size, rate });
    this.values.set(key, value);
    if (this.values.size > HOPELESS_SIZE) throw kernelTooLong();
    return value;
  }

  // 0 * a and a - a are taken as 0 even though a might not be finite: they stand for terms that are absent, such as the
  // imaginary part of a real number or a zero of a sparse Jacobian. Signs move outwards, where sums absorb them.
  private simplify(op: Op, [a, b, c]: Value[]): Value | undefined {
    switch (op) {
      case "add":
        return this.simplifySum(a, b);
      case "sub":
        return this.simplifyDifference(a, b);
      case "mul":
        return this.simplifyProduct(a, b);
      case "neg":
        return negated(a);
      case "rough":
        return this.format.words === 1 ? a : undefined;
      case "and":
        if (a.kind === "constant") return a.value ? b : a;
        return b.kind === "constant" ? this.and(b, a) : undefined;
      case "or":
        if (a.kind === "constant") return a.value ? a : b;
        return b.kind === "constant" ? this.or(b, a) : undefined;
      case "select":
        if (a.kind === "constant") return a.value ? b : c;
        return b === c ? b : undefined;
      default:
        return undefined;
    }
  }

  private simplifySum(a: Value, b: Value): Value | undefined {
    if (isConstant(a, 0)) return b;
    if (isConstant(b, 0)) return a;
    const minusB = negated(b);
    if (minusB) return this.sub(a, minusB);
    const minusA = negated(a);
    if (minusA) return this.sub(b, minusA);
    return undefined;
  }

  private simplifyDifference(a: Value, b: Value): Value | undefined {
    if (a === b) return this.constant(0);
    if (isConstant(b, 0)) return a;
    if (isConstant(a, 0)) return this.neg(b);
    const minusB = negated(b);
    if (minusB) return this.add(a, minusB);
    const minusA = negated(a);
    if (minusA) return this.neg(this.add(minusA, b));
    return undefined;
  }

  private simplifyProduct(a: Value, b: Value): Value | undefined {
    if (isConstant(a, 0) || isConstant(b, 1)) return a;
    if (isConstant(b, 0) || isConstant(a, 1)) return b;
    if (isConstant(a, -1)) return this.neg(b);
    if (isConstant(b, -1)) return this.neg(a);
    const minusA = negated(a);
    if (minusA) return this.neg(this.mul(minusA, b));
    const minusB = negated(b);
    if (minusB) return this.neg(this.mul(a, minusB));
    if (a.kind === "constant") return this.simplifyMultiple(a.value, b);
    return b.kind === "constant" ? this.simplifyMultiple(b.value, a) : undefined;
  }

  /** Doubling is exact. So c (a + a) is (2c) a, and 2a is a + a, which leaves the multipliers free. */
  private simplifyMultiple(factor: number, value: Value): Value | undefined {
    if (!isInKernel(value)) return undefined;
    const isDoubled = value.kind === "op" && value.op === "add" && value.args[0] === value.args[1];
    if (isDoubled && Math.abs(2 * factor) <= 2 ** this.format.maxExponent) return this.mul(2 * factor, value.args[0]);
    return factor === 2 ? this.add(value, value) : undefined;
  }
}

/** An operation that was not folded is at least a uniform. */
const rateOf = (args: readonly Value[]): number =>
  args.reduce<number>((most, { rate }) => Math.max(most, rate), RATE.uniform);

const idsOf = (values: readonly Value[]): string => values.reduce((ids, { id }) => `${ids},${id}`, "");

const constantsOf = (values: readonly Value[]): number[] | undefined =>
  values.every((value) => value.kind === "constant") ? values.map(({ value }) => value) : undefined;
