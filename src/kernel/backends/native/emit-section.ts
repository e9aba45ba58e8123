import { isCondition, type Op, rowLength, type Value } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Loop, Operation, Section, Statement } from "../../compile/schedule.ts";
import { HOST_FUNCTIONS } from "../cpu/host-calls.ts";

const OPERATORS: Partial<Record<Op, string>> = { add: "+", sub: "-", mul: "*", div: "/", and: "&", or: "|" };

/** The functions of shaders/vectors.c. */
const FUNCTIONS: Partial<Record<Op, string>> = {
  neg: "-",
  abs: "absolute",
  sqrt: "square_root",
  min: "least",
  max: "greatest",
  round: "nearest",
  select: "pick",
  lt: "is_less",
  le: "is_at_most",
  eq: "is_equal",
  finite: "is_finite",
  nonfinite: "is_nonfinite",
  truth: "is_true",
  binade: "binade",
  exp2: "power_of_two",
  unitScale: "unit_scale",
  productError: "product_error",
};

/**
 * Spells statements in C, for several vectors at once. One orbit is a chain in which each operation waits for the last,
 * so it takes independent vectors side by side to keep the processor busy. `v` is the number of a vector.
 * Every name is made of numbers, and every constant is read from `work->fixed`, so nothing that a user typed gets here.
 */
export class CSectionEmitter {
  readonly interleave: number;
  private readonly slots: ReadonlyMap<Value, number>;
  private readonly rowLength: number;

  constructor(kernel: Kernel, interleave: number) {
    this.interleave = interleave;
    this.slots = new Map(kernel.fixed.map((value, slot) => [value, slot]));
    this.rowLength = rowLength(kernel.precision);
  }

  /** Emits the same lines for each of the interleaved vectors. */
  each(emit: (v: number) => string | readonly string[]): string[] {
    return Array.from({ length: this.interleave }, (_, v) => emit(v)).flat();
  }

  /** The variable that holds one of a section's inputs. */
  input(index: number, v: number): string {
    return `input${index}_${v}`;
  }

  read(value: Value, v: number): string {
    const slot = this.slots.get(value);
    if (slot !== undefined) return `fixed${slot}`;
    if (value.kind === "column") return `column${value.index}`;
    if (value.kind === "carried") return `carried${value.index}_${v}`;
    if (value.kind === "input") return this.input(value.index, v);
    return `value${value.id}_${v}`;
  }

  /** Declares the constants and uniforms that these sections read. */
  loadFixed(sections: readonly Section[]): string[] {
    const slots = new Set(sections.flatMap(({ fixed }) => fixed.map((value) => this.slots.get(value))));
    return [...slots].map((slot) => `const Vector fixed${slot} = splat(work->fixed[${slot}]);`);
  }

  statements(statements: readonly Statement[]): string[] {
    return statements.flatMap((statement) => {
      if (statement.kind === "loop") return this.fold(statement);
      if (statement.kind === "host") return this.hostCall(statement);
      const { value } = statement;
      const type = isCondition(value) ? "Mask" : "Vector";
      return this.each((v) => `${type} ${this.read(value, v)} = ${this.operation(value, v)};`);
    });
  }

  /** Sets several variables at once. The values pass through temporaries, since they may be among those variables. */
  assign(nameOf: (index: number, v: number) => string, values: readonly Value[]): string[] {
    return this.each((v) => [
      "{",
      ...values.map((value, k) => `Vector next${k} = ${this.read(value, v)};`),
      ...values.map((_, k) => `${nameOf(k, v)} = next${k};`),
      "}",
    ]);
  }

  private operation({ op, args }: Operation, v: number): string {
    const operands = args.map((arg) => this.read(arg, v));
    if (OPERATORS[op]) return operands.join(` ${OPERATORS[op]} `);
    // Double words are full of these, and the test for the opposite is the shorter one.
    const [condition] = args;
    if (op === "select" && condition.kind === "op" && condition.op === "finite")
      return `pick(is_nonfinite(${this.read(condition.args[0], v)}), ${operands[2]}, ${operands[1]})`;
    if (!FUNCTIONS[op]) throw new Error(`the operation ${op} has no spelling in C`);
    return `${FUNCTIONS[op]}(${operands.join(", ")})`;
  }

  private hostCall({ call, results }: Statement & { kind: "host" }): string[] {
    return this.each((v) => [
      ...call.args.map((arg, k) => `store(work->exchange + ${k} * LANES, ${this.read(arg, v)});`),
      `work->host(${HOST_FUNCTIONS.indexOf(call.name)}, ${call.args.length}, LANES);`,
      ...results.map((result) => `Vector ${this.read(result, v)} = load(work->exchange + ${result.index} * LANES);`),
    ]);
  }

  private fold({ fold: { table, initial, next }, body, results }: Loop): string[] {
    const carried = (index: number, v: number): string => `carried${index}_${v}`;
    const columns = Array.from({ length: this.rowLength }, (_, k) => k);
    return [
      ...this.each((v) => results.map((result) => `Vector ${this.read(result, v)};`)),
      "{",
      ...this.each((v) => initial.map((value, k) => `Vector ${carried(k, v)} = ${this.read(value, v)};`)),
      `for (int row = 0; row < work->${table}_rows; row++) {`,
      ...columns.map((k) => `Vector column${k} = splat(work->${table}[row * ROW_LENGTH + ${k}]);`),
      ...this.statements(body),
      ...this.assign(carried, next),
      "}",
      ...this.each((v) => results.map((result) => `${this.read(result, v)} = ${carried(result.index, v)};`)),
      "}",
    ];
  }
}
