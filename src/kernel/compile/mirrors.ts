import { isInKernel, type Value } from "./ir.ts";
import { type Operation, reachable } from "./schedule.ts";

/** What a change of one coordinate's sign does to a value. The parity of a product is the product of the parities. */
type Parity = number;

const EVEN = 1;
const ODD = -1;
const NEITHER = Number.NaN;

/**
 * For each axis, whether the orbit of a start's mirror image is the mirror image of its orbit, to the last bit. Rounding
 * treats both signs alike, so that follows from the operations alone.
 */
export function mirrorsOf(start: readonly Value[], step: readonly Value[]): [x: boolean, y: boolean] {
  const [, , beforeX, beforeY] = start;
  const [nextX, nextY] = step;
  const holds = (point: readonly Parity[]): boolean => {
    // After the first step, the iterate before has the parities of the point. It has to have them at the start too.
    const before = paritiesOf([beforeX, beforeY], point).map((parity, k) => (parity === point[k] ? parity : NEITHER));
    return paritiesOf([nextX, nextY], [...point, ...before]).every((parity, k) => parity === point[k]);
  };
  return [holds([ODD, EVEN]), holds([EVEN, ODD])];
}

function paritiesOf(outputs: readonly Value[], inputs: readonly Parity[]): Parity[] {
  const known = new Map<Value, Parity>();
  const of = (value: Value): Parity => known.get(value) as Parity;
  const compute = (value: Value): Parity => {
    if (!isInKernel(value)) return EVEN;
    if (value.kind === "input") return inputs[value.index] ?? NEITHER;
    return value.kind === "op" ? parityOfOperation(value, of) : NEITHER;
  };
  for (const value of reachable(outputs, isInKernel)) known.set(value, compute(value));
  return outputs.map(of);
}

/** Zero and NaN fit either parity. */
const isNeutral = (value: Value): boolean => value.kind === "constant" && !value.value;

function parityOfOperation({ op, args }: Operation, of: (value: Value) => Parity): Parity {
  const product = (): Parity => args.reduce((parity, arg) => parity * of(arg), EVEN);
  const ifEven = (values: readonly Value[]): Parity => (values.every((value) => of(value) === EVEN) ? EVEN : NEITHER);
  const shared = (values: readonly Value[]): Parity => {
    const [first = EVEN, ...others] = values.filter((value) => !isNeutral(value)).map(of);
    return others.every((parity) => parity === first) ? first : NEITHER;
  };
  switch (op) {
    case "mul":
    case "div":
      return product();
    case "add":
    case "sub":
    case "neg":
      return shared(args);
    case "abs":
    case "unitScale":
      return Math.abs(product());
    case "eq":
      return Math.abs(shared(args));
    case "select": {
      const [condition, ...choices] = args;
      return ifEven([condition]) * shared(choices);
    }
    default:
      return ifEven(args);
  }
}
