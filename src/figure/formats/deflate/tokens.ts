// What RFC 1951 writes: literal bytes, and matches as a length and then a distance. Each of these is a symbol, which a
// length or a distance follows with its lower bits as they are. A token holds the symbol, and above it those bits.

export const SYMBOL_BITS = 9;
export const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;

/** The symbols below this are the literal bytes. Here, the symbols of distances follow those of lengths. */
export const END_OF_BLOCK = 256;
export const FIRST_LENGTH = 257;
export const FIRST_DISTANCE = 286;
export const SYMBOLS = 316;

export const SHORTEST_MATCH = 3;
export const LONGEST_MATCH = 258;
export const FARTHEST_MATCH = 32768;

/** How many bits follow each symbol. */
export const EXTRA_BITS = Uint8Array.from({ length: SYMBOLS }, (_, symbol) => {
  if (symbol >= FIRST_DISTANCE) return Math.max(0, ((symbol - FIRST_DISTANCE) >> 1) - 1);
  return symbol === FIRST_DISTANCE - 1 ? 0 : Math.max(0, ((symbol - FIRST_LENGTH) >> 2) - 1);
});

/** The token of each length. The symbols take the lengths in turn, but the longest has the last symbol to itself. */
export const LENGTH_TOKENS = new Int32Array(LONGEST_MATCH + 1).fill(FIRST_DISTANCE - 1);
for (let length = SHORTEST_MATCH, symbol = FIRST_LENGTH; length < LONGEST_MATCH; symbol++) {
  for (let extra = 0; extra < 1 << EXTRA_BITS[symbol] && length < LONGEST_MATCH; extra++)
    LENGTH_TOKENS[length++] = symbol | (extra << SYMBOL_BITS);
}

/** A distance's symbol tells its two leading bits. */
export function distanceToken(distance: number): number {
  const value = distance - 1;
  const bits = Math.max(0, 30 - Math.clz32(value));
  return (FIRST_DISTANCE + 2 * bits + (value >> bits)) | ((value & ((1 << bits) - 1)) << SYMBOL_BITS);
}
