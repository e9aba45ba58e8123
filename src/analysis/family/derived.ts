import { add, type Complex, complex, div, isZero, mul, sqrt, sub, ZERO } from "../../numbers/complex.ts";
import { MovingRoots } from "../../numbers/polynomial/moving-roots.ts";
import type { Bivariate, FamilyPoints, PointKind } from "../operator/derive-family.ts";
import type { MovingPoints, Selection } from "./points.ts";

/** Relative: a smaller imaginary part of a real polynomial's root is rounding, and a smaller difference of moduli a tie. */
const NOISE = 1e-9;

export const valueAt = (coefficients: readonly Complex[], z: Complex): Complex =>
  coefficients.reduceRight((sum, coefficient) => add(mul(sum, z), coefficient), ZERO);

/** The polynomial in the unknown, at one value of the parameter. */
export const memberAt = (polynomial: Bivariate, value: Complex): Complex[] =>
  polynomial.map((row) => valueAt(row, value));

/** Infinity comes last. As a critical point it is replaced by its image, from where an orbit can start. */
export function derivedPoints(family: FamilyPoints, kind: PointKind, selection: Selection): MovingPoints {
  const { polynomial, symmetry, includesInfinity, operator } = family;
  const hasZero = polynomial[0].every(isZero);
  // The roots of this polynomial in z^symmetry.
  const powers = new MovingRoots(polynomial.slice(Number(hasZero)).filter((_, k) => k % symmetry === 0));
  const turns = selection === "distinct" ? 1 : symmetry;
  const finite = Math.floor((polynomial.length - 1 - Number(hasZero)) / symmetry);

  function infinity(value: Complex): Complex {
    if (kind === "fixed" || !operator) return complex(Infinity);
    const [above, below] = [operator.above, operator.below].map((one) => memberAt(one, value));
    return div(above[below.length - 1] ?? ZERO, below[below.length - 1]);
  }

  return {
    most: Number(hasZero) + finite * (selection === "real" ? 2 - (symmetry % 2) : turns) + Number(includesInfinity),
    recipe: { from: [family, kind, selection] },
    uncertainty: () => powers.uncertainty,
    write(re, im, isNeighbour, into) {
      powers.solve(re, im, isNeighbour);
      let count = hasZero ? insert(into, 0, 0, 0, selection) : 0;
      for (let k = 0; k < powers.count; k++) {
        const x = powers.x[k];
        const y = powers.isReal && Math.abs(powers.y[k]) <= NOISE * Math.abs(x) ? 0 : powers.y[k];
        for (let turn = 0; turn < turns; turn++) {
          const root = rootOf(x, y, symmetry, turn);
          // All the roots of 0 are real, and one point.
          const isWanted = selection !== "real" || (root.im === 0 && (x !== 0 || turn === 0));
          if (isWanted) count = insert(into, count, root.re, root.im, selection);
        }
      }
      if (!includesInfinity) return count;
      const last = infinity(complex(re, im));
      into.set([last.re, last.im], 2 * count);
      return count + 1;
    },
  };
}

/** One that lies on an axis does so exactly, since axes are often invariant and an orbit would drift off. */
function rootOf(x: number, y: number, order: number, turn: number): Complex {
  if (order === 1) return complex(x, y);
  if (order === 2) return turn === 0 ? sqrt(complex(x, y)) : sub(ZERO, sqrt(complex(x, y)));
  const modulus = Math.hypot(x, y) ** (1 / order);
  const angle = (Math.atan2(y + 0, x) + 2 * Math.PI * turn) / order;
  const part = (share: number): number => (y === 0 && Math.abs(share) < NOISE ? 0 : modulus * share);
  return complex(part(Math.cos(angle)), part(Math.sin(angle)));
}

/** Into a sorted list of so many points. Gives their new number. */
function insert(list: Float64Array, count: number, x: number, y: number, selection: Selection): number {
  let at = 2 * count;
  for (; at > 0; at -= 2) {
    const u = list[at - 2];
    const v = list[at - 1];
    const excess = (u * u + v * v) / (x * x + y * y) - 1;
    const comesLater =
      selection === "real" ? u > x : Math.abs(excess) > NOISE ? excess > 0 : v < y || (v === y && u < x);
    if (!comesLater) break;
    list[at] = u;
    list[at + 1] = v;
  }
  list[at] = x;
  list[at + 1] = y;
  return count + 1;
}
