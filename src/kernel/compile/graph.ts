import { Decimal } from "../../numbers/decimal.ts";
import { FLOAT64, isExact } from "./evaluate.ts";
import {
  type Definition,
  FORMATS,
  type Fold,
  type HostCall,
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
    return this.intern(`#${value}`, { kind: "constant", value: value + 0 }, rate);
  }

  decimal(text: string): Value {
    const isHeld = this.foldsAll || Decimal.parse(text)?.minus(Decimal.ofBinary(Number(text))).sign === 0;
    return isHeld ? this.constant(Number(text)) : this.intern(`#"${text}"`, { kind: "decimal", text }, RATE.uniform);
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
    const numbers = constantsOf(args);
    const folded = numbers && FLOAT64.apply(op, numbers);
    if (numbers && folded !== undefined && (this.foldsAll || isExact(op, numbers, folded)))
      return this.constant(folded);
    const simpler = this.simplify(op, args);
    if (simpler) return simpler;

    const rate = rateOf(args);
    if (rate >= RATE.pixel) {
      const expansion = this.expansions[op];
      if (expansion) return this.expand(`${op} ${idsOf(args)}`, () => expansion(this, ...args));
      if (op === "and" || op === "or") args = args.map((arg) => this.pixelCondition(arg));
      if (op === "select") args[0] = this.pixelCondition(args[0]);
    }
    if (op === "add" || op === "mul") args.sort((a, b) => a.id - b.id);
    return this.intern(`${op} ${idsOf(args)}`, { kind: "op", op, args }, rate);
  }

  /** The same condition, as the kernel holds it. The host passes its own as numbers. */
  pixelCondition(condition: Value): Value {
    if (condition.rate >= RATE.pixel) return condition;
    return this.intern(`truth ${condition.id}`, { kind: "op", op: "truth", args: [condition] }, RATE.pixel);
  }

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

  /** `next` is made of the `column` and `carried` values. */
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

  private expand(key: string, build: () => Value): Value {
    const value = this.expanded.get(key) ?? build();
    this.expanded.set(key, value);
    return value;
  }

  private asValue(operand: Operand): Value {
    return typeof operand === "number" ? this.constant(operand) : operand;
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
    if (this.values.set(key, value).size > HOPELESS_SIZE) throw kernelTooLong();
    return value;
  }

  // 0 * a and a - a are taken as 0 even though a might not be finite: they stand for terms that are absent, such as the
  // imaginary part of a real number or a zero of a sparse Jacobian. Signs move outwards, where sums absorb them.
  private simplify(op: Op, [a, b, c]: Value[]): Value | undefined {
    const [minusA, minusB] = [negated(a), b && negated(b)];
    switch (op) {
      case "add":
        if (isConstant(a, 0) || isConstant(b, 0)) return isConstant(a, 0) ? b : a;
        return minusB ? this.sub(a, minusB) : minusA && this.sub(b, minusA);
      case "sub":
        if (a === b) return this.constant(0);
        if (isConstant(a, 0) || isConstant(b, 0)) return isConstant(b, 0) ? a : this.neg(b);
        return minusB ? this.add(a, minusB) : minusA && this.neg(this.add(minusA, b));
      case "mul":
        if (isConstant(a, 0) || isConstant(b, 1)) return a;
        if (isConstant(b, 0) || isConstant(a, 1)) return b;
        if (isConstant(a, -1) || isConstant(b, -1)) return this.neg(isConstant(a, -1) ? b : a);
        return minusA || minusB ? this.neg(this.mul(minusA ?? a, minusA ? b : (minusB ?? b))) : undefined;
      case "neg":
        return minusA;
      case "and":
        return a.kind === "constant" ? (a.value ? b : a) : b.kind === "constant" ? this.and(b, a) : undefined;
      case "or":
        return a.kind === "constant" ? (a.value ? a : b) : b.kind === "constant" ? this.or(b, a) : undefined;
      case "select":
        return a.kind === "constant" ? (a.value ? b : c) : b === c ? b : undefined;
      default:
        return undefined;
    }
  }
}

const rateOf = (args: readonly Value[]): number =>
  args.reduce<number>((most, { rate }) => Math.max(most, rate), RATE.uniform);

const idsOf = (values: readonly Value[]): string => values.reduce((ids, { id }) => `${ids},${id}`, "");

const constantsOf = (values: readonly Value[]): number[] | undefined =>
  values.every((value) => value.kind === "constant") ? values.map(({ value }) => value) : undefined;
