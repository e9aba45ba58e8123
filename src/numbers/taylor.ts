/** The first Taylor coefficients of a function at a point. A result has as many as the shorter operand. */
export type Taylor = Float64Array;

export const constantTaylor = (value: number, length: number): Taylor => new Float64Array(length).fill(value, 0, 1);

export const derivativeOf = (a: Taylor): Taylor => a.slice(1).map((value, k) => (k + 1) * value);

export function times(a: Taylor, b: Taylor): Taylor {
  const product = new Float64Array(Math.min(a.length, b.length));
  for (let j = 0; j < product.length; j++)
    for (let k = j; a[j] !== 0 && k < product.length; k++) product[k] += a[j] * b[k - j];
  return product;
}

export function over(a: Taylor, b: Taylor): Taylor {
  const quotient = a.slice(0, b.length);
  for (let k = 0; k < quotient.length; k++) {
    for (let j = 0; j < k; j++) quotient[k] -= quotient[j] * b[k - j];
    quotient[k] /= b[0];
  }
  return quotient;
}

/** Coefficient k of the function whose derivative is a' g. */
function integrated(a: Taylor, g: Taylor, k: number): number {
  let sum = 0;
  for (let j = 1; j <= k; j++) sum += j * a[j] * g[k - j];
  return sum / k;
}

function exp(a: Taylor): Taylor {
  const result = constantTaylor(Math.exp(a[0]), a.length);
  for (let k = 1; k < a.length; k++) result[k] = integrated(a, result, k);
  return result;
}

/** The sine and the cosine, or with a sign of 1 the hyperbolic ones. */
function waves(a: Taylor, sign: number): [odd: Taylor, even: Taylor] {
  const [odd, even] = (sign < 0 ? [Math.sin, Math.cos] : [Math.sinh, Math.cosh]).map((f) =>
    constantTaylor(f(a[0]), a.length),
  );
  for (let k = 1; k < a.length; k++) [odd[k], even[k]] = [integrated(a, even, k), sign * integrated(a, odd, k)];
  return [odd, even];
}

/** With this value, and the derivative a' / divisor. */
function primitive(a: Taylor, value: number, divisor: Taylor): Taylor {
  const slope = over(constantTaylor(1, a.length), divisor);
  return a.map((_, k) => (k === 0 ? value : integrated(a, slope, k)));
}

const log = (a: Taylor): Taylor => primitive(a, Math.log(a[0]), a);

export function power(base: Taylor, exponent: Taylor): Taylor {
  const [whole] = exponent;
  if (!Number.isInteger(whole) || Math.abs(whole) > 100 || exponent.slice(1).some(Boolean))
    return exp(times(exponent, log(base)));
  const one = constantTaylor(1, base.length);
  const product = Array<Taylor>(Math.abs(whole)).fill(base).reduce(times, one);
  return whole < 0 ? over(one, product) : product;
}

export const TAYLOR_FUNCTIONS: Readonly<Record<string, (a: Taylor) => Taylor>> = {
  exp,
  log,
  sqrt: (a) => power(a, constantTaylor(0.5, a.length)),
  sin: (a) => waves(a, -1)[0],
  cos: (a) => waves(a, -1)[1],
  tan: (a) => over(...waves(a, -1)),
  sinh: (a) => waves(a, 1)[0],
  cosh: (a) => waves(a, 1)[1],
  tanh: (a) => over(...waves(a, 1)),
  atan: (a) =>
    primitive(
      a,
      Math.atan(a[0]),
      times(a, a).map((value, k) => value + Number(k === 0)),
    ),
};
