import { fft } from "../../numbers/fft.ts";

/** The nearest past is summed term by term, in pieces of so many entries. */
const PIECE = 64;

/** What the entries of one sequence add to two sums, by their age. */
export type Weights = readonly [first: Float64Array, second: Float64Array];

/** The Fourier transform of first + i second. */
interface Spectrum {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The weights of some sequences, with their transforms. Every run with these weights can share it. */
export class Kernel {
  readonly weights: readonly Weights[];
  private readonly spectraByLength = new Map<number, Spectrum[]>();

  constructor(weights: readonly Weights[]) {
    this.weights = weights;
  }

  /** The transform of the first `length` weights of each sequence. */
  spectra(length: number): Spectrum[] {
    const transformed = ([first, second]: Weights): Spectrum => {
      const re = padded(first.subarray(0, length), length);
      const im = padded(second.subarray(0, length), length);
      fft(re, im);
      return { re, im };
    };
    const spectra = this.spectraByLength.get(length) ?? this.weights.map(transformed);
    this.spectraByLength.set(length, spectra);
    return spectra;
  }
}

function padded(values: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}

const lowestSetBit = (count: number): number => count & -count;

/**
 * Sums over the whole past of sequences f that grow by an entry at a time. After N entries,
 *
 *     sums[p] = Σ_sequences Σ_(age < N) weights[p][age] f[N - 1 - age].
 *
 * Whenever 2^k pieces are complete, their part of the next 2^k pieces' sums is added by FFT, so N entries cost N log² N
 * (Hairer, Lubich and Schlichte, SIAM J. Sci. Stat. Comput. 6, 1985). The two sums travel as the parts of one complex
 * number.
 */
export class Memory {
  readonly sums = new Float64Array(2);
  private readonly kernel: Kernel;
  private readonly entries: readonly Float64Array[];
  /** What the complete pieces add to the two sums, for each number of entries. */
  private readonly ahead: Weights;
  private count = 0;

  constructor(kernel: Kernel, capacity: number) {
    this.kernel = kernel;
    this.entries = kernel.weights.map(() => new Float64Array(capacity));
    this.ahead = [new Float64Array(capacity + 1), new Float64Array(capacity + 1)];
  }

  /** Adds one entry to each sequence, and brings the sums up to date. */
  push(values: ArrayLike<number>): void {
    this.count++;
    const { entries, ahead, count } = this;
    for (let s = 0; s < entries.length; s++) entries[s][count - 1] = values[s];
    if (count % PIECE === 0) this.passOn(lowestSetBit(count));
    let first = ahead[0][count];
    let second = ahead[1][count];
    for (let s = 0; s < entries.length; s++) {
      const sequence = entries[s];
      const weights = this.kernel.weights[s];
      for (let age = (count % PIECE) - 1; age >= 0; age--) {
        first += weights[0][age] * sequence[count - 1 - age];
        second += weights[1][age] * sequence[count - 1 - age];
      }
    }
    this.sums[0] = first;
    this.sums[1] = second;
  }

  /** Convolves the last `size` entries with the weights, for the next `size` sums. */
  private passOn(size: number): void {
    const { count, ahead } = this;
    const length = 2 * size;
    const sumRe = new Float64Array(length);
    const sumIm = new Float64Array(length);
    for (const [s, { re: weightRe, im: weightIm }] of this.kernel.spectra(length).entries()) {
      const re = padded(this.entries[s].subarray(count - size, count), length);
      const im = new Float64Array(length);
      fft(re, im);
      for (let k = 0; k < length; k++) {
        sumRe[k] += re[k] * weightRe[k] - im[k] * weightIm[k];
        sumIm[k] += re[k] * weightIm[k] + im[k] * weightRe[k];
      }
    }
    // With its parts exchanged, the transform is the inverse one times the length.
    fft(sumIm, sumRe);
    for (let k = 0; k < size && count + k < ahead[0].length; k++) {
      ahead[0][count + k] += sumRe[size - 1 + k] / length;
      ahead[1][count + k] += sumIm[size - 1 + k] / length;
    }
  }
}
