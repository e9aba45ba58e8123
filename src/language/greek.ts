const NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";

const SMALL_ALPHA = 0x3b1;
const CAPITAL_ALPHA = 0x391;

/** The letters are in Unicode's order, which has the final sigma before the usual one. */
export const GREEK_LETTERS = NAMES.split(" ").map((name, k) => ({
  name,
  lower: String.fromCharCode(SMALL_ALPHA + k),
  upper: String.fromCharCode(CAPITAL_ALPHA + k),
}));

/** The letter that a name such as `alpha` spells. Any other name stays as it is. */
export const greek = (name: string): string => GREEK_LETTERS.find((letter) => letter.name === name)?.lower ?? name;
