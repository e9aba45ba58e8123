import { abs, type Complex, complex, finite, scale, sub } from "../../numbers/complex.ts";
import { Decimal } from "../../numbers/decimal.ts";
import type { Point } from "../../numbers/point.ts";
import type { Operator } from "../operator/derive.ts";
import type { Lifted } from "../operator/lift.ts";
import { ofSlope, type PlaneMap } from "./plane-map.ts";

/** With each as often as its multiplicity. */
export type PointsByKind = Record<"zero" | "pole" | "critical", readonly Complex[]>;

export function leadingOf({ re, im, denominator }: Lifted): Complex {
  const part = (values: readonly bigint[]): number =>
    Decimal.from(String(values.at(-1) ?? 0)).over(Decimal.from(String(denominator)));
  return complex(part(re), part(im));
}

/** Factors of like size take turns, which keeps the product in range. */
function quotientOf(leading: Complex, zeros: readonly Complex[], poles: readonly Complex[]): (z: Complex) => Complex {
  const [above, below] = [zeros, poles].map((points) => points.toSorted((a, b) => abs(a) - abs(b)));
  return (z) => {
    if (!finite(z))
      return above.length > below.length ? complex(Infinity) : above.length < below.length ? complex(0) : leading;
    // Written out, since a chaotic orbit comes here a million times.
    let { re, im } = leading;
    for (let k = 0; k < above.length || k < below.length; k++) {
      if (k < below.length) {
        const u = z.re - below[k].re;
        const v = z.im - below[k].im;
        const turned = re * u + im * v;
        const squared = u * u + v * v;
        im = (im * u - re * v) / squared;
        re = turned / squared;
      }
      if (k < above.length) {
        const u = z.re - above[k].re;
        const v = z.im - above[k].im;
        const turned = re * u - im * v;
        im = re * v + im * u;
        re = turned;
      }
    }
    return Number.isFinite(re + im) ? complex(re, im) : complex(Infinity);
  };
}

/** As a product over its zeros and poles, which unlike a sum of powers loses no digits at a high degree. */
export function rationalMap({ above, below, slope }: Operator, { zero, pole, critical }: PointsByKind): PlaneMap {
  const value = quotientOf(leadingOf(above), zero, pole);
  const derivative = quotientOf(leadingOf(slope), critical, [...pole, ...pole]);
  const isReal = [above, below].every(({ im }) => im.every((part) => part === 0n));
  const hasParity = ({ re }: Lifted, parity: number): boolean => re.every((part, k) => part === 0n || k % 2 === parity);
  const isOdd = isReal && [0, 1].some((parity) => hasParity(above, parity) && hasParity(below, 1 - parity));
  const beyondPole = value(complex(Infinity));
  /** Of the two steps from a pole, whose own derivatives are infinite and zero. */
  function slopeThroughInfinity(x: number, y: number): Complex {
    const h = 1e-7 * Math.max(1, Math.hypot(x, y));
    const quotient = scale(sub(value(value(complex(x + h, y))), beyondPole), 1 / h);
    return abs(quotient) < 1e-5 ? complex(0) : quotient;
  }
  return {
    isPole: ([x, y]) => !finite(value(complex(x, y))),
    isAnalytic: true,
    noise: 1e-12,
    patience: 100_000,
    apply([x, y]): Point {
      const image = value(complex(x, y));
      const { re, im } = finite(image) ? image : beyondPole;
      // Rounding must not take an orbit off an invariant axis, where a chaotic set attracts only along the axis.
      return [isOdd && x === 0 && finite(image) ? 0 : re, isReal && y === 0 ? 0 : im];
    },
    jacobian([x, y]) {
      const slope = derivative(complex(x, y));
      const { re, im } = finite(slope) ? slope : slopeThroughInfinity(x, y);
      return ofSlope([re, isReal && y === 0 ? 0 : im]);
    },
  };
}
