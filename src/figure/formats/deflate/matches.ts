// Finds where runs repeat earlier ones. The functions are flat loops over typed arrays, since each thread has to optimise
// them anew, and for nested objects and calls that took longer than the work itself.

import { PIXEL_BYTES, type Runs, ZEROS } from "./runs.ts";
import { distanceToken, FARTHEST_MATCH, LENGTH_TOKENS, LONGEST_MATCH, SHORTEST_MATCH } from "./tokens.ts";

const HASH_BITS = 14;
const NONE = -1;

/** So many earlier runs are tried for each match. With fewer, pictures of scattered dots come out larger than zlib's. */
const TRIES = 32;

/** A match is one number, with its distance above so many bits of its length. It is 0 if there is none. */
const LENGTH_BITS = 9;
const LENGTH_MASK = (1 << LENGTH_BITS) - 1;

/** Room for each run's forerunners and for the tokens, which is kept from one piece to the next. */
let room = new Int32Array();

/** The tokens are good until the next call. */
export function tokensOf({ colors, starts, count, bytes }: Runs): Int32Array {
  // There is at most one token for each byte.
  const needed = 2 * count + bytes;
  if (room.length < needed) room = new Int32Array(2 * needed);
  const sameColor = room.subarray(0, count);
  const samePair = room.subarray(count, 2 * count);
  const tokens = room.subarray(2 * count);
  linkRuns(colors, 0, sameColor);
  linkRuns(colors, 1, samePair);
  return tokens.subarray(0, writeTokens(colors, starts, sameColor, samePair, tokens));
}

/** Links each run to the latest before it that has the same hash of its own colour and of the one so many runs ahead. */
function linkRuns(colors: Int32Array, ahead: number, links: Int32Array): void {
  const latest = new Int32Array(1 << HASH_BITS).fill(NONE);
  links.fill(NONE);
  for (let run = 0; run + ahead < links.length; run++) {
    const hash = Math.imul(Math.imul(colors[run], 0x85ebca6b) ^ colors[run + ahead], 0x9e3779b1) >>> (32 - HASH_BITS);
    links[run] = latest[hash];
    latest[hash] = run;
  }
}

/** Returns how many it has written. Only a black pixel is ever split between two tokens. */
function writeTokens(
  colors: Int32Array,
  starts: Int32Array,
  sameColor: Int32Array,
  samePair: Int32Array,
  tokens: Int32Array,
): number {
  let written = 0;
  for (let run = 0, at = 0; run < sameColor.length; ) {
    const done = at - starts[run];
    const left = starts[run + 1] - at;
    if (left <= 0) {
      run++;
      continue;
    }
    let match = left < LONGEST_MATCH ? matchAcrossRuns(colors, starts, samePair, run, at) : 0;
    // Once a run has begun, it can repeat itself.
    if (match === 0 && done > 0) match = (Math.min(done, PIXEL_BYTES) << LENGTH_BITS) | Math.min(left, LONGEST_MATCH);
    if (match === 0) match = matchWithinRun(colors, starts, sameColor, run);
    const length = match & LENGTH_MASK;
    if (length >= SHORTEST_MATCH) {
      tokens[written++] = LENGTH_TOKENS[length];
      tokens[written++] = distanceToken(match >> LENGTH_BITS);
      at += length;
      continue;
    }
    const literals = colors[run] === ZEROS ? 1 : PIXEL_BYTES;
    for (let byte = literals - 1; byte >= 0; byte--) tokens[written++] = (colors[run] >> (8 * byte)) & 0xff;
    at += literals;
  }
  return written;
}

/** The longest match that covers a run from the byte `at` on, and goes on into the next run. */
function matchAcrossRuns(colors: Int32Array, starts: Int32Array, links: Int32Array, run: number, at: number): number {
  const end = starts[run + 1];
  const limit = at + LONGEST_MATCH;
  let farthest = end;
  let match = 0;
  for (let tries = 0, other = links[run]; tries < TRIES && other !== NONE; tries++, other = links[other]) {
    // The two runs have to end together.
    const distance = end - starts[other + 1];
    if (distance > FARTHEST_MATCH) break;
    if (colors[other] !== colors[run] || at - distance < starts[other]) continue;
    let reach = end;
    for (
      let mine = run + 1, theirs = other + 1;
      mine < links.length && colors[mine] === colors[theirs];
      mine++, theirs++
    ) {
      const theirEnd = starts[theirs + 1] + distance;
      reach = Math.min(starts[mine + 1], theirEnd);
      const split = colors[mine] === ZEROS ? 0 : (limit - starts[mine]) % PIXEL_BYTES;
      if (reach >= limit) return (distance << LENGTH_BITS) | (LONGEST_MATCH - split);
      if (starts[mine + 1] !== theirEnd) break;
    }
    if (reach <= farthest) continue;
    farthest = reach;
    match = (distance << LENGTH_BITS) | (reach - at);
  }
  return match;
}

/** The longest match for the start of a run, from the end of another of its colour. */
function matchWithinRun(colors: Int32Array, starts: Int32Array, links: Int32Array, run: number): number {
  const wanted = Math.min(starts[run + 1] - starts[run], LONGEST_MATCH);
  let match = 0;
  for (let tries = 0, other = links[run]; tries < TRIES && other !== NONE; tries++, other = links[other]) {
    const length = Math.min(wanted, starts[other + 1] - starts[other]);
    const distance = starts[run] - starts[other + 1] + length;
    if (distance > FARTHEST_MATCH) break;
    if (colors[other] !== colors[run] || length <= (match & LENGTH_MASK)) continue;
    match = (distance << LENGTH_BITS) | length;
    if (length === wanted) break;
  }
  return match;
}
