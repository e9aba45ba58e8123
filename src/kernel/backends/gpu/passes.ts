import { fatesFor, type TileFates } from "../engine.ts";
import { pickStarts, type Starts } from "../starts.ts";
import { GPU_LANES } from "./budget.ts";
import { countBits, iterationsIn, labelIn, mayEndAtRoot, unpackFates } from "./fate-words.ts";
import { type Job, packData, startWords } from "./job.ts";
import { type Draw, MAX_FRAGMENTS, type Program, type Settings, WORD } from "./program.ts";

/** Orbits that have done `begin` iterations: by their starts at first, and then by their states. */
interface Orbits {
  /** Their places in the tile. This is undefined if they are the whole tile, in order. */
  readonly pixels: readonly number[] | undefined;
  readonly begin: number;
  readonly from: { readonly starts: Starts; readonly first: number } | { readonly states: Float32Array };
}

const wholeTile = ({ tile }: Job): Orbits => ({ pixels: undefined, begin: 0, from: tile });

/** Runs a tile in draws of at most `job.round` iterations. */
export function runPasses(program: Program, job: Job): TileFates {
  const { tile, kernel, maxIter, withEnds } = job;
  const fates = fatesFor(tile, withEnds);
  fates.ends?.fill(Number.NaN);

  const pending: Orbits[] = [wholeTile(job)];
  for (let orbits = pending.pop(); orbits; orbits = pending.pop()) {
    const words = draw(program, job, orbits, WORD.fate, 1);
    if (!orbits.pixels && !withEnds) {
      // Usually the first draw ends every orbit.
      const finished = unpackFates(new Int32Array(words.buffer, 0, words.length), maxIter, fates);
      if (finished) return finished;
    }
    const { running, candidates } = storeFates(job, orbits, words, fates);
    for (const some of subsets(job, orbits, candidates)) {
      const ends = floats(draw(program, job, some, WORD.end, 2));
      for (const [k, pixel] of some.pixels.entries()) fates.ends?.set(ends.subarray(2 * k, 2 * k + 2), 2 * pixel);
    }
    const begin = orbits.begin + job.round;
    // Every orbit ends with a count of at least 1, so a draw that was dropped cannot pass for a result.
    if (running.length > 0 && begin >= maxIter) throw new Error("the device did not finish its work");
    for (const some of subsets(job, orbits, running)) {
      const states = floats(draw(program, job, some, WORD.state, kernel.stateSize));
      pending.push({ pixels: some.pixels, begin, from: { states } });
    }
  }
  return fates;
}

/** Also lists the orbits that need another draw: for their states if they still run, or for their ends if a root may be there. */
function storeFates(
  { maxIter, withEnds }: Job,
  { pixels }: Orbits,
  words: Uint32Array,
  fates: TileFates,
): { running: number[]; candidates: number[] } {
  const bits = countBits(maxIter);
  const running: number[] = [];
  const candidates: number[] = [];
  for (let k = 0; k < words.length; k++) {
    const pixel = pixels ? pixels[k] : k;
    fates.iterations[pixel] = iterationsIn(words[k], bits);
    fates.label[pixel] = labelIn(words[k], bits);
    if (words[k] === 0) running.push(k);
    else if (withEnds && fates.label[pixel] < 0 && mayEndAtRoot(words[k])) candidates.push(k);
  }
  return { running, candidates };
}

/** A copy of the words, read as floats. */
const floats = (words: Uint32Array): Float32Array => new Float32Array(words.slice().buffer);

/** The chosen orbits, in as many parts as it takes for their states to fit one draw. */
function* subsets(
  { kernel: { stateSize }, tile }: Job,
  { pixels, begin, from }: Orbits,
  chosen: readonly number[],
): Generator<Orbits & { pixels: readonly number[] }> {
  // Each word of a state costs a whole orbit, and a draw has only the time that was planned for the tile.
  const most = Math.ceil(Math.min(MAX_FRAGMENTS, Math.max(tile.count, GPU_LANES)) / stateSize);
  for (let at = 0; at < chosen.length; at += most) {
    const part = chosen.slice(at, at + most);
    const some = { pixels: pixels ? part.map((k) => pixels[k]) : part, begin };
    if ("starts" in from) {
      const indices = part.map((k) => from.first + k);
      yield { ...some, from: { starts: pickStarts(from.starts, indices), first: 0 } };
    } else {
      const states = part.flatMap((k) => [...from.states.subarray(stateSize * k, stateSize * (k + 1))]);
      yield { ...some, from: { states: Float32Array.from(states) } };
    }
  }
}

/** Gives so many `words` of each orbit, from `firstWord` on. */
function draw(program: Program, job: Job, orbits: Orbits, firstWord: number, words: number): Uint32Array {
  return program.draw(drawOf(job, orbits, firstWord, words));
}

/** The draw that gives the fates of a whole tile after its first round. */
export const firstDraw = (job: Job): Draw => drawOf(job, wholeTile(job), WORD.fate, 1);

function drawOf(job: Job, orbits: Orbits, firstWord: number, words: number): Draw {
  const { pixels, begin, from } = orbits;
  const { starts, first } = "starts" in from ? from : { starts: variedAt(job, pixels ?? []), first: 0 };
  const arrays: ArrayLike<number>[] = [];
  if ("states" in from) arrays.push(from.states);
  if (starts) arrays.push(...startWords(job, starts));
  const { data, at } = packData(job, arrays);
  const settings: Settings = {
    first_word: firstWord,
    word_bits: Math.log2(words),
    first,
    count: pixels?.length ?? job.tile.count,
    width: starts?.x.length ?? 1,
    height: starts?.y.length ?? 1,
    is_grid: starts?.isGrid ?? false,
    begin,
    end: Math.min(begin + job.round, job.maxIter),
    max_iter: job.maxIter,
    count_bits: countBits(job.maxIter),
    roots: at.roots,
    roots_rows: job.roots.length,
    quadrature: at.quadrature,
    quadrature_rows: job.quadrature.length,
  };
  return { settings, uniforms: job.uniforms, data };
}

/** States have only the varied parameter beside them, which is then read as starts would be. */
function variedAt({ tile }: Job, pixels: readonly number[]): Starts | undefined {
  const { varied } = tile.starts;
  if (!varied) return undefined;
  const indices = pixels.map((pixel) => tile.first + pixel);
  return pickStarts(varied, indices);
}
