// Writes literal bytes and matches as the blocks of RFC 1951, each with Huffman codes of its own.

import { type Code, huffmanCode } from "./huffman.ts";

export const SHORTEST_MATCH = 3;
export const LONGEST_MATCH = 258;
export const FARTHEST_MATCH = 32768;

const END_OF_BLOCK = 256;
const FIRST_LENGTH_SYMBOL = 257;
const LITERAL_AND_LENGTH_SYMBOLS = 286;
const DISTANCE_SYMBOLS = 30;
const LONGEST_WORD = 15;

const STORED_BLOCK = 0;
const DYNAMIC_BLOCK = 2;
const TOKENS_PER_BLOCK = 2 ** 14;
/** A token takes at most 48 bits, and the tables of a block fewer than this many bytes. */
const MOST_BYTES = { perToken: 6, perBlock: 1024 };

// Lengths and distances are written as a symbol for their leading bits, followed by their other bits as they are.

const extraBitsOf = (value: number, leadingBits: number): number => Math.max(0, 32 - Math.clz32(value) - leadingBits);

/** The longest match has a symbol to itself. */
const LENGTH_EXTRA_BITS = Uint8Array.from({ length: LONGEST_MATCH + 1 }, (_, length) =>
  length < SHORTEST_MATCH || length === LONGEST_MATCH ? 0 : extraBitsOf(length - SHORTEST_MATCH, 3),
);
const LENGTH_SYMBOLS = Uint16Array.from(LENGTH_EXTRA_BITS, (extra, length) =>
  length === LONGEST_MATCH
    ? LITERAL_AND_LENGTH_SYMBOLS - 1
    : FIRST_LENGTH_SYMBOL + 4 * extra + ((length - SHORTEST_MATCH) >> extra),
);

function distanceSymbol(distance: number): number {
  const extra = extraBitsOf(distance - 1, 2);
  return 2 * extra + ((distance - 1) >> extra);
}

/** A token is a literal byte, or a match with its distance above so many bits of its length. */
const LENGTH_BITS = 9;
const LENGTH_MASK = (1 << LENGTH_BITS) - 1;

export class BlockWriter {
  private readonly tokens = new Int32Array(TOKENS_PER_BLOCK);
  private readonly symbolCounts = new Int32Array(LITERAL_AND_LENGTH_SYMBOLS);
  private readonly distanceCounts = new Int32Array(DISTANCE_SYMBOLS);
  private readonly bits = new BitWriter();
  private count = 0;

  literal(byte: number): void {
    this.symbolCounts[byte]++;
    this.add(byte);
  }

  /** Repeats `length` bytes from `distance` bytes back. */
  match(length: number, distance: number): void {
    this.symbolCounts[LENGTH_SYMBOLS[length]]++;
    this.distanceCounts[distanceSymbol(distance)]++;
    this.add((distance << LENGTH_BITS) | length);
  }

  /** The blocks since the last call. None is final, and an empty one fills the last byte, so that pieces can be joined. */
  finish(): Uint8Array {
    const { bits } = this;
    if (this.count > 0) this.writeBlock();
    bits.reserve(MOST_BYTES.perBlock);
    bits.write(STORED_BLOCK << 1, 3);
    bits.fillByte();
    bits.write(0, 16);
    bits.write(0xffff, 16);
    return bits.take();
  }

  private add(token: number): void {
    this.tokens[this.count++] = token;
    if (this.count === TOKENS_PER_BLOCK) this.writeBlock();
  }

  private writeBlock(): void {
    const { bits, symbolCounts, distanceCounts } = this;
    symbolCounts[END_OF_BLOCK] = 1;
    const symbols = huffmanCode(symbolCounts, LONGEST_WORD);
    const distances = huffmanCode(distanceCounts, LONGEST_WORD);
    bits.reserve(MOST_BYTES.perBlock + MOST_BYTES.perToken * this.count);
    bits.write(DYNAMIC_BLOCK << 1, 3);
    writeTables(bits, symbols, distances);
    writeTokens(bits, this.tokens.subarray(0, this.count), symbols, distances);
    bits.writeSymbol(symbols, END_OF_BLOCK);
    symbolCounts.fill(0);
    distanceCounts.fill(0);
    this.count = 0;
  }
}

function writeTokens(bits: BitWriter, tokens: Int32Array, symbols: Code, distances: Code): void {
  for (let k = 0; k < tokens.length; k++) {
    const distance = tokens[k] >> LENGTH_BITS;
    if (distance === 0) {
      bits.writeSymbol(symbols, tokens[k]);
      continue;
    }
    const length = tokens[k] & LENGTH_MASK;
    bits.writeSymbol(symbols, LENGTH_SYMBOLS[length]);
    bits.write(length - SHORTEST_MATCH, LENGTH_EXTRA_BITS[length]);
    bits.writeSymbol(distances, distanceSymbol(distance));
    bits.write(distance - 1, extraBitsOf(distance - 1, 2));
  }
}

// A block's codes are given by the lengths of their words, which have a small code of their own.

const TABLE_SYMBOL_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const LONGEST_TABLE_WORD = 7;

/** The symbols for a length that recurs, with the least count of each and the bits of the rest of the count. */
const REPEAT_PREVIOUS = { symbol: 16, least: 3, bits: 2 };
const FEW_ZEROS = { symbol: 17, least: 3, bits: 3 };
const MANY_ZEROS = { symbol: 18, least: 11, bits: 7 };

interface TableEntry {
  readonly symbol: number;
  readonly extra: number;
  readonly bits: number;
}

function writeTables(bits: BitWriter, symbols: Code, distances: Code): void {
  const upToLastUsed = (lengths: Uint8Array): Uint8Array =>
    lengths.subarray(0, lengths.findLastIndex((length) => length > 0) + 1);
  const ofSymbols = upToLastUsed(symbols.lengths);
  const ofDistances = upToLastUsed(distances.lengths);
  const entries = [...tableEntries(ofSymbols), ...tableEntries(ofDistances)];
  const counts = new Int32Array(TABLE_SYMBOL_ORDER.length);
  for (const { symbol } of entries) counts[symbol]++;
  const code = huffmanCode(counts, LONGEST_TABLE_WORD);
  const ofTable = upToLastUsed(Uint8Array.from(TABLE_SYMBOL_ORDER, (symbol) => code.lengths[symbol]));
  bits.write(ofSymbols.length - FIRST_LENGTH_SYMBOL, 5);
  bits.write(ofDistances.length - 1, 5);
  bits.write(ofTable.length - 4, 4);
  for (const length of ofTable) bits.write(length, 3);
  for (const entry of entries) {
    bits.writeSymbol(code, entry.symbol);
    bits.write(entry.extra, entry.bits);
  }
}

function tableEntries(lengths: Uint8Array): TableEntry[] {
  const entries: TableEntry[] = [];
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    let same = 1;
    while (at + same < lengths.length && lengths[at + same] === length) same++;
    const zeros = same < MANY_ZEROS.least ? FEW_ZEROS : MANY_ZEROS;
    const { symbol, least, bits } = length === 0 ? zeros : REPEAT_PREVIOUS;
    const canRepeat = same >= least && (length === 0 || (at > 0 && lengths[at - 1] === length));
    const taken = canRepeat ? Math.min(same, least + 2 ** bits - 1) : 1;
    entries.push(canRepeat ? { symbol, extra: taken - least, bits } : { symbol: length, extra: 0, bits: 0 });
    at += taken;
  }
  return entries;
}

/** Fills bytes from their lowest bit. */
class BitWriter {
  private bytes = new Uint8Array();
  private length = 0;
  private pending = 0;
  private pendingBits = 0;

  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + more));
    grown.set(this.bytes);
    this.bytes = grown;
  }

  /** Writes the lowest bits of a value, at most 16. */
  write(value: number, bits: number): void {
    const pending = this.pending | ((value & ((1 << bits) - 1)) << this.pendingBits);
    const total = this.pendingBits + bits;
    // Both bytes are stored, whether they are full or not, which is faster than asking.
    this.bytes[this.length] = pending;
    this.bytes[this.length + 1] = pending >> 8;
    this.length += total >> 3;
    this.pending = pending >> (total & ~7);
    this.pendingBits = total & 7;
  }

  writeSymbol({ words, lengths }: Code, symbol: number): void {
    this.write(words[symbol], lengths[symbol]);
  }

  fillByte(): void {
    this.write(0, -this.pendingBits & 7);
  }

  take(): Uint8Array {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }
}
