import { byModulus, RootRegistry } from "../../analysis/roots/root-registry.ts";
import { number } from "../../language/expression.ts";
import { type Iteration, iterationKey } from "../../language/iteration.ts";
import { findMethod, schemeOf } from "../../language/methods/catalogue.ts";
import { complex, exp, mul, scale, sub } from "../../numbers/complex.ts";
import { real64 } from "../../numbers/float64.ts";
import type { Point } from "../../numbers/point.ts";
import { argumentChange } from "../../numbers/winding.ts";
import { Recent } from "../../recent.ts";
import { createContext } from "../../reference/formulas.ts";
import { Problem } from "../../reference/problem.ts";
import { DEFAULTS } from "../../scene/defaults.ts";
import type { FlowSystem } from "./system.ts";

/** The search has a square of starts with this side, and keeps at most so many equilibria. */
const SEARCH = { side: 31, most: 200 };

const known = new Recent<Point[]>(8);

/** The equilibria are the roots of the slopes, and this is the iteration that finds them. */
function newtonOnSlopes({ slopes, typedParameters }: FlowSystem): Iteration {
  return {
    isSystem: true,
    equations: slopes,
    rule: { scheme: schemeOf(findMethod("newton")) },
    parameters: typedParameters,
    dividedDifference: DEFAULTS.dividedDifference,
    derivative: DEFAULTS.derivative,
    terminal: number(DEFAULTS.terminal),
    nodes: DEFAULTS.nodes,
  };
}

/** All the equilibria of a polynomial system, and otherwise those that a search finds within `reach` of the origin. */
export function equilibriaOf(system: FlowSystem, reach: number): Point[] {
  const iteration = newtonOnSlopes(system);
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
export function attracts(system: FlowSystem, point: Point): boolean {
  const { orders, slopes, typedParameters } = system;
  const [[a, b], [c, d]] = new Problem(createContext(real64, typedParameters), slopes).jacobian(point);
  const size = Math.max(...[a, b, c, d].map(Math.abs));
  if (!(a * d - b * c > 1e-12 * size * size)) return false;
  const reach = (Math.abs(Math.log(size)) + 35) / Math.min(...orders);
  const change = argumentChange((share) => {
    // The path runs a little to the left of the axis, so that a centre does not count.
    const logarithm = complex(reach * (2 * share - 1), Math.PI / 2 + 1e-7);
    const [first, second] = orders.map((order) => scale(logarithm, order));
    // The determinant is divided by the modulus of the highest power, which would overflow.
    const [u, v] = [first, second].map(({ re }) => Math.exp(-Math.max(0, re)));
    const [p, q] = [first, second].map(({ re, im }) => exp(complex(Math.min(0, re), im)));
    return sub(mul(sub(p, complex(a * u)), sub(q, complex(d * v))), complex(b * c * u * v));
  });
  return Math.abs(change - ((orders[0] + orders[1]) * Math.PI) / 2) < 1;
}
