import { add, type Complex, complex, div, exp, mul, scale } from "../../numbers/complex.ts";
import { cos, sin } from "../../numbers/complex-trigonometry.ts";

/** The inverse of a Laplace transform U at a time is the real part of the sum of weight U(point). */
export type Rule = (time: number, shift: number) => { point: Complex; weight: Complex }[];

const indices = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, k) => from + k);

const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
const choose = (n: number, k: number): bigint => factorial(n) / (factorial(k) * factorial(n - k));

/** Stehfest, Communications of the ACM 13 (1970). Its weights cancel, so they are summed exactly. */
export function stehfest(count: number): Rule {
  const half = Math.ceil(count / 2);
  const weights = indices(1, 2 * half).map((j) => {
    const terms = indices((j + 1) >> 1, Math.min(j, half)).map(
      (k) => BigInt(k) ** BigInt(half + 1) * choose(half, k) * choose(2 * k, k) * choose(k, j - k),
    );
    return ((-1) ** (j + half) * Number(terms.reduce((sum, term) => sum + term))) / Number(factorial(half));
  });
  return (time, shift) =>
    weights.map((weight, k) => ({
      point: complex(shift + ((k + 1) * Math.LN2) / time),
      weight: complex((weight * Math.exp(shift * time) * Math.LN2) / time),
    }));
}

/** With the contour of Weideman, SIAM J. Numer. Anal. 44 (2006). */
export function talbot(given: number): Rule {
  const count = 2 * Math.ceil(given / 2);
  return (time, shift) =>
    indices(1, count / 2).map((j) => {
      const v = ((2 * j - 1) * Math.PI) / count;
      const cotangent = 1 / Math.tan(0.6407 * v);
      const point = add(complex(shift), scale(complex(0.5017 * v * cotangent - 0.6122, 0.2645 * v), count / time));
      const slope = complex(0.5017 * (cotangent - (0.6407 * v) / Math.sin(0.6407 * v) ** 2), 0.2645);
      return { point, weight: div(mul(exp(scale(point, time)), slope), complex(0, time / 2)) };
    });
}

/** For one time, after Weideman and Trefethen, Math. Comp. 76 (2007). For a window of times, with the same points for all, after Kamal and others. */
export function hyperbola(count: number, window?: readonly [number, number]): Rule {
  return (time, shift) => {
    const angle = window ? 0.1541 : 1.1721;
    const reach = window ? Math.acosh(window[1] / (0.1 * window[0] * Math.sin(angle))) : 1.0818;
    const size = window ? (2 * Math.PI * 0.01387 * count) / (reach * window[1]) : (4.4921 * count) / time;
    return indices(0, count).map((j) => {
      const argument = complex(angle, (-j * reach) / count);
      const point = add(complex(shift + size), scale(sin(argument), -size));
      return {
        point,
        weight: scale(
          mul(exp(scale(point, time)), cos(argument)),
          ((j === 0 ? 0.5 : 1) * size * reach) / (count * Math.PI),
        ),
      };
    });
  };
}

const AVERAGED = 15;

/** A Fourier series on a vertical line, whose last partial sums are averaged (Abate and Whitt, ORSA J. Comput. 7, 1995). */
export function euler(count: number): Rule {
  const plain = Math.max(1, count - AVERAGED);
  const shareOf = (j: number): number =>
    j <= plain
      ? j === 0
        ? 0.5
        : 1
      : indices(j - plain, AVERAGED).reduce((sum, l) => sum + Number(choose(AVERAGED, l)), 0) / 2 ** AVERAGED;
  return (time, shift) =>
    indices(0, plain + AVERAGED).map((j) => ({
      point: complex(shift + 11 / time, (Math.PI * j) / time),
      weight: complex(((-1) ** j * shareOf(j) * Math.exp(11 + shift * time)) / time),
    }));
}
