// Arithmetic on truncated power series, which is automatic differentiation in Taylor mode. Each recurrence comes from
// comparing coefficients in an equation that the result satisfies.

/** The first Taylor coefficients of a function at a point. A result has as many as the shorter operand. */
export type Taylor = Float64Array;

/** Up to this size a whole exponent is multiplied out, which also works where the base is zero or negative. */
const MAX_WHOLE_EXPONENT = 100;

export const constantTaylor = (value: number, length: number): Taylor => new Float64Array(length).fill(value, 0, 1);

export const derivativeOf = (a: Taylor): Taylor => a.slice(1).map((value, k) => (k + 1) * value);

/** The Cauchy product: c[k] is the sum of a[j] b[k - j] over j <= k. */
export function times(a: Taylor, b: Taylor): Taylor {
  const product = new Float64Array(Math.min(a.length, b.length));
  for (let j = 0; j < product.length; j++) {
    if (a[j] === 0) continue;
    for (let k = j; k < product.length; k++) product[k] += a[j] * b[k - j];
  }
  return product;
}

/** From q b = a: q[k] = (a[k] - the sum of q[j] b[k - j] over j < k) / b[0]. */
export function over(a: Taylor, b: Taylor): Taylor {
  const quotient = a.slice(0, b.length);
  for (let k = 0; k < quotient.length; k++) {
    for (let j = 0; j < k; j++) quotient[k] -= quotient[j] * b[k - j];
    quotient[k] /= b[0];
  }
  return quotient;
}

/** Coefficient k of a function y with y' = a' g, which is the sum of j a[j] g[k - j] / k. It needs g only below k. */
function chainRuleTerm(a: Taylor, g: Taylor, k: number): number {
  let sum = 0;
  for (let j = 1; j <= k; j++) sum += j * a[j] * g[k - j];
  return sum / k;
}

/** From y' = a' y. */
function exp(a: Taylor): Taylor {
  const result = constantTaylor(Math.exp(a[0]), a.length);
  for (let k = 1; k < a.length; k++) result[k] = chainRuleTerm(a, result, k);
  return result;
}

type SineAndCosine = [sine: Taylor, cosine: Taylor];

/** From s' = a' c and c' = sign a' s, with the given values at the point. */
function sineAndCosine(a: Taylor, sineValue: number, cosineValue: number, sign: 1 | -1): SineAndCosine {
  const sine = constantTaylor(sineValue, a.length);
  const cosine = constantTaylor(cosineValue, a.length);
  for (let k = 1; k < a.length; k++) {
    sine[k] = chainRuleTerm(a, cosine, k);
    cosine[k] = sign * chainRuleTerm(a, sine, k);
  }
  return [sine, cosine];
}

const circular = (a: Taylor): SineAndCosine => sineAndCosine(a, Math.sin(a[0]), Math.cos(a[0]), -1);
const hyperbolic = (a: Taylor): SineAndCosine => sineAndCosine(a, Math.sinh(a[0]), Math.cosh(a[0]), 1);

/** The function y with y' = a' / divisor and the given value at the point. */
function antiderivative(a: Taylor, value: number, divisor: Taylor): Taylor {
  const reciprocal = over(constantTaylor(1, a.length), divisor);
  return a.map((_, k) => (k === 0 ? value : chainRuleTerm(a, reciprocal, k)));
}

const log = (a: Taylor): Taylor => antiderivative(a, Math.log(a[0]), a);

function atan(a: Taylor): Taylor {
  const onePlusSquare = times(a, a);
  onePlusSquare[0] += 1;
  return antiderivative(a, Math.atan(a[0]), onePlusSquare);
}

/** A repeated product if the exponent is a small whole constant, and otherwise exp(exponent log(base)). */
export function power(base: Taylor, exponent: Taylor): Taylor {
  const value = exponent[0];
  const isSmallAndWhole = Number.isInteger(value) && Math.abs(value) <= MAX_WHOLE_EXPONENT;
  if (!isSmallAndWhole || varies(exponent)) return exp(times(exponent, log(base)));
  const one = constantTaylor(1, base.length);
  let product = one;
  for (let k = 0; k < Math.abs(value); k++) product = times(product, base);
  return value < 0 ? over(one, product) : product;
}

const varies = (a: Taylor): boolean => a.some((coefficient, k) => k > 0 && Math.abs(coefficient) > 0);

export const TAYLOR_FUNCTIONS: Readonly<Record<string, (a: Taylor) => Taylor>> = {
  exp,
  log,
  sqrt: (a) => power(a, constantTaylor(0.5, a.length)),
  sin: (a) => circular(a)[0],
  cos: (a) => circular(a)[1],
  tan: (a) => over(...circular(a)),
  sinh: (a) => hyperbolic(a)[0],
  cosh: (a) => hyperbolic(a)[1],
  tanh: (a) => over(...hyperbolic(a)),
  atan,
};
