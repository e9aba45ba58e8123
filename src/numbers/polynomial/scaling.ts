/** The largest power of two in float64 has this exponent. */
const MAX_EXPONENT = 1023;

/** The power of two that brings a number with this binary logarithm near to 1. Multiplying by it is exact. */
export const scaleToOne = (log2Size: number): number => 2 ** Math.min(-Math.round(log2Size), MAX_EXPONENT);
