import { type Complex, complex, div, isZero, sqrt, sub, ZERO } from "../../numbers/complex.ts";
import { MovingRoots } from "../../numbers/polynomial/moving-roots.ts";
import type { FamilyPoints, FamilyPolynomial, PointKind } from "../operator/derive-family.ts";
import { memberAt } from "./member.ts";
import type { MovingPoints, Selection } from "./points.ts";

/** A relative imaginary part below this is rounding error, and so is a relative difference between two moduli. */
export const NOISE = 1e-9;

/**
 * The points of a family, as the roots of its derived polynomial. With a symmetry n that polynomial is q(z^n) or
 * z q(z^n), so only q is solved, and the points are the n-th roots of its roots. Infinity comes last.
 */
export function derivedPoints(family: FamilyPoints, kind: PointKind, selection: Selection): MovingPoints {
  const { symmetry, includesInfinity } = family;
  const { includesZero, reduced } = reducedPolynomial(family);
  const powers = new MovingRoots(reduced);
  const turns = selection === "distinct" ? 1 : symmetry;

  // A number has at most two real n-th roots for an even n, and one for an odd n.
  const realRootsOfPower = symmetry % 2 === 0 ? 2 : 1;
  const pointsPerPower = selection === "real" ? realRootsOfPower : turns;
  const mostPowers = reduced.length - 1;

  return {
    most: Number(includesZero) + mostPowers * pointsPerPower + Number(includesInfinity),
    recipe: { family, kind, selection },
    uncertainty: () => powers.uncertainty,
    write(re, im, isNeighbour, into) {
      powers.solve(re, im, isNeighbour);
      let count = includesZero ? insertSorted(into, 0, 0, 0, selection) : 0;
      for (let k = 0; k < powers.count; k++) {
        const x = powers.x[k];
        const isRealPower = powers.isReal && Math.abs(powers.y[k]) <= NOISE * Math.abs(x);
        const y = isRealPower ? 0 : powers.y[k];
        for (let turn = 0; turn < turns; turn++) {
          const root = nthRoot(x, y, symmetry, turn);
          // All the roots of 0 are real, and one point.
          const isWanted = selection !== "real" || (root.im === 0 && (x !== 0 || turn === 0));
          if (isWanted) count = insertSorted(into, count, root.re, root.im, selection);
        }
      }
      if (!includesInfinity) return count;
      const last = pointForInfinity(family, kind, complex(re, im));
      into.set([last.re, last.im], 2 * count);
      return count + 1;
    },
  };
}

/** The q of `derivedPoints`, and whether the factor z stands before it. */
export function reducedPolynomial({ polynomial, symmetry }: FamilyPoints): {
  includesZero: boolean;
  reduced: FamilyPolynomial;
} {
  const includesZero = polynomial[0].every(isZero);
  const withoutZero = includesZero ? polynomial.slice(1) : polynomial;
  return { includesZero, reduced: withoutZero.filter((_, k) => k % symmetry === 0) };
}

/** No orbit can start at infinity, so as a critical point it is replaced by its image. */
function pointForInfinity({ operator }: FamilyPoints, kind: PointKind, value: Complex): Complex {
  if (kind === "fixed" || !operator) return complex(Infinity);
  const numerator = memberAt(operator.numerator, value);
  const denominator = memberAt(operator.denominator, value);
  const degree = denominator.length - 1;
  return div(numerator[degree] ?? ZERO, denominator[degree]);
}

/**
 * The principal n-th root of x + iy, times exp(2 pi i turn / n). A root that lies on an axis does so exactly, since
 * axes are often invariant and an orbit would drift off.
 */
function nthRoot(x: number, y: number, n: number, turn: number): Complex {
  if (n === 1) return complex(x, y);
  if (n === 2) return turn === 0 ? sqrt(complex(x, y)) : sub(ZERO, sqrt(complex(x, y)));
  const modulus = Math.hypot(x, y) ** (1 / n);
  // Adding 0 turns -0 into 0, so that the negative real axis is always at +pi.
  const angle = (Math.atan2(y + 0, x) + 2 * Math.PI * turn) / n;
  const part = (share: number): number => (y === 0 && Math.abs(share) < NOISE ? 0 : modulus * share);
  return complex(part(Math.cos(angle)), part(Math.sin(angle)));
}

/** Inserts (x, y) into a sorted list of `count` points, and returns their new number. */
function insertSorted(list: Float64Array, count: number, x: number, y: number, selection: Selection): number {
  let at = 2 * count;
  for (; at > 0; at -= 2) {
    const u = list[at - 2];
    const v = list[at - 1];
    const comesLater = selection === "real" ? u > x : comesLaterByModulus(u, v, x, y);
    if (!comesLater) break;
    list[at] = u;
    list[at + 1] = v;
  }
  list[at] = x;
  list[at + 1] = y;
  return count + 1;
}

/** Whether (u, v) comes after (x, y). Points go outwards, and on one circle from the top down, and then leftwards. */
function comesLaterByModulus(u: number, v: number, x: number, y: number): boolean {
  const excess = (u * u + v * v) / (x * x + y * y) - 1;
  if (Math.abs(excess) > NOISE) return excess > 0;
  return v < y || (v === y && u < x);
}
