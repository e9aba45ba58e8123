import { byModulus, RootRegistry } from "../../analysis/roots/root-registry.ts";
import { type Iteration, iterationKey } from "../../language/iteration.ts";
import { complex, exp, mul, scale, sub } from "../../numbers/complex.ts";
import { real64 } from "../../numbers/float64.ts";
import type { Point } from "../../numbers/point.ts";
import { argumentChange } from "../../numbers/winding.ts";
import { Recent } from "../../recent.ts";
import { Interpreter } from "../../reference/interpreter.ts";

/** Starts each way, and the most that are kept. */
const SEARCH = { side: 31, most: 200 };

const known = new Recent<Point[]>(8);

/** All of a polynomial system's, and otherwise those that Newton's method finds within `reach` of the origin. */
export function equilibriaOf(iteration: Iteration, reach: number): Point[] {
  return known.get(iterationKey(iteration) + reach, () => {
    const registry = new RootRegistry(iteration);
    if (registry.isComplete) return registry.points;
    const at = (k: number): number => reach * ((2 * k + 0.9) / SEARCH.side - 1);
    for (let k = 0; k < SEARCH.side ** 2; k++)
      registry.identify([at(k % SEARCH.side), at(Math.floor(k / SEARCH.side))], 1e-3);
    const near = registry.points.filter((point) => point.every((part) => Math.abs(part) <= reach));
    return near.sort(byModulus).slice(0, SEARCH.most);
  });
}

/**
 * Whether det(diag(s^order) - J) has no zero with Re s >= 0, which for equal orders is Matignon's |arg λ| > order π/2.
 * Then its argument along the imaginary axis turns just as that of its highest power does.
 */
export function attracts(iteration: Iteration, orders: readonly number[], point: Point): boolean {
  const [[a, b], [c, d]] = new Interpreter(real64, iteration).problem.jacobian(point);
  const size = Math.max(...[a, b, c, d].map(Math.abs));
  if (!(a * d - b * c > 1e-12 * size * size)) return false;
  const reach = (Math.abs(Math.log(size)) + 35) / Math.min(...orders);
  const change = argumentChange((share) => {
    // A little to the left of the axis, so that a centre does not count.
    const logarithm = complex(reach * (2 * share - 1), Math.PI / 2 + 1e-7);
    const [first, second] = orders.map((order) => scale(logarithm, order));
    // Over the modulus of the highest power, which would overflow.
    const [u, v] = [first, second].map(({ re }) => Math.exp(-Math.max(0, re)));
    const [p, q] = [first, second].map(({ re, im }) => exp(complex(Math.min(0, re), im)));
    return sub(mul(sub(p, complex(a * u)), sub(q, complex(d * v))), complex(b * c * u * v));
  });
  return Math.abs(change - ((orders[0] + orders[1]) * Math.PI) / 2) < 1;
}
