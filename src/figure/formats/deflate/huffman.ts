import { SYMBOL_BITS, SYMBOL_MASK } from "./tokens.ts";

/** The code of each symbol, with its first bit lowest, and its length in bits. A symbol that is not used has length 0. */
export interface Code {
  readonly words: Uint16Array;
  readonly lengths: Uint8Array;
}

/** A Huffman code for symbols that occur so many times, with no word longer than `longest`. */
export function huffmanCode(counts: Int32Array, longest: number): Code {
  const weights = counts.slice();
  // Decoders expect a complete code, which takes at least two symbols.
  let used = weights.reduce((sum, weight) => sum + Math.sign(weight), 0);
  for (let symbol = 0; used < 2; symbol++) {
    if (weights[symbol] > 0) continue;
    weights[symbol] = 1;
    used++;
  }
  while (true) {
    const lengths = depthsInTree(weights);
    if (lengths.every((length) => length <= longest)) return { words: canonicalWords(lengths, longest), lengths };
    // Weights that are more alike give a flatter tree.
    for (let symbol = 0; symbol < weights.length; symbol++) weights[symbol] = (weights[symbol] + 1) >> 1;
  }
}

/** Huffman's algorithm. The joined nodes arise in the order of their weights, so two queues do for a heap. */
function depthsInTree(weights: Int32Array): Uint8Array {
  const keys = weights.map((weight, symbol) => (weight > 0 ? (weight << SYMBOL_BITS) | symbol : 0)).sort();
  const leaves = keys.subarray(keys.lastIndexOf(0) + 1);
  const nodes = 2 * leaves.length - 1;
  const weightOf = new Int32Array(nodes);
  const parentOf = new Int32Array(nodes);
  for (let leaf = 0; leaf < leaves.length; leaf++) weightOf[leaf] = leaves[leaf] >> SYMBOL_BITS;
  let nextLeaf = 0;
  let nextJoined = leaves.length;
  for (let parent = leaves.length; parent < nodes; parent++) {
    for (let child = 0; child < 2; child++) {
      const isLeaf = nextLeaf < leaves.length && (nextJoined === parent || weightOf[nextLeaf] <= weightOf[nextJoined]);
      const lightest = isLeaf ? nextLeaf++ : nextJoined++;
      parentOf[lightest] = parent;
      weightOf[parent] += weightOf[lightest];
    }
  }
  const depthOf = new Uint8Array(nodes);
  for (let node = nodes - 2; node >= 0; node--) depthOf[node] = depthOf[parentOf[node]] + 1;
  const depths = new Uint8Array(weights.length);
  for (let leaf = 0; leaf < leaves.length; leaf++) depths[leaves[leaf] & SYMBOL_MASK] = depthOf[leaf];
  return depths;
}

/** The words that RFC 1951 derives from the lengths: shorter ones come first, and equal ones in the symbols' order. */
function canonicalWords(lengths: Uint8Array, longest: number): Uint16Array {
  const counts = new Int32Array(longest + 1);
  for (const length of lengths) if (length > 0) counts[length]++;
  const next = new Int32Array(longest + 1);
  for (let length = 1; length <= longest; length++) next[length] = (next[length - 1] + counts[length - 1]) << 1;
  const words = new Uint16Array(lengths.length);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol];
    words[symbol] = reversed(next[length]++, length);
  }
  return words;
}

function reversed(word: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((word >> bit) & 1);
  return result;
}
