import { branchIf, type Code, get, i32, i64, loop, set, v128, when } from "./binary.ts";
import { INTEGERS, increase, parameter, type SectionEmitter } from "./emit-section.ts";
import { INTEGER_BYTES, PARAMETERS, PARKED, type Parameter, TOTAL_BYTES, TOTAL_SHIFT, VECTOR_BYTES } from "./layout.ts";

/** So many starts that have one label are added at once. */
const STRETCH = 16;

const INTEGER_LANES = VECTOR_BYTES / INTEGER_BYTES;

type Results = "label" | "iterations";

const done = get(INTEGERS.done);
const entryIn = (array: Results): Code => i32.add(parameter(array), i32.mul(done, i32.constant(INTEGER_BYTES)));
const label = i32.load(entryIn("label"));
const isParked = i32.eq(label, i32.constant(PARKED));
const goesOn = i32.lt(done, parameter("count"));

const stretchOf = (array: Results): Code[] =>
  Array.from({ length: STRETCH / INTEGER_LANES }, (_, k) => v128.load(entryIn(array), k * VECTOR_BYTES));

/**
 * Adds each start to its label's total, lists the parked ones, and packs the results into bytes. In JavaScript this would
 * take a fifth as long as Newton's method itself. Conditions are 0 or 1, so their sum is "or" and their product
 * is "and".
 */
export function emitTotals(e: SectionEmitter): Code {
  const differences = stretchOf("label").map((labels) => v128.xor(labels, v128.splat32(label)));
  const isMixed = v128.anyTrue(differences.reduce((a, b) => v128.or(a, b)));
  const isShort = i32.lt(parameter("count"), i32.add(done, i32.constant(STRETCH)));
  const goesSingly = i32.add(i32.add(isShort, isParked), isMixed);
  const pack = [packStretch("label", "labelBytes", "signed"), packStretch("iterations", "iterationBytes", "unsigned")];
  return [
    set(INTEGERS.done, i32.constant(0)),
    loop(pack, when(goesSingly, addSingly(), addAtOnce(e.local("sum", 0))), branchIf(0, goesOn)),
  ];
}

/** In bytes, a stretch is one vector. */
function packStretch(from: Results, to: Parameter, sign: "signed" | "unsigned"): Code {
  const [first, second, third, fourth] = stretchOf(from);
  const bytes = v128.narrow16(v128.narrow32(first, second), v128.narrow32(third, fourth), sign);
  return v128.store(i32.add(parameter(to), done), 0, bytes);
}

function addSingly(): Code {
  const nextInList = i32.add(parameter("parked"), i32.mul(isParked, i32.constant(INTEGER_BYTES)));
  const placeInStretch = i32.and(done, i32.constant(STRETCH - 1));
  return loop(
    // Every index is written, but the list grows only by those that are parked, which takes no branch.
    i32.store(parameter("parked"), done),
    set(PARAMETERS.indexOf("parked"), nextInList),
    addToTotal(1, i32.load(entryIn("iterations"))),
    branchIf(0, i32.mul(goesOn, placeInStretch)),
  );
}

function addAtOnce(sumLocal: number): Code {
  const byLane = stretchOf("iterations").reduce((a, b) => v128.add32(a, b));
  const lanes = Array.from({ length: INTEGER_LANES }, (_, lane) => v128.lane32(get(sumLocal), lane));
  const iterations = lanes.reduce((a, b) => i32.add(a, b));
  return [set(sumLocal, byLane), addToTotal(STRETCH, iterations)];
}

/** Adds so many starts to the total of the current label, and moves past them. */
function addToTotal(count: number, iterations: Code): Code {
  const total = get(INTEGERS.row);
  const packed = i64.add(i64.shifted(count, TOTAL_SHIFT), i64.fromUnsigned(iterations));
  return [
    set(INTEGERS.row, i32.add(parameter("totals"), i32.mul(label, i32.constant(TOTAL_BYTES)))),
    i64.store(total, i64.add(i64.load(total), packed)),
    increase(INTEGERS.done, count),
  ];
}
