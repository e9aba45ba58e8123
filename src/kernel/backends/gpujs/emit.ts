import { isCondition, type Op, rowLength, type Value } from "../../compile/ir.ts";
import type { Kernel, Target } from "../../compile/kernel.ts";
import type { Loop, Operation, Section, Statement } from "../../compile/schedule.ts";
import { SERIES } from "../../compile/series.ts";
import { STATE_SIZE, VARIED_INPUT } from "../../compile/task.ts";
import { SETTINGS, WORD } from "../gpu/program.ts";
import { INFIX, onlyOnCpu } from "../gpu/spell.ts";
import { FIRST_LABEL } from "../totals.ts";

/** gpu.js cannot reach a number's bits. In single words, scales and exponents work as well if they are not whole. */
export const GPU_JS: Target = {
  expansions: {
    sin: SERIES.sin,
    cos: SERIES.cos,
    atan2: SERIES.atan2,
    unitScale: (g, a, b) => g.div(2, g.op("max", g.abs(a), g.abs(b))),
    binade: (g, a) => g.div(g.op("log", g.op("max", g.abs(a), 1e-37)), g.ln2),
    exp2: (g, a) => g.op("exp", g.mul(a, g.ln2)),
  },
  rechecksEnds: false,
};

/** The length of a row of the kernel's output. */
export const ROW_LENGTH = 512;

const isFinite32 = (a: string): string => `Math.abs(${a}) <= largest`;

const SPELLINGS: Partial<Record<Op, (a: string, b: string, c: string) => string>> = {
  eq: (a, b) => `${a} === ${b}`,
  and: (a, b) => `${a} && ${b}`,
  or: (a, b) => `${a} || ${b}`,
  neg: (a) => `-${a}`,
  select: (a, b, c) => `${a} ? ${b} : ${c}`,
  truth: (a) => `${a} > 0`,
  finite: isFinite32,
  nonfinite: (a) => `!(${isFinite32(a)})`,
  // On a GPU these are anything outside their domain.
  sqrt: (a) => `${a} < 0 ? missing : Math.sqrt(${a})`,
  log: (a) => `${a} < 0 ? missing : (${a} === 0 ? -endless : Math.log(${a}))`,
};

/** The kernel's second argument begins with these, and goes on with the values of `Kernel.fixed`. */
export const HEADER = [...SETTINGS, "labelUnit", "words", "largest", "endless", "missing"] as const;

/**
 * The loop of shaders/orbit.glsl in gpu.js's part of JavaScript. Its names are all numbered, and even its constants are
 * arguments, so nothing that a user typed reaches the source. A fate is the iterations of this round, plus `labelUnit`
 * times the label, and is negative if a root may be at the end.
 */
export function emitGpuJs(kernel: Kernel): string {
  const speller = new Speller(kernel);
  const read = (value: Value): string => speller.read(value);
  const run = ({ statements }: Section): string => speller.statements(statements);
  const words = Array.from({ length: STATE_SIZE }, (_, k) => k);
  const advance = (section: Section): string =>
    run(section) +
    words.map((k) => `const next${k} = ${read(section.outputs[k])};`).join("") +
    words.map((k) => `input${k} = next${k};`).join("");
  const [label, endX = "missing", endY = "missing"] = kernel.finish.outputs.map(read);
  const readVaried = `const varied_at = begin > 0 ? ${STATE_SIZE} * count : width + height;
    const input${VARIED_INPUT} = data[varied_at + (is_grid > 0 ? pixel - line * width : pixel)];
    const input${VARIED_INPUT + 1} = data[varied_at + width + (is_grid > 0 ? line : pixel)];`;

  const valueNames = [...HEADER, ...kernel.fixed.map(read)];
  const readValues = valueNames.map((name, k) => `const ${name} = values[${k}];`).join("");
  const readState = words.map((k) => `input${k} = data[${STATE_SIZE} * orbit + ${k}];`).join("");
  const otherWords = [endX, endY, ...words.map((k) => `input${k}`)];
  const chooseWord = otherWords.map((name, k) => `if (word === ${WORD.end + k}) result = ${name};`).join("");

  return `function (data, values) {
    ${readValues}
    const fragment = this.thread.x + ${ROW_LENGTH} * this.thread.y;
    const orbit = Math.min(Math.floor((fragment + 0.5) / words), count - 1);
    const word = first_word + fragment - orbit * words;
    const pixel = first + orbit;
    const line = Math.floor((pixel + 0.5) / width);
    let input0 = data[pixel - line * width], input1 = data[width + (is_grid > 0 ? line : pixel)];
    let input2 = missing, input3 = missing, carried0 = missing, carried1 = missing;
    ${kernel.isVaried ? readVaried : ""}
    if (begin > 0) { ${readState} }
    else { ${advance(kernel.start)} }
    let done = begin - begin, ends = false;
    for (let pass = 0; pass < end - begin; pass++) {
      ${advance(kernel.step)}
      done += 1;
      ends = ${read(kernel.step.outputs[STATE_SIZE])};
      if (ends) break;
    }
    ${run(kernel.finish)}
    const fate = ends || end === max_iter ? done + labelUnit * (${label} + ${-FIRST_LABEL}) : 0;
    let result = ${isFinite32(endX)} ? -fate : fate;
    ${chooseWord}
    return result;
  }`;
}

/** Spells statements as JavaScript. Inside a loop, `table` is the name of its table. */
class Speller {
  private readonly slots: ReadonlyMap<Value, number>;

  constructor(kernel: Kernel) {
    this.slots = new Map(kernel.fixed.map((value, slot) => [value, slot]));
  }

  read(value: Value, table = ""): string {
    if (this.slots.has(value)) return `fixed${this.slots.get(value)}`;
    if (value.kind === "column") return `data[${table} + ${rowLength("f32")} * row + ${value.index}]`;
    if (value.kind === "input" || value.kind === "carried") return `${value.kind}${value.index}`;
    return `v${value.id}`;
  }

  statements(statements: readonly Statement[], table = ""): string {
    const lines = statements.map((statement) => {
      if (statement.kind === "host") throw onlyOnCpu(statement.call);
      return statement.kind === "loop" ? this.loop(statement) : this.operation(statement.value, table);
    });
    return lines.join("");
  }

  private operation(value: Operation, table: string): string {
    const operands = value.args.map((arg) => this.read(arg, table));
    const text = expression(value.op, operands);
    // Without this, gpu.js takes most comparisons for numbers.
    const typed = isCondition(value) ? `(${text}) && true` : text;
    return `const ${this.read(value)} = ${typed};\n`;
  }

  private loop({ fold, body, results }: Loop): string {
    const carry = (values: readonly Value[]): string =>
      values.map((value, k) => `carried${k} = ${this.read(value, fold.table)};`).join("");
    const rows = `for (let row = 0; row < ${fold.table}_rows; row++)`;
    const kept = results.map((result) => `const ${this.read(result)} = carried${result.index};`).join("");
    return `${carry(fold.initial)} ${rows} {${this.statements(body, fold.table)} ${carry(fold.next)}} ${kept}\n`;
  }
}

function expression(op: Op, operands: readonly string[]): string {
  const [a, b, c] = operands;
  const spelling = SPELLINGS[op];
  if (spelling) return spelling(a, b, c);
  if (INFIX[op]) return `${a} ${INFIX[op]} ${b}`;
  return `Math.${op}(${operands.join(", ")})`;
}
