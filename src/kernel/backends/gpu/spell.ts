import { InputError } from "../../../language/input-error.ts";
import { type HostCall, isCondition, type Op, RATE, typedName, type Value } from "../../compile/ir.ts";
import type { Kernel, Target } from "../../compile/kernel.ts";
import type { Loop, Operation, Section, Statement } from "../../compile/schedule.ts";
import { SERIES } from "../../compile/series.ts";
import { STATE_SIZE } from "../../compile/task.ts";

/**
 * Shaders promise their sine and cosine only to 2^-11, and leave atan2 open on the axes. Their exponential is off by
 * some units in the last place, which a power such as 1/alpha multiplies until orbits stall.
 */
export const SHADER: Target = {
  expansions: { exp: SERIES.exp, sin: SERIES.sin, cos: SERIES.cos, atan2: SERIES.atan2 },
  rechecksEnds: false,
};

/** Where WGSL and GLSL differ. The names that it does not give are those of the files in shaders/. */
export interface Dialect {
  /** What stands before the name of a uniform. */
  readonly uniformPrefix: string;
  readonly infix: Partial<Record<Op, string>>;
  readonly renamed: Partial<Record<Op, string>>;
  choose(condition: string, ifTrue: string, ifFalse: string): string;
  vector(length: 3 | 4): string;
  literal(value: number): string;
  declare(name: string, type: "number" | "condition" | "variable"): string;
  loopUpTo(rows: string): string;
  signature(name: string, result: string): string;
}

export const INFIX: Dialect["infix"] = { add: "+", sub: "-", mul: "*", div: "/", lt: "<", le: "<=", eq: "==" };

const RENAMED: Dialect["renamed"] = {
  neg: "-",
  truth: "bool",
  finite: "is_finite",
  nonfinite: "!is_finite",
  exp2: "power_of_two",
  unitScale: "unit_scale",
  sqrt: "checked_sqrt",
  log: "checked_log",
};

/** Each of these vectors holds four inputs. */
const INPUTS = ["state.high", "state.low", "varied.high", "varied.low"];

const uniformsOf = (kernel: Kernel): Value[] => kernel.fixed.filter((value) => value.rate === RATE.uniform);
export const uniformVectors = (kernel: Kernel): number => Math.max(1, Math.ceil(uniformsOf(kernel).length / 4));

export const onlyOnCpu = (call: HostCall): InputError =>
  new InputError(`${typedName(call)} of the unknown is computed only on the CPU; use "wasm" or "auto"`, ["backend"]);

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

// A list of numbers is passed as vectors of four.
const vectorOf = (index: number): number => Math.floor(index / 4);
const componentOf = (index: number): string => "xyzw"[index % 4];

/** A loop's variables are named after its first result, which no other loop has. */
const carriedName = (loop: Loop | undefined, index: number): string => `carried${loop?.results[0].id}_${index}`;

/** The generated part of a shader. Its names are all numbered, so nothing that a user typed reaches the source. */
export function spellFunctions(kernel: Kernel, dialect: Dialect): string {
  const speller = new Speller(kernel, dialect);
  const vector = (length: 3 | 4, parts: readonly string[]): string =>
    `${dialect.vector(length)}(${parts.join(", ") || dialect.literal(0)})`;
  const state = (outputs: string[]): string => {
    const high = outputs.slice(0, STATE_SIZE);
    const low = outputs.slice(STATE_SIZE, kernel.stateSize);
    return `State(${vector(4, high)}, ${vector(4, low)})`;
  };
  return [
    speller.definition("start_orbit", "State", kernel.start, state),
    speller.definition("step_orbit", "Step", kernel.step, (outputs) => `Step(${state(outputs)}, ${outputs.at(-1)})`),
    speller.definition("finish_orbit", dialect.vector(3), kernel.finish, (outputs) => vector(3, outputs)),
  ].join("\n");
}

/** Spells sections as functions, with a line for each operation. */
class Speller {
  private readonly dialect: Dialect;
  private readonly uniformSlots: ReadonlyMap<Value, number>;

  constructor(kernel: Kernel, dialect: Dialect) {
    this.dialect = dialect;
    this.uniformSlots = new Map(uniformsOf(kernel).map((value, slot) => [value, slot]));
  }

  definition(name: string, type: string, section: Section, result: (outputs: string[]) => string): string {
    const outputs = section.outputs.map((value) => this.read(value));
    const body = [...this.statements(section.statements), `return ${result(outputs)};`];
    return [`${this.dialect.signature(name, type)} {`, ...indent(body), "}\n"].join("\n");
  }

  private statements(statements: readonly Statement[], within?: Loop): string[] {
    return statements.flatMap((statement) => {
      if (statement.kind === "host") throw onlyOnCpu(statement.call);
      return statement.kind === "loop" ? this.loop(statement) : this.operation(statement.value, within);
    });
  }

  private operation(value: Operation, within: Loop | undefined): string {
    const { dialect } = this;
    const operands = shaderOperands(value).map((arg) => this.read(arg, within));
    const expression = this.expression(value.op, operands);
    return `${dialect.declare(this.read(value), isCondition(value) ? "condition" : "number")} = ${expression};`;
  }

  private expression(op: Op, operands: readonly string[]): string {
    const { dialect } = this;
    if (op === "select") return dialect.choose(operands[0], operands[1], operands[2]);
    const infix = INFIX[op] ?? dialect.infix[op];
    if (infix) return operands.join(` ${infix} `);
    return `${RENAMED[op] ?? dialect.renamed[op] ?? op}(${operands.join(", ")})`;
  }

  private loop(loop: Loop): string[] {
    const { dialect } = this;
    const { fold, body, results } = loop;
    const carried = (index: number): string => carriedName(loop, index);
    const updates = fold.next.map((value, index) => `${carried(index)} = ${this.read(value, loop)};`);
    return [
      ...fold.initial.map((value, index) => `${dialect.declare(carried(index), "variable")} = ${this.read(value)};`),
      `${dialect.loopUpTo(`${dialect.uniformPrefix}${fold.table}_rows`)} {`,
      ...indent([...this.statements(body, loop), ...updates]),
      "}",
      ...results.map((result) => `${dialect.declare(this.read(result), "number")} = ${carried(result.index)};`),
    ];
  }

  private read(value: Value, within?: Loop): string {
    const { dialect } = this;
    const slot = this.uniformSlots.get(value);
    if (slot !== undefined) return `${dialect.uniformPrefix}uniforms[${vectorOf(slot)}].${componentOf(slot)}`;
    switch (value.kind) {
      case "constant":
        return dialect.literal(Math.fround(value.value));
      case "input":
        return `${INPUTS[vectorOf(value.index)]}.${componentOf(value.index)}`;
      case "column":
        return `table_entry(${dialect.uniformPrefix}${within?.fold.table}, row, ${value.index}u)`;
      case "carried":
        return carriedName(within, value.index);
      default:
        return `v${value.id}`;
    }
  }
}

function shaderOperands({ op, args }: Operation): readonly Value[] {
  // The width of `leading` is always that of float32.
  if (op === "leading") return [args[0]];
  return args;
}
