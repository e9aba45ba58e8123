// Deflate (RFC 1951) for pictures. It looks for matches among runs of one colour and not among bytes, so its time goes
// with the number of runs. Its output depends on the pixels alone, which no library promises across its versions.

import { adler32 } from "./adler32.ts";
import { BlockWriter, FARTHEST_MATCH, LONGEST_MATCH, SHORTEST_MATCH } from "./blocks.ts";
import { PIXEL_BYTES, type Runs, ZEROS } from "./runs.ts";

export interface Deflated {
  /** Raw deflate blocks, none of them final, ending on a byte boundary, so that pieces can be joined. */
  readonly blocks: Uint8Array;
  /** The Adler-32 checksum of the bytes that the blocks stand for, and how many those are. */
  readonly checksum: number;
  readonly length: number;
}

const HASH_BITS = 14;
/** Two runs in a row have four bytes or more, so no more runs than this are within reach of a match. */
const RUNS_IN_REACH = 2 ** 14;
const NONE = -1;

/** So many earlier runs are tried for each match. With fewer, pictures of scattered dots come out larger than zlib's. */
const TRIES = 32;

const hashOf = (key: number): number => Math.imul(key, 0x9e3779b1) >>> (32 - HASH_BITS);
const pairKey = (color: number, next: number): number => Math.imul(color, 0x85ebca6b) ^ next;

/** The runs so far, by a hash of some key, each list with the latest first. */
class Chains {
  readonly latest = new Int32Array(2 ** HASH_BITS);
  readonly before = new Int32Array(RUNS_IN_REACH);

  add(key: number, run: number): void {
    const hash = hashOf(key);
    this.before[run & (RUNS_IN_REACH - 1)] = this.latest[hash];
    this.latest[hash] = run;
  }
}

/** It keeps its tables from one piece to the next, but nothing that is in them. */
export class Deflater {
  private readonly writer = new BlockWriter();
  /** The earlier runs by their colour, and by their colour together with the next run's. */
  private readonly byColor = new Chains();
  private readonly byPair = new Chains();
  /** The distance of the match that was last found. */
  private distance = 0;

  deflate(runs: Runs): Deflated {
    this.byColor.latest.fill(NONE);
    this.byPair.latest.fill(NONE);
    this.writeRuns(runs);
    return { blocks: this.writer.finish(), checksum: adler32(runs), length: runs.bytes };
  }

  private writeRuns(runs: Runs): void {
    const { colors, starts, count } = runs;
    let at = 0;
    for (let run = 0; run < count; run++) {
      while (at < starts[run + 1]) at += this.writeNext(runs, run, at);
      this.byColor.add(colors[run], run);
      if (run + 1 < count) this.byPair.add(pairKey(colors[run], colors[run + 1]), run);
    }
  }

  /** Writes what comes next, from the byte `at` of a run, and returns how many bytes that covers. It splits only black pixels. */
  private writeNext(runs: Runs, run: number, at: number): number {
    const { writer } = this;
    const color = runs.colors[run];
    const left = runs.starts[run + 1] - at;
    const done = at - runs.starts[run];
    let length = left < LONGEST_MATCH && run + 1 < runs.count ? this.matchAcrossRuns(runs, run, at) : 0;
    if (length === 0 && done > 0) {
      length = Math.min(left, LONGEST_MATCH);
      this.distance = Math.min(done, PIXEL_BYTES);
    }
    if (length === 0) length = this.matchWithinRun(runs, run);
    if (length >= SHORTEST_MATCH) {
      writer.match(length, this.distance);
      return length;
    }
    if (color === ZEROS) {
      writer.literal(0);
      return 1;
    }
    writer.literal(color >> 16);
    writer.literal((color >> 8) & 0xff);
    writer.literal(color & 0xff);
    return PIXEL_BYTES;
  }

  /** The length of the longest match that covers the rest of this run and goes on into the next, or 0. */
  private matchAcrossRuns({ colors, starts, count }: Runs, run: number, at: number): number {
    const { latest, before } = this.byPair;
    const color = colors[run];
    const end = starts[run + 1];
    let best = 0;
    let other = latest[hashOf(pairKey(color, colors[run + 1]))];
    for (let tries = 0; tries < TRIES && other !== NONE; tries++, other = before[other & (RUNS_IN_REACH - 1)]) {
      // The two runs have to end together.
      const distance = end - starts[other + 1];
      if (distance > FARTHEST_MATCH) break;
      if (colors[other] !== color || at - distance < starts[other]) continue;
      let reach = end;
      for (let mine = run + 1, theirs = other + 1; mine < count && colors[mine] === colors[theirs]; mine++, theirs++) {
        const theirEnd = starts[theirs + 1] + distance;
        reach = Math.min(starts[mine + 1], theirEnd);
        if (reach - at >= LONGEST_MATCH) {
          this.distance = distance;
          const split = colors[mine] === ZEROS ? 0 : (at + LONGEST_MATCH - starts[mine]) % PIXEL_BYTES;
          return LONGEST_MATCH - split;
        }
        if (starts[mine + 1] !== theirEnd) break;
      }
      if (reach === end || reach - at <= best) continue;
      best = reach - at;
      this.distance = distance;
    }
    return best;
  }

  /** The length of the longest match for the start of a run, from the end of another of its colour, or 0. */
  private matchWithinRun({ colors, starts }: Runs, run: number): number {
    const { latest, before } = this.byColor;
    const color = colors[run];
    const wanted = Math.min(starts[run + 1] - starts[run], LONGEST_MATCH);
    let best = 0;
    let other = latest[hashOf(color)];
    for (let tries = 0; tries < TRIES && other !== NONE; tries++, other = before[other & (RUNS_IN_REACH - 1)]) {
      const length = Math.min(wanted, starts[other + 1] - starts[other]);
      const distance = starts[run] - starts[other + 1] + length;
      if (distance > FARTHEST_MATCH) break;
      if (colors[other] !== color || length <= best) continue;
      best = length;
      this.distance = distance;
      if (length === wanted) break;
    }
    return best;
  }
}
