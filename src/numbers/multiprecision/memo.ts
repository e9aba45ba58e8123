/** A number as a list of 32-bit words. */
type Words = readonly number[];

interface Entry {
  readonly a: Words;
  readonly b: Words;
  readonly value: Words;
}

/** This is about 2^32 over the golden ratio, as in Knuth's multiplicative hashing. */
const MULTIPLIER = 0x9e3779b9;
/** So many words at the start of a number go into its hash, and so does the last. */
const HASHED_WORDS = 4;

function hash(seed: number, a: Words): number {
  let mixed = seed ^ a[a.length - 1];
  for (let k = 0; k < HASHED_WORDS && k < a.length; k++) mixed = Math.imul(mixed ^ (mixed >>> 15), MULTIPLIER) + a[k];
  return Math.imul(mixed, MULTIPLIER);
}

/** Engines look up integers of 30 bits without allocating. */
const keyOf = (a: Words, b: Words): number => hash(hash(0, a), b) >>> 2;

export function isSame(a: Words, b: Words): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** The latest values of one operation, by its operands. A function of one number passes that as both. */
export class Memo {
  private readonly capacity: number;
  private entries = new Map<number, Entry>();

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  find(a: Words, b: Words): Words | undefined {
    const entry = this.entries.get(keyOf(a, b));
    return entry && isSame(a, entry.a) && isSame(b, entry.b) ? entry.value : undefined;
  }

  /** Gives the value back. A memo that is full starts afresh. */
  keep(a: Words, b: Words, value: Words): Words {
    if (this.entries.size >= this.capacity) this.clear();
    this.entries.set(keyOf(a, b), { a, b, value });
    return value;
  }

  clear(): void {
    // In V8 a cleared map stays linked to its successors, which would keep every entry alive until a full collection.
    this.entries = new Map();
  }
}
