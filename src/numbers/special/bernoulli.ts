/** The Bernoulli numbers B_2, B_4, ..., B_20, for the asymptotic series of gamma and its derivatives. */
export const EVEN_BERNOULLI_NUMBERS: readonly number[] = [
  1 / 6,
  -1 / 30,
  1 / 42,
  -1 / 30,
  5 / 66,
  -691 / 2730,
  7 / 6,
  -3617 / 510,
  43867 / 798,
  -174611 / 330,
];

/** From this modulus on, those terms give the series to full precision. */
export const ASYMPTOTIC_RADIUS = 10;
