import { isConstant, negated } from "../../compile/graph.ts";
import { FORMATS, rowLength, type Value } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Loop, Statement } from "../../compile/schedule.ts";
import { HOST_FUNCTIONS } from "../cpu/host-calls.ts";
import { block, branch, branchIf, type Code, callImport, get, i32, loop, set, v128 } from "./binary.ts";
import { type LaneOp, Lanes } from "./lanes.ts";
import { FIXED_OFFSET, HOST_OFFSET, INTEGER_BYTES, PARAMETERS, type Parameter, VECTOR_BYTES } from "./layout.ts";

export const parameter = (name: Parameter): Code => get(PARAMETERS.indexOf(name));

/** The i32 locals, which follow the parameters. */
export const INTEGERS = {
  /** The address of a table's current row. */
  row: PARAMETERS.length,
  /** The number of starts before the current group. */
  done: PARAMETERS.length + 1,
  iteration: PARAMETERS.length + 2,
  /** The address of the newer of the two iterates. */
  newest: PARAMETERS.length + 3,
  /** A recipe may use this as it likes. */
  spare: PARAMETERS.length + 4,
};

export const ORIGIN = i32.constant(0);

/** Where a vector lies: an address that is computed, plus an offset that is fixed. */
export type Place = [address: Code, offset: number];

/** Adds a constant to an i32 local. */
export const increase = (local: number, by: number): Code => set(local, i32.add(get(local), i32.constant(by)));

/**
 * Emits statements for several vectors at once. One orbit is a chain in which each operation waits for the last, so it
 * takes independent vectors side by side to keep the processor busy.
 */
export class SectionEmitter {
  readonly lanes: Lanes;
  /** Constants of the emitter's own, stored after the kernel's fixed values. */
  readonly constants: number[] = [];
  private readonly fixed: ReadonlyMap<Value, number>;
  readonly interleave: number;
  private readonly rowLength: number;
  private readonly locals = new Map<string | number, number>();

  constructor(kernel: Kernel, interleave: number) {
    this.lanes = new Lanes(FORMATS[kernel.precision].word, (value) => this.constant(value));
    this.fixed = new Map(kernel.fixed.map((value, slot) => [value, slot]));
    this.interleave = interleave;
    this.rowLength = rowLength(kernel.precision);
  }

  get vectorLocals(): number {
    return this.locals.size * this.interleave;
  }

  /** Emits the same code for each of the interleaved vectors. */
  each(emit: (vector: number) => Code): Code[] {
    return Array.from({ length: this.interleave }, (_, vector) => emit(vector));
  }

  /** The local that holds a value, by its id, or anything else, by a name. */
  local(key: string | number, vector: number): number {
    const slot = this.locals.get(key) ?? this.locals.size;
    this.locals.set(key, slot);
    return PARAMETERS.length + Object.keys(INTEGERS).length + slot * this.interleave + vector;
  }

  /** The place of one of the current group's vectors, in an array that has a float for each start. */
  floatsIn(array: Code, vector: number): Place {
    return this.entriesIn(array, vector, VECTOR_BYTES / this.lanes.count);
  }

  /** The place of one of the current group's vectors, in an array that has an i32 for each start. */
  integersIn(array: Code, vector: number): Place {
    return this.entriesIn(array, vector, INTEGER_BYTES);
  }

  private entriesIn(array: Code, vector: number, bytes: number): Place {
    const group = i32.add(array, i32.mul(get(INTEGERS.done), i32.constant(bytes)));
    return [group, vector * this.lanes.count * bytes];
  }

  read(value: Value, vector: number): Code {
    const slot = this.fixed.get(value);
    if (slot !== undefined) return get(this.local(`fixed${slot}`, 0));
    if (value.kind === "column") return get(this.local(`column${value.index}`, 0));
    if (value.kind === "carried") return get(this.local(`carried${value.index}`, vector));
    if (value.kind === "input") return get(this.local(`state${value.index}`, vector));
    return get(this.local(value.id, vector));
  }

  statements(statements: readonly Statement[]): Code {
    return statements.map((statement) => {
      if (statement.kind === "loop") return this.fold(statement);
      if (statement.kind === "host") return this.hostCall(statement);
      const { id, op, args } = statement.value;
      return this.each((v) => {
        const [a, b, c] = args.map((arg) => this.read(arg, v));
        const code = op === "select" ? this.select(args, a, b, c) : this.lanes.operation(op as LaneOp, a, b);
        return set(this.local(id, v), code);
      });
    });
  }

  /** Sets all the carried locals at once. The values pass through the stack, since they may be among those locals. */
  private carry(values: readonly Value[]): Code {
    return this.each((v) => [
      values.map((value) => this.read(value, v)),
      values.map((_, k) => set(this.local(`carried${k}`, v), [])).reverse(),
    ]);
  }

  /**
   * Engines do not merge loads, so each fixed value is loaded once, into a local. This code runs first, but has to be
   * emitted last, when all the emitter's own constants are known.
   */
  loadFixed(): Code {
    return Array.from({ length: this.fixed.size + this.constants.length }, (_, slot) =>
      set(this.local(`fixed${slot}`, 0), v128.load(ORIGIN, FIXED_OFFSET + slot * VECTOR_BYTES)),
    );
  }

  constant(value: number): Code {
    if (!this.constants.includes(value)) this.constants.push(value);
    return get(this.local(`fixed${this.fixed.size + this.constants.indexOf(value)}`, 0));
  }

  /** On x86 a select is three instructions, and these cases take fewer. */
  private select([, first, second]: readonly Value[], mask: Code, a: Code, b: Code): Code {
    if (isConstant(second, 0)) return v128.and(a, mask);
    if (isConstant(first, 0)) return v128.andNot(b, mask);
    if (first.kind === "constant" && Number.isNaN(first.value)) return v128.or(b, mask);
    return negated(first) === second ? v128.xor(b, this.lanes.signBits(mask)) : v128.select(mask, a, b);
  }

  private hostCall({ call, results }: Statement & { kind: "host" }): Code {
    return this.each((v) => [
      call.args.map((arg, k) => v128.store(ORIGIN, HOST_OFFSET + k * VECTOR_BYTES, this.read(arg, v))),
      callImport(i32.constant(HOST_FUNCTIONS.indexOf(call.name)), i32.constant(call.args.length)),
      results.map(({ id, index }) => set(this.local(id, v), v128.load(ORIGIN, HOST_OFFSET + index * VECTOR_BYTES))),
    ]);
  }

  private fold({ fold: { table, initial, next }, body, results }: Loop): Code {
    return [
      this.carry(initial),
      set(INTEGERS.row, parameter(table)),
      block(
        loop(
          branchIf(1, i32.eq(get(INTEGERS.row), parameter(`${table}End`))),
          Array.from({ length: this.rowLength }, (_, k) =>
            set(this.local(`column${k}`, 0), v128.load(get(INTEGERS.row), k * VECTOR_BYTES)),
          ),
          this.statements(body),
          this.carry(next),
          increase(INTEGERS.row, this.rowLength * VECTOR_BYTES),
          branch(0),
        ),
      ),
      this.each((v) => results.map(({ id, index }) => set(this.local(id, v), get(this.local(`carried${index}`, v))))),
    ];
  }
}
