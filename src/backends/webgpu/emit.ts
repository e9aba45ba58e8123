import elementary from "../../../shaders/elementary.wgsl?raw";
import orbit from "../../../shaders/orbit.wgsl?raw";
import { type Op, RATE, type Value } from "../../compile/ir.ts";
import { type Kernel, STATE_SIZE, type Target } from "../../compile/kernel.ts";
import type { Section, Statement } from "../../compile/schedule.ts";
import { SERIES } from "../../compile/series.ts";
import { InputError } from "../../language/input-error.ts";

/** WGSL promises its sine and cosine only to 2^-11, and leaves atan2 open on the axes. */
export const WGSL: Target = {
  expansions: { sin: SERIES.sin, cos: SERIES.cos, atan2: SERIES.atan2 },
  rechecksEnds: false,
};

const INFIX: Partial<Record<Op, string>> = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  lt: "<",
  le: "<=",
  eq: "==",
  and: "&",
  or: "|",
};

const RENAMED: Partial<Record<Op, string>> = {
  neg: "-",
  truth: "bool",
  finite: "is_finite",
  nonfinite: "!is_finite",
  unitScale: "unit_scale",
  sqrt: "checked_sqrt",
  exp: "checked_exp",
  log: "checked_log",
};

export const uniformsOf = (kernel: Kernel): Value[] => kernel.fixed.filter((value) => value.rate === RATE.uniform);
export const uniformVectors = (kernel: Kernel): number => Math.max(1, Math.ceil(uniformsOf(kernel).length / 4));

export const emitWgsl = (kernel: Kernel): string => [orbit, elementary, emitFunctions(kernel)].join("\n");

/** The generated part of the shader. Its names are all numbered, so nothing that a user typed reaches the source. */
export function emitFunctions(kernel: Kernel): string {
  const uniforms = uniformsOf(kernel);
  const read = (value: Value): string => {
    const slot = value.rate === RATE.uniform ? uniforms.indexOf(value) : -1;
    if (slot >= 0) return `tile.uniforms[${slot >> 2}].${"xyzw"[slot & 3]}`;
    if (value.kind === "constant") return `${Math.fround(value.value)}f`;
    if (value.kind === "input") return `state.${"xyzw"[value.index]}`;
    return value.kind === "column" ? `row.${"xyz"[value.index]}` : `v${value.id}`;
  };
  const definition = (name: string, type: string, section: Section, result: (outputs: string[]) => string): string => {
    const body = [...section.statements.flatMap((s) => spell(s, read)), `return ${result(section.outputs.map(read))};`];
    return [`fn ${name}(state: vec4f) -> ${type} {`, ...indent(body), "}\n"].join("\n");
  };
  const state = (outputs: string[]): string => `vec4f(${outputs.slice(0, STATE_SIZE).join(", ")})`;
  return [
    `const WITH_ENDS = ${kernel.finish.outputs.length > 1};`,
    `const UNIFORM_VECTORS = ${uniformVectors(kernel)};\n`,
    definition("start_orbit", "vec4f", kernel.start, state),
    definition("step_orbit", "Step", kernel.step, (outputs) => `Step(${state(outputs)}, ${outputs[STATE_SIZE]})`),
    definition("finish_orbit", "vec3f", kernel.finish, (outputs) => `vec3f(${outputs.join(", ")})`),
  ].join("\n");
}

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function spell(statement: Statement, read: (value: Value) => string): string[] {
  if (statement.kind === "host") {
    const name = statement.call.name.replace("polygamma", "gamma");
    throw new InputError(`${name} of the unknown is computed only on the CPU; use "wasm" or "auto"`, ["backend"]);
  }
  if (statement.kind === "op") {
    const { op, args } = statement.value;
    const operands = (op === "select" ? args.toReversed() : args).map(read);
    const expression = INFIX[op] ? operands.join(` ${INFIX[op]} `) : `${RENAMED[op] ?? op}(${operands.join(", ")})`;
    return [`let ${read(statement.value)} = ${expression};`];
  }
  const { reduction, body, results } = statement;
  const total = `total${results[0].id}`;
  const terms = `vec2f(${reduction.terms.map(read).join(", ")})`;
  const update =
    reduction.kind === "sum"
      ? `${total} += ${terms};`
      : `${total} = select(${total}, ${terms}, ${read(reduction.terms[0])} < ${total}.x);`;
  return [
    `var ${total} = vec2f(${reduction.kind === "sum" ? "" : "infinity()"});`,
    `for (var k = 0u; k < tile.${reduction.table}_rows; k++) {`,
    ...indent([`let row = table_row(tile.${reduction.table}, k);`, ...body.flatMap((s) => spell(s, read)), update]),
    "}",
    ...results.map((result) => `let ${read(result)} = ${total}.${"xy"[result.index]};`),
  ];
}
