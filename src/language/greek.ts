const NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";

/** In Unicode's order, which has the final sigma before the usual one. */
export const GREEK_LETTERS = NAMES.split(" ").map((name, k) => ({
  name,
  lower: String.fromCharCode(0x3b1 + k),
  upper: String.fromCharCode(0x391 + k),
}));

/** The letter that a name such as `alpha` spells. Any other name stays as it is. */
export const greek = (name: string): string => GREEK_LETTERS.find((letter) => letter.name === name)?.lower ?? name;
