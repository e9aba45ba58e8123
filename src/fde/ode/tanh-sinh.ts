/** The rule's variable runs over [-REACH, REACH]. Beyond it the weights are negligible. */
const REACH = 3;
/** A density is a number of nodes in each unit of the variable. */
const FIRST_DENSITY = 4;
const MAX_DENSITY = 256;

export interface Approximation {
  readonly value: number;
  /** Whether a rule behind the value was refined as far as it goes. */
  readonly isAtLimit: boolean;
}

/**
 * The trapezoidal sums of the tanh-sinh rule, for an integrand that is already in the rule's variable. Unless a density
 * is given, the nodes double until two sums agree, relative to the integrand's size plus `scale`.
 */
export function tanhSinhSum(integrand: (v: number) => number, scale: number, givenDensity?: number): Approximation {
  let density = givenDensity ?? FIRST_DENSITY;
  let sum = 0;
  let sumOfSizes = 0;
  const addNodes = (first: number, stride: number): void => {
    for (let j = first; j <= REACH * density; j += stride) {
      const value = integrand(j / density);
      sum += value;
      sumOfSizes += Math.abs(value);
    }
  };
  addNodes(-REACH * density, 1);
  if (givenDensity) return { value: sum / density, isAtLimit: false };

  while (density < MAX_DENSITY) {
    const before = sum / density;
    density *= 2;
    // Every other node is in the sum already.
    addNodes(1 - REACH * density, 2);
    if (Math.abs(sum / density - before) <= 1e-9 * (sumOfSizes / density + scale)) break;
  }
  return { value: sum / density, isAtLimit: density === MAX_DENSITY };
}
