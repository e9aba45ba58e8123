import { add, type Complex, complex, div, exp, mul, scale } from "../../../numbers/complex.ts";
import { cos, sin } from "../../../numbers/complex-trigonometry.ts";

/** The inverse of a Laplace transform U at one time t is u(t) ≈ Re sum_j w_j U(s_j), with these points and weights. */
export type Quadrature = readonly { readonly point: Complex; readonly weight: Complex }[];

/** Every singularity of U has to lie to the left of the points, which `shift` moves to the right. */
export type InversionRule = (time: number, shift: number) => Quadrature;

/** The whole numbers from one to another, both included. */
const indices = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, k) => from + k);

const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
const binomial = (n: number, k: number): bigint => factorial(n) / (factorial(k) * factorial(n - k));

/**
 * Stehfest, Communications of the ACM 13 (1970). With 2H points on the real axis, j = 1..2H,
 *
 *     s_j = shift + j ln 2 / t,    w_j = V_j exp(shift t) ln 2 / t,
 *     V_j = (-1)^(j + H) / H!  sum_k k^(H + 1) C(H, k) C(2k, k) C(k, j - k),    k = ceil(j / 2)..min(j, H).
 *
 * The weights are large and cancel, so each is summed in whole numbers.
 */
export function stehfest(count: number): InversionRule {
  const half = Math.ceil(count / 2);
  const coefficients = indices(1, 2 * half).map((j) => {
    let sum = 0n;
    for (const k of indices(Math.ceil(j / 2), Math.min(j, half))) {
      sum += BigInt(k) ** BigInt(half + 1) * binomial(half, k) * binomial(2 * k, k) * binomial(k, j - k);
    }
    return ((-1) ** (j + half) * Number(sum)) / Number(factorial(half));
  });
  return (time, shift) =>
    coefficients.map((coefficient, k) => ({
      point: complex(shift + ((k + 1) * Math.LN2) / time),
      weight: complex((coefficient * Math.exp(shift * time) * Math.LN2) / time),
    }));
}

const TALBOT_CONTOUR = { sigma: 0.6122, mu: 0.5017, alpha: 0.6407, nu: 0.2645 };

/**
 * The midpoint rule on Talbot's contour, as optimised by Weideman, SIAM J. Numer. Anal. 44 (2006). With M points, of
 * which the upper half stands for its mirror image too, j = 1..M/2,
 *
 *     z(v) = -σ + μ v cot(α v) + i ν v,    v_j = (2j - 1) π / M,
 *     s_j = shift + z(v_j) M / t,    w_j = 2 exp(s_j t) z'(v_j) / (i t).
 */
export function talbot(count: number): InversionRule {
  const { sigma, mu, alpha, nu } = TALBOT_CONTOUR;
  const evenCount = 2 * Math.ceil(count / 2);
  return (time, shift) =>
    indices(1, evenCount / 2).map((j) => {
      const v = ((2 * j - 1) * Math.PI) / evenCount;
      const cotangent = 1 / Math.tan(alpha * v);
      const z = complex(mu * v * cotangent - sigma, nu * v);
      const slope = complex(mu * (cotangent - (alpha * v) / Math.sin(alpha * v) ** 2), nu);
      const point = add(complex(shift), scale(z, evenCount / time));
      return { point, weight: div(mul(exp(scale(point, time)), slope), complex(0, time / 2)) };
    });
}

type Window = readonly [first: number, last: number];

/** A hyperbola's angle θ, the end b of its parameter's range, and its size ξ. */
interface HyperbolaShape {
  readonly angle: number;
  readonly reach: number;
  readonly size: number;
}

/**
 * The trapezoidal rule on the upper half of a hyperbola. With the step k = b / M, j = 0..M,
 *
 *     s_j = shift + ξ (1 - sin(θ - i j k)),    w_j = (k ξ / π) exp(s_j t) cos(θ - i j k),    and w_0 halved.
 *
 * With a window, all the times in it have the same points.
 */
export function hyperbola(count: number, window?: Window): InversionRule {
  return (time, shift) => {
    const { angle, reach, size } = window ? hyperbolaForWindow(count, window) : hyperbolaForTime(count, time);
    return indices(0, count).map((j) => {
      const argument = complex(angle, (-j * reach) / count);
      const point = add(complex(shift + size), scale(sin(argument), -size));
      const share = j === 0 ? 0.5 : 1;
      const factor = (share * size * reach) / (count * Math.PI);
      return { point, weight: scale(mul(exp(scale(point, time)), cos(argument)), factor) };
    });
  };
}

/** The optimum of Weideman and Trefethen, Math. Comp. 76 (2007). */
function hyperbolaForTime(count: number, time: number): HyperbolaShape {
  return { angle: 1.1721, reach: 1.0818, size: (4.4921 * count) / time };
}

/**
 * Kamal and others, Advances in Difference Equations 2021, 317. For the times from t_0 to T,
 * b = acosh(T / (η t_0 sin θ)) and ξ = 2π r η M / (b T), with θ = 0.1541, η = 0.1 and r = 0.1387.
 */
function hyperbolaForWindow(count: number, [first, last]: Window): HyperbolaShape {
  const angle = 0.1541;
  const eta = 0.1;
  const rTimesEta = 0.01387;
  const reach = Math.acosh(last / (eta * first * Math.sin(angle)));
  return { angle, reach, size: (2 * Math.PI * rTimesEta * count) / (reach * last) };
}

/** Euler's rule averages over this many last terms. */
const AVERAGED_TERMS = 15;
/** The line of Euler's rule is at A / t. The error of the discretisation is about exp(-2A). */
const ABSCISSA = 11;

/**
 * A Fourier series on a vertical line, whose last partial sums are averaged by Euler's summation (Abate and Whitt,
 * ORSA J. Comput. 7, 1995). With N plain terms and m averaged ones, j = 0..N + m,
 *
 *     s_j = shift + (A + i π j) / t,    w_j = (-1)^j c_j exp(A + shift t) / t,
 *     c_0 = 1/2,    c_j = 1 up to j = N,    and beyond that c_j = 2^-m sum_l C(m, l),    l = j - N..m.
 */
export function euler(count: number): InversionRule {
  const plainTerms = Math.max(1, count - AVERAGED_TERMS);
  const shareOf = (j: number): number => {
    if (j === 0) return 0.5;
    if (j <= plainTerms) return 1;
    let sum = 0;
    for (const l of indices(j - plainTerms, AVERAGED_TERMS)) sum += Number(binomial(AVERAGED_TERMS, l));
    return sum / 2 ** AVERAGED_TERMS;
  };
  return (time, shift) =>
    indices(0, plainTerms + AVERAGED_TERMS).map((j) => ({
      point: complex(shift + ABSCISSA / time, (Math.PI * j) / time),
      weight: complex(((-1) ** j * shareOf(j) * Math.exp(ABSCISSA + shift * time)) / time),
    }));
}
