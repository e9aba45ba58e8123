// The encoding that PostScript's ASCII85Decode filter reads: four bytes become five digits in base 85.

export const ASCII85_GROUP_BYTES = 4;
export const ASCII85_END = "~>";

const GROUPS_PER_LINE = 20;
const ZERO_DIGIT = "!".charCodeAt(0);
/** Each line starts with a space, so that none can look like a structuring comment. */
const LINE_START = [..."\n "].map((character) => character.charCodeAt(0));

/** Only the last piece of a stream may end inside a group. */
export function ascii85(bytes: Uint8Array): Uint8Array {
  const groups = Math.ceil(bytes.length / ASCII85_GROUP_BYTES);
  const text = new Uint8Array(5 * groups + LINE_START.length * Math.ceil(groups / GROUPS_PER_LINE));
  let length = 0;
  for (let group = 0; group < groups; group++) {
    if (group % GROUPS_PER_LINE === 0) {
      text.set(LINE_START, length);
      length += LINE_START.length;
    }
    const at = ASCII85_GROUP_BYTES * group;
    let word = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
    for (let digit = 4; digit >= 0; digit--) {
      text[length + digit] = ZERO_DIGIT + (word % 85);
      word = Math.floor(word / 85);
    }
    // A short group is filled with zeros, and keeps one digit more than it has bytes.
    length += Math.min(ASCII85_GROUP_BYTES, bytes.length - at) + 1;
  }
  return text.subarray(0, length);
}
