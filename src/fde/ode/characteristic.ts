import { abs, type Complex, complex, distance, div, exp, log, scale, sub } from "../../numbers/complex.ts";
import { argumentChange } from "../../numbers/winding.ts";

export interface Power {
  readonly factor: number;
  readonly power: number;
}

/** The sum of principal powers of z, given the logarithm of z. */
export function sumOfPowers(terms: readonly Power[], { re, im }: Complex): Complex {
  let [x, y] = [0, 0];
  for (const { factor, power } of terms) {
    const size = factor * Math.exp(power * re);
    x += size * Math.cos(power * im);
    y += size * Math.sin(power * im);
  }
  return complex(x, y);
}

const sizeOf = (terms: readonly Power[], logRadius: number): number =>
  terms.reduce((sum, { factor, power }) => sum + Math.abs(factor) * Math.exp(power * logRadius), 0);

/** The logarithm of a radius beyond which the highest power outweighs the others. */
function logReach(terms: readonly Power[]): number {
  const [top, ...others] = terms.toSorted((a, b) => b.power - a.power);
  let reach = 0;
  while (reach < 200 && sizeOf([top], reach) <= sizeOf(others, reach)) reach += Math.LN2;
  return reach;
}

const STARTS = { radii: 25, angles: 16 };

/** Those with Im z >= 0, by Newton's method in the logarithm from a grid of starts. It may miss some. */
export function zerosOf(terms: readonly Power[]): Complex[] {
  const slopes = terms.map(({ factor, power }) => ({ factor: factor * power, power }));
  const highest = logReach(terms);
  const lowest = Math.min(highest - 12, -8);
  const zeros: Complex[] = [];
  for (let k = 0; k < STARTS.radii * STARTS.angles; k++) {
    const [ring, ray] = [Math.floor(k / STARTS.angles), k % STARTS.angles];
    let w = complex(lowest + ((highest - lowest) * ring) / (STARTS.radii - 1), (Math.PI * (ray + 0.5)) / STARTS.angles);
    for (let [tries, length] = [0, 1]; tries < 80 && length > 1e-14; tries++) {
      const step = div(sumOfPowers(terms, w), sumOfPowers(slopes, w));
      length = abs(step);
      w = sub(w, scale(step, 1 / Math.max(1, length)));
    }
    if (!(Math.abs(w.im) <= Math.PI && abs(sumOfPowers(terms, w)) < 1e-10 * sizeOf(terms, w.re))) continue;
    const zero = exp(complex(w.re, Math.abs(w.im)));
    if (!zeros.some((other) => distance(other, zero) < 1e-6 * abs(zero))) zeros.push(zero);
  }
  return zeros;
}

/** By the argument principle: whether there is no zero to the right of the corner, or above it. */
export function hasNoZeroBeyond(terms: readonly Power[], corner: Complex): boolean {
  const radius = 2 * Math.max(Math.exp(logReach(terms)), abs(corner));
  const far = complex(-Math.sqrt(radius ** 2 - corner.im ** 2), corner.im);
  // In steps that grow away from the corner, since the radius may be huge.
  const outwards = (share: number, length: number): number =>
    corner.im * Math.expm1(share * Math.log1p(length / corner.im));
  const legs: ((share: number) => Complex)[] = [
    (share) => complex(corner.re, share * corner.im),
    (share) => complex(corner.re - outwards(share, corner.re - far.re), corner.im),
    (share) => exp(complex(Math.log(radius), (1 - share) * log(far).im)),
    (share) => complex(corner.re + outwards(1 - share, radius - corner.re)),
  ];
  const change = legs.reduce((sum, leg) => sum + argumentChange((share) => sumOfPowers(terms, log(leg(share)))), 0);
  return Math.abs(change) < 1;
}
