import { InputError } from "../../../language/input-error.ts";
import { type HostCall, isCondition, type Op, RATE, type Value } from "../../compile/ir.ts";
import type { Kernel, Target } from "../../compile/kernel.ts";
import type { Section, Statement } from "../../compile/schedule.ts";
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

/** Four inputs each. */
const INPUTS = ["state.high", "state.low", "varied.high", "varied.low"];

const uniformsOf = (kernel: Kernel): Value[] => kernel.fixed.filter((value) => value.rate === RATE.uniform);
export const uniformVectors = (kernel: Kernel): number => Math.max(1, Math.ceil(uniformsOf(kernel).length / 4));

export const onlyOnCpu = ({ name }: HostCall): InputError =>
  new InputError(
    `${name.replace("polygamma", "gamma")} of the unknown is computed only on the CPU; use "wasm" or "auto"`,
    ["backend"],
  );

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** The generated part of a shader. Its names are all numbered, so nothing that a user typed reaches the source. */
export function spellFunctions(kernel: Kernel, dialect: Dialect): string {
  const slots = new Map(uniformsOf(kernel).map((value, slot) => [value, slot]));
  const prefix = dialect.uniformPrefix;

  const read = (value: Value, loop?: Statement & { kind: "loop" }): string => {
    const slot = slots.get(value);
    if (slot !== undefined) return `${prefix}uniforms[${slot >> 2}].${"xyzw"[slot & 3]}`;
    if (value.kind === "constant") return dialect.literal(Math.fround(value.value));
    if (value.kind === "input") return `${INPUTS[value.index >> 2]}.${"xyzw"[value.index & 3]}`;
    if (value.kind === "column") return `table_entry(${prefix}${loop?.fold.table}, row, ${value.index}u)`;
    return value.kind === "carried" ? `carried${loop?.results[0].id}_${value.index}` : `v${value.id}`;
  };

  const spell = (statement: Statement, loop?: Statement & { kind: "loop" }): string[] => {
    if (statement.kind === "host") throw onlyOnCpu(statement.call);
    if (statement.kind === "loop") return spellLoop(statement);
    const { value } = statement;
    // The width of `leading` is always that of float32.
    const args = value.op === "select" ? value.args.toReversed() : value.args.slice(0, value.op === "leading" ? 1 : 2);
    const operands = args.map((arg) => read(arg, loop));
    const infix = INFIX[value.op] ?? dialect.infix[value.op];
    const name = RENAMED[value.op] ?? dialect.renamed[value.op] ?? value.op;
    const expression = infix ? operands.join(` ${infix} `) : `${name}(${operands.join(", ")})`;
    return [`${dialect.declare(read(value), isCondition(value) ? "condition" : "number")} = ${expression};`];
  };

  const spellLoop = (loop: Statement & { kind: "loop" }): string[] => {
    const { fold, body, results } = loop;
    const carried = (index: number): string => `carried${results[0].id}_${index}`;
    const updates = fold.next.map((value, index) => `${carried(index)} = ${read(value, loop)};`);
    return [
      ...fold.initial.map((value, index) => `${dialect.declare(carried(index), "variable")} = ${read(value)};`),
      `${dialect.loopUpTo(`${prefix}${fold.table}_rows`)} {`,
      ...indent([...body.flatMap((statement) => spell(statement, loop)), ...updates]),
      "}",
      ...results.map((result) => `${dialect.declare(read(result), "number")} = ${carried(result.index)};`),
    ];
  };

  const definition = (name: string, type: string, section: Section, result: (outputs: string[]) => string): string => {
    const outputs = section.outputs.map((value) => read(value));
    const body = [...section.statements.flatMap((statement) => spell(statement)), `return ${result(outputs)};`];
    return [`${dialect.signature(name, type)} {`, ...indent(body), "}\n"].join("\n");
  };
  const vector = (length: 3 | 4, parts: readonly string[]): string =>
    `${dialect.vector(length)}(${parts.join(", ") || dialect.literal(0)})`;
  const state = (outputs: string[]): string =>
    `State(${vector(4, outputs.slice(0, STATE_SIZE))}, ${vector(4, outputs.slice(STATE_SIZE, kernel.stateSize))})`;
  return [
    definition("start_orbit", "State", kernel.start, state),
    definition("step_orbit", "Step", kernel.step, (outputs) => `Step(${state(outputs)}, ${outputs.at(-1)})`),
    definition("finish_orbit", dialect.vector(3), kernel.finish, (outputs) => vector(3, outputs)),
  ].join("\n");
}
