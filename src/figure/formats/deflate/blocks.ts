// Writes tokens as the blocks of RFC 1951, each with Huffman codes of its own.

import { type Code, huffmanCode } from "./huffman.ts";
import { END_OF_BLOCK, EXTRA_BITS, FIRST_DISTANCE, FIRST_LENGTH, SYMBOL_BITS, SYMBOL_MASK, SYMBOLS } from "./tokens.ts";

const STORED_BLOCK = 0;
const DYNAMIC_BLOCK = 2;
const TOKENS_PER_BLOCK = 2 ** 15;
const LONGEST_WORD = 15;
/** A token takes at most 28 bits, and the tables of a block fewer than this many bytes. */
const MOST_BYTES = { perToken: 4, perBlock: 1024 };

/** No block is final, and an empty one fills the last byte, so that pieces can be joined. */
export function blocksOf(tokens: Int32Array): Uint8Array {
  const blocks = Math.ceil(tokens.length / TOKENS_PER_BLOCK) + 1;
  const bits = new BitWriter(MOST_BYTES.perBlock * blocks + MOST_BYTES.perToken * tokens.length);
  for (let from = 0; from < tokens.length; ) {
    let to = Math.min(tokens.length, from + TOKENS_PER_BLOCK);
    // A distance stays with its length.
    if (to < tokens.length && (tokens[to] & SYMBOL_MASK) >= FIRST_DISTANCE) to++;
    writeBlock(bits, tokens.subarray(from, to));
    from = to;
  }
  bits.write(STORED_BLOCK << 1, 3);
  bits.fillByte();
  bits.write(0, 16);
  bits.write(0xffff, 16);
  return bits.written();
}

function countSymbols(tokens: Int32Array, symbols: number): Int32Array {
  const counts = new Int32Array(symbols);
  for (let k = 0; k < tokens.length; k++) counts[tokens[k] & SYMBOL_MASK]++;
  return counts;
}

function writeBlock(bits: BitWriter, tokens: Int32Array): void {
  const counts = countSymbols(tokens, SYMBOLS);
  counts[END_OF_BLOCK] = 1;
  // Distances have a code of their own.
  const first = huffmanCode(counts.subarray(0, FIRST_DISTANCE), LONGEST_WORD);
  const second = huffmanCode(counts.subarray(FIRST_DISTANCE), LONGEST_WORD);
  const code = { words: new Uint16Array(SYMBOLS), lengths: new Uint8Array(SYMBOLS) };
  for (const part of ["words", "lengths"] as const) {
    code[part].set(first[part]);
    code[part].set(second[part], FIRST_DISTANCE);
  }
  bits.write(DYNAMIC_BLOCK << 1, 3);
  writeTables(bits, upToLastUsed(first.lengths), upToLastUsed(second.lengths));
  bits.writeTokens(tokens, code, EXTRA_BITS);
  bits.write(code.words[END_OF_BLOCK], code.lengths[END_OF_BLOCK]);
}

const upToLastUsed = (lengths: Uint8Array): Uint8Array =>
  lengths.subarray(0, lengths.findLastIndex((length) => length > 0) + 1);

// A block's codes are given by the lengths of their words, which are tokens in a small code of their own.

const TABLE_SYMBOL_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const LONGEST_TABLE_WORD = 7;

/** The symbols for a length that recurs, with the least count of each and the bits of the rest of the count. */
const REPEAT_PREVIOUS = { symbol: 16, least: 3, bits: 2 };
const FEW_ZEROS = { symbol: 17, least: 3, bits: 3 };
const MANY_ZEROS = { symbol: 18, least: 11, bits: 7 };

const TABLE_EXTRA_BITS = new Uint8Array(TABLE_SYMBOL_ORDER.length);
for (const { symbol, bits } of [REPEAT_PREVIOUS, FEW_ZEROS, MANY_ZEROS]) TABLE_EXTRA_BITS[symbol] = bits;

function writeTables(bits: BitWriter, first: Uint8Array, second: Uint8Array): void {
  const tokens = new Int32Array(tableTokens(first).concat(tableTokens(second)));
  const code = huffmanCode(countSymbols(tokens, TABLE_SYMBOL_ORDER.length), LONGEST_TABLE_WORD);
  const lengths = upToLastUsed(Uint8Array.from(TABLE_SYMBOL_ORDER, (symbol) => code.lengths[symbol]));
  bits.write(first.length - FIRST_LENGTH, 5);
  bits.write(second.length - 1, 5);
  bits.write(lengths.length - 4, 4);
  for (const length of lengths) bits.write(length, 3);
  bits.writeTokens(tokens, code, TABLE_EXTRA_BITS);
}

function tableTokens(lengths: Uint8Array): number[] {
  const tokens: number[] = [];
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    let same = 1;
    while (at + same < lengths.length && lengths[at + same] === length) same++;
    const zeros = same < MANY_ZEROS.least ? FEW_ZEROS : MANY_ZEROS;
    const { symbol, least, bits } = length === 0 ? zeros : REPEAT_PREVIOUS;
    const canRepeat = same >= least && (length === 0 || (at > 0 && lengths[at - 1] === length));
    const taken = canRepeat ? Math.min(same, least + (1 << bits) - 1) : 1;
    tokens.push(canRepeat ? symbol | ((taken - least) << SYMBOL_BITS) : length);
    at += taken;
  }
  return tokens;
}

/** Fills bytes from their lowest bit. */
class BitWriter {
  private readonly bytes: Uint8Array;
  private position = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Writes a value of at most 16 bits. */
  write(value: number, bits: number): void {
    putBits(this.bytes, this.position, value);
    this.position += bits;
  }

  writeTokens(tokens: Int32Array, { words, lengths }: Code, extraBits: Uint8Array): void {
    this.position = putTokens(this.bytes, this.position, tokens, words, lengths, extraBits);
  }

  fillByte(): void {
    this.position += -this.position & 7;
  }

  written(): Uint8Array {
    return this.bytes.slice(0, this.position >> 3);
  }
}

/** Nothing has been written beyond the position, so the two bytes after its own can be stored without looking. */
function putBits(bytes: Uint8Array, position: number, value: number): void {
  const at = position >> 3;
  const shifted = value << (position & 7);
  bytes[at] |= shifted;
  bytes[at + 1] = shifted >> 8;
  bytes[at + 2] = shifted >> 16;
}

/** Returns the position after them. */
function putTokens(
  bytes: Uint8Array,
  start: number,
  tokens: Int32Array,
  words: Uint16Array,
  lengths: Uint8Array,
  extraBits: Uint8Array,
): number {
  let position = start;
  for (let k = 0; k < tokens.length; k++) {
    const symbol = tokens[k] & SYMBOL_MASK;
    putBits(bytes, position, words[symbol]);
    position += lengths[symbol];
    putBits(bytes, position, tokens[k] >> SYMBOL_BITS);
    position += extraBits[symbol];
  }
  return position;
}
