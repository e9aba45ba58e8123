// On the CPU orbits run in rounds, and between two rounds those that go on are packed together.

/** The lengths of rounds have many divisors, which are the periods of the cycles that they find. */
export const ROUND_LENGTHS = [12, 24, 60, 120, 360, 840, 2520, 27720];

/** The first round also takes the remainder, so that what is left is a multiple of the shortest length. */
export const firstRoundLength = (maxIter: number): number =>
  Math.min(maxIter, ROUND_LENGTHS[0] + (maxIter % ROUND_LENGTHS[0]));
