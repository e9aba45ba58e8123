import { RATE, type Value } from "./ir.ts";
import { reachable } from "./schedule.ts";

/** What a change of one coordinate's sign does to a value: 1 for nothing, -1 for a change of sign, NaN for anything else. */
type Parity = number;

/** Zero and NaN fit either parity. */
const isNeutral = (value: Value): boolean => value.kind === "constant" && !value.value;

function paritiesOf(outputs: readonly Value[], inputs: readonly Parity[]): Parity[] {
  const known = new Map<Value, Parity>();
  const of = (value: Value): Parity => known.get(value) as Parity;
  const shared = (values: readonly Value[]): Parity => {
    const [first = 1, ...others] = values.filter((value) => !isNeutral(value)).map(of);
    return others.every((parity) => parity === first) ? first : Number.NaN;
  };
  const ifEven = (values: readonly Value[]): Parity => (values.every((value) => of(value) === 1) ? 1 : Number.NaN);
  const compute = (value: Value): Parity => {
    if (value.rate < RATE.pixel) return 1;
    if (value.kind !== "op") return (value.kind === "input" ? inputs[value.index] : undefined) ?? Number.NaN;
    const { op, args } = value;
    if (op === "mul" || op === "div") return of(args[0]) * of(args[1]);
    if (op === "add" || op === "sub" || op === "neg") return shared(args);
    if (op === "abs" || op === "unitScale") return Math.abs(args.reduce((product, arg) => product * of(arg), 1));
    if (op === "eq") return Math.abs(shared(args));
    return op === "select" ? ifEven([args[0]]) * shared(args.slice(1)) : ifEven(args);
  };
  for (const value of reachable(outputs, ({ rate }) => rate >= RATE.pixel)) known.set(value, compute(value));
  return outputs.map(of);
}

/**
 * For each axis, whether the orbit of a start's mirror image is the mirror image of its orbit, to the last bit. Rounding
 * treats both signs alike, so that follows from the operations alone.
 */
export function mirrorsOf(start: readonly Value[], step: readonly Value[]): [x: boolean, y: boolean] {
  const holds = (point: readonly Parity[]): boolean => {
    const before = paritiesOf(start.slice(2, 4), point).map((parity, k) => (parity === point[k] ? parity : Number.NaN));
    return paritiesOf(step.slice(0, 2), [...point, ...before]).every((parity, k) => parity === point[k]);
  };
  return [holds([-1, 1]), holds([1, -1])];
}
